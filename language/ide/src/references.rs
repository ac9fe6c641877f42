//! References: every name, in any file of the workspace, that stands for the same thing.
//!
//! An import or an export links a file's declaration to a name that other files see. The search
//! climbs those links to where the thing is declared, and then follows them all down again. A
//! prelude's top-level names are linked, without any import, to each file that has that prelude.

use std::path::PathBuf;
use std::sync::Arc;

use analysis::{Binding, DeclarationId, FileId, Module, Origin, Program};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Kind, NodeId, TextRange, TextSize};

use crate::cursor::{name_at, names};
use crate::definition::{import_of, local_half};
use crate::highlights::access;
use crate::{Access, InFile, Workspace, highlights};

pub fn references(
    workspace: &dyn Workspace,
    program: &Program,
    offset: TextSize,
    with_declarations: bool,
) -> Vec<InFile<Vec<TextRange>>> {
    let entry = &program[FileId::ENTRY];
    let Some(subject) = name_at(entry, offset).and_then(|name| Subject::of(program, name)) else {
        let found = highlights(entry, offset).into_iter().map(|(range, _)| range).collect();
        return vec![InFile { module: entry.clone(), found }];
    };
    let in_file = |Occurrences { module, names, .. }| {
        let wanted =
            |&name: &NodeId| with_declarations || access(&module, name) != Access::Declaration;
        let found =
            names.into_iter().filter(wanted).map(|name| module.tree().range(name)).collect();
        InFile { module, found }
    };
    search(workspace, program, subject, Aliases::Follow).into_iter().map(in_file).collect()
}

/// What a name belongs to, within one file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Declared(DeclarationId),
    /// The name in an export that other files import.
    Exported(NodeId),
    /// A declaration of the file's prelude.
    InPrelude(DeclarationId),
}

impl Subject {
    /// `None` for a name of the library, and for one that is not declared.
    pub(crate) fn of(program: &Program, name: NodeId) -> Option<(FileId, Subject)> {
        let module = &program[FileId::ENTRY];
        let local = local_half(module, name);
        if let Some(Binding::Prelude(id)) = module.scopes.binding(local) {
            return Some((program.prelude_of(FileId::ENTRY)?, Subject::Declared(id)));
        }
        let id = module.scopes.declaration_of(local)?;
        match module.tree()[module.tree().parent(name)?] {
            _ if local == name => Some((FileId::ENTRY, Subject::Declared(id))),
            Kind::Import { .. } => export_behind(program, FileId::ENTRY, id),
            _ => Some((FileId::ENTRY, Subject::Exported(name))),
        }
    }
}

/// Whether a search passes through `as`, where the spelling changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aliases {
    Follow,
    Stop,
}

/// What a search found in one file.
pub(crate) struct Occurrences {
    pub(crate) module: Arc<Module>,
    pub(crate) subjects: Vec<Subject>,
    /// In the order of the text.
    pub(crate) names: Vec<NodeId>,
}

/// The file where the subject starts comes first, and so does that subject.
pub(crate) fn search(
    workspace: &dyn Workspace,
    program: &Program,
    start: (FileId, Subject),
    aliases: Aliases,
) -> Vec<Occurrences> {
    let (file, subject) = origin(program, start, aliases);
    let mut search = Search { workspace, aliases, files: Vec::new(), known: FxHashMap::default() };
    let mut pending = vec![(search.file(&program[file]), subject)];
    let mut seen = FxHashSet::default();
    while let Some((file, subject)) = pending.pop() {
        if seen.insert((file, subject)) {
            search.files[file].subjects.push(subject);
            match subject {
                Subject::Declared(id) => {
                    pending.extend(search.exports_of(file, id));
                    pending.extend(search.users_of_prelude(file, id, program));
                }
                Subject::InPrelude(_) => {}
                Subject::Exported(name) => pending.extend(search.imports_of(file, name, program)),
            }
        }
    }
    for Occurrences { module, subjects, names: found } in &mut search.files {
        let subjects: FxHashSet<Subject> = subjects.iter().copied().collect();
        found.extend(names(module).filter(|&name| {
            let is_bound_to_subject = match module.scopes.binding(name) {
                Some(Binding::Declared(id)) => subjects.contains(&Subject::Declared(id)),
                Some(Binding::Prelude(id)) => subjects.contains(&Subject::InPrelude(id)),
                _ => false,
            };
            is_bound_to_subject || subjects.contains(&Subject::Exported(name))
        }));
        found.sort_unstable();
        found.dedup();
    }
    search.files
}

pub(crate) fn origin(
    program: &Program,
    start: (FileId, Subject),
    aliases: Aliases,
) -> (FileId, Subject) {
    let step = |&(file, subject): &(FileId, Subject)| {
        let module = &program[file];
        let (next, is_alias) = match subject {
            Subject::Declared(id) => {
                let is_alias = import_of(program, file, id)?.renaming.alias.is_some();
                (export_behind(program, file, id)?, is_alias)
            }
            Subject::Exported(name) => {
                let local = local_half(module, name);
                ((file, Subject::Declared(module.scopes.declaration_of(local)?)), local != name)
            }
            Subject::InPrelude(id) => ((program.prelude_of(file)?, Subject::Declared(id)), false),
        };
        (!is_alias || aliases == Aliases::Follow).then_some(next)
    };
    std::iter::successors(Some(start), step).last().unwrap_or(start)
}

/// The export that an imported name comes from.
fn export_behind(program: &Program, file: FileId, id: DeclarationId) -> Option<(FileId, Subject)> {
    let import = import_of(program, file, id)?;
    let Origin::File { file: exporter, .. } = import.origin else { return None };
    let module = &program[exporter];
    let wanted = program[file].text_of(import.renaming.name);
    let export = module.exports().into_iter().find(|it| module.text_of(it.name) == wanted)?;
    Some((exporter, Subject::Exported(export.name)))
}

/// Whether a declaration is one that a prelude gives to the other files of its course.
pub(crate) fn is_given_to_others(module: &Module, id: DeclarationId) -> bool {
    module.context.is_prelude && module.top_level_declaration(module.name_of(id)) == Some(id)
}

/// The files that have this prelude and use a name that is spelt `word`. One may come twice.
pub(crate) fn files_with_prelude(
    workspace: &dyn Workspace,
    asked: &Program,
    prelude: &Module,
    word: &str,
) -> Vec<Arc<Module>> {
    let identity = workspace.identity_of(prelude);
    // The prelude may have been saved between two readings of it, and then the ids differ.
    let is_same = |other: &Arc<Module>| {
        other.text == prelude.text && workspace.identity_of(other) == identity
    };
    let others = workspace.programs_with(word);
    let mut users = Vec::new();
    for program in std::iter::once(asked).chain(others.iter().map(Arc::as_ref)) {
        for module in program.files().iter().map(|&file| &program[file]) {
            if module.tree().symbol(word).is_some()
                && module.context.prelude.as_ref().is_some_and(is_same)
            {
                users.push(module.clone());
            }
        }
    }
    users
}

struct Search<'a> {
    workspace: &'a dyn Workspace,
    aliases: Aliases,
    files: Vec<Occurrences>,
    /// By identity, the index in `files`. Each program has its own copy of a file, but as the text
    /// is the same, so are the ids.
    known: FxHashMap<PathBuf, usize>,
}

impl Search<'_> {
    fn file(&mut self, module: &Arc<Module>) -> usize {
        *self.known.entry(self.workspace.identity_of(module)).or_insert_with(|| {
            let module = module.clone();
            self.files.push(Occurrences { module, subjects: Vec::new(), names: Vec::new() });
            self.files.len() - 1
        })
    }

    fn exports_of(&self, file: usize, id: DeclarationId) -> Vec<(usize, Subject)> {
        let module = &self.files[file].module;
        module
            .exports()
            .into_iter()
            .filter(|export| export.declaration == Some(id))
            .filter(|it| self.aliases == Aliases::Follow || local_half(module, it.name) == it.name)
            .map(|export| (file, Subject::Exported(export.name)))
            .collect()
    }

    fn users_of_prelude(
        &mut self,
        file: usize,
        id: DeclarationId,
        asked: &Program,
    ) -> Vec<(usize, Subject)> {
        let prelude = self.files[file].module.clone();
        if !is_given_to_others(&prelude, id) {
            return Vec::new();
        }
        let users = files_with_prelude(self.workspace, asked, &prelude, prelude.name_of(id));
        users.iter().map(|user| (self.file(user), Subject::InPrelude(id))).collect()
    }

    fn imports_of(&mut self, file: usize, name: NodeId, asked: &Program) -> Vec<(usize, Subject)> {
        let exporter = self.files[file].module.clone();
        let identity = self.workspace.identity_of(&exporter);
        let name = exporter.text_of(name);
        let others = self.workspace.programs_with(name);
        let mut reached = Vec::new();
        // An importer outside the workspace is no program's entry, so each file is looked at.
        for program in std::iter::once(asked).chain(others.iter().map(|other| &**other)) {
            for &importer in program.files() {
                let module = &program[importer];
                for import in program.imports(importer) {
                    let Origin::File { file: from, .. } = import.origin else { continue };
                    let renaming = import.renaming;
                    if module.text_of(renaming.name) != name
                        || self.workspace.identity_of(&program[from]) != identity
                    {
                        continue;
                    }
                    let file = self.file(module);
                    // The file may have been saved between two readings of it.
                    if self.files[file].module.text != module.text {
                        continue;
                    }
                    self.files[file].names.push(renaming.name);
                    if renaming.alias.is_none() || self.aliases == Aliases::Follow {
                        let id = module.scopes.declaration_of(renaming.new_name());
                        reached.extend(id.map(|id| (file, Subject::Declared(id))));
                    }
                }
            }
        }
        reached
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(with_declarations: bool, source: &str) {
        let fixture = Fixture::new(source);
        let files = references(&fixture, &fixture.program, fixture.offset, with_declarations);
        let places =
            |it: InFile<Vec<_>>| it.found.into_iter().map(move |at| (it.module.clone(), at));
        fixture.assert_marked(files.into_iter().flat_map(places));
    }

    #[test]
    fn a_shadowed_name_is_another() {
        check(true, "let «n» = 1; «n$0» = (n => n)(«n»); { const n = 2; n; }");
        check(false, "let n = 1; «n$0» = «n» +");
        check(true, "«display$0»(«display»); display => display;");
    }

    #[test]
    fn importers_are_reached_through_aliases_and_other_importers() {
        check(
            true,
            "import { «g» as «h» } from './b.js'; «h$0»();
             //- a.sjs
             export function «f»() { «f»(); }
             //- b.js
             import { «f» } from './a'; export { «f» as «g» };
             //- c.sjs
             import { «f» } from './a.sjs'; «f»;
             //- d.sjs
             import { f } from './e.sjs'; f;
             //- e.sjs
             export const f = 1;",
        );
    }

    #[test]
    fn files_that_import_each_other_are_searched_to_an_end() {
        check(
            true,
            "import { b } from './b'; export const «a$0» = b;
             //- b.sjs
             import { «a» } from './main'; export const b = «a»;",
        );
    }
}
