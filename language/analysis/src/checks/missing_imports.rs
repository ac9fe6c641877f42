//! The unbound names that one of Source Academy's modules has, and the fix that imports them.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Fix, Kind, NodeId, TextRange};

use crate::academy::{AcademyModule, AcademyName};
use crate::importing::Importer;
use crate::module::Module;

pub(super) struct MissingImports<'a> {
    by_name: FxHashMap<&'a str, AcademyName>,
    /// It imports all those that are used outside the prepend.
    pub(super) fix: Option<Fix>,
}

impl<'a> MissingImports<'a> {
    /// `has_other_cause` tells whether a name is better explained as a slip of the student's.
    pub(super) fn find(
        module: &'a Module,
        unbound: &[NodeId],
        has_other_cause: impl Fn(NodeId) -> bool,
    ) -> MissingImports<'a> {
        let mut seen = FxHashSet::default();
        let mut first_uses: Vec<NodeId> = unbound.to_vec();
        first_uses.retain(|&name| !module.is_export(name) && seen.insert(module.text_of(name)));
        let called: FxHashSet<&str> = unbound
            .iter()
            .filter(|&&name| is_called(module, name))
            .map(|&name| module.text_of(name))
            .collect();
        let ranking = rank_modules(module, &first_uses);

        let mut by_name = FxHashMap::default();
        for name in first_uses {
            let spelling = module.text_of(name);
            let Some(export) = ranking.iter().find_map(|it| it.export(spelling)) else { continue };
            // The `square` of `rune` is a picture, so it is not what `square(a)` lacks.
            let is_constant = export.module().is_common() && export.parameters().is_none();
            if is_constant && called.contains(spelling) {
                continue;
            }
            // The rarer modules have hundreds of everyday words, such as `width` and `update`.
            let is_everyday_word = !export.module().is_common() || spelling == "start";
            if !is_everyday_word || !has_other_cause(name) {
                by_name.insert(spelling, export);
            }
        }
        let mut missing = MissingImports { by_name, fix: None };
        missing.fix = missing.import_all(module, unbound);
        missing
    }

    pub(super) fn get(&self, spelling: &str) -> Option<AcademyName> {
        self.by_name.get(spelling).copied()
    }

    fn import_all(&self, module: &Module, unbound: &[NodeId]) -> Option<Fix> {
        let mut names = Vec::new();
        let mut first_use = None;
        for &name in unbound.iter().filter(|&&name| !module.is_in_prepend(name)) {
            if let Some(export) = self.get(module.text_of(name))
                && export.module().is_imported_there()
            {
                names.push(export);
                first_use.get_or_insert(module.tree().range(name).start());
            }
        }
        let within = TextRange::new(module.own_start(), first_use?);
        names.sort_unstable();
        names.dedup();
        Some(Fix { title: title(&names), edits: Importer::new(module, within).edits(&names) })
    }
}

fn is_called(module: &Module, name: NodeId) -> bool {
    let tree = module.tree();
    let parent = tree.parent(name).map(|parent| &tree[parent]);
    matches!(parent, Some(&Kind::Application { function, .. }) if function == name)
}

/// The modules that have any of the names. The likeliest comes first: the one that explains the
/// most names, counting those that the file imports from it already.
fn rank_modules(module: &Module, names: &[NodeId]) -> Vec<AcademyModule> {
    // A file without unbound names should not pay for reading the list of modules.
    if names.is_empty() {
        return Vec::new();
    }
    let mut scored = Vec::new();
    for candidate in AcademyModule::all() {
        let has = |name: &&NodeId| candidate.export(module.text_of(**name)).is_some();
        let explained = names.iter().filter(has).count();
        if explained > 0 {
            let from_it = module.directives().filter(|it| it.path == candidate.name());
            let imported: usize = from_it.map(|directive| directive.names.len()).sum();
            scored.push((Reverse(explained + imported), candidate.rarity(), candidate));
        }
    }
    scored.sort_unstable();
    scored.into_iter().map(|(_, _, candidate)| candidate).collect()
}

fn title(names: &[AcademyName]) -> String {
    let mut modules: Vec<&str> = names.iter().map(|name| name.module().name()).collect();
    modules.dedup();
    let what = match names {
        [only] => format!("`{}`", only.name()),
        [first, second] => format!("`{}` and `{}`", first.name(), second.name()),
        _ => format!("all {} missing names", names.len()),
    };
    format!("Import {what} from `{}`", modules.join("` and `"))
}
