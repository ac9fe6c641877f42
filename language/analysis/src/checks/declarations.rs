//! `multiple-declarations`: a name that one frame would have to bind twice.

mod renaming;

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, Edit, Kind, NodeId, TextRange, quoted};

use renaming::Renames;

use super::report::{Report, keyword};
use crate::sections::SectionKind;
use crate::settings::{SETTINGS_FILE, SettingsChange};
use crate::{BindingKind, Chapter, Declaration, DeclarationId, Module, ScopeKind};

pub(super) fn check(report: &mut Report<'_>, duplicates: &[(NodeId, DeclarationId)]) {
    let module = report.module;
    let tree = module.tree();
    let scopes = &module.scopes;
    let mut renames = Renames::new(module);
    for &(name, first) in duplicates {
        let rename = renames.fix(name, first);
        let spelling = quoted(module.name_of(first));
        let first = &scopes[first];
        let scope = scopes.scope_at(name);
        let what = match (scopes[scope].kind, first.kind) {
            (ScopeKind::Parameters, _) => "two parameters of this function have that name",
            (_, BindingKind::Parameter) => "it is already a parameter of this function",
            (_, BindingKind::Import) => "it is already imported",
            (ScopeKind::Program, _) => match scopes.section(scope).kind {
                SectionKind::Part(_) => "this part already declares it",
                SectionKind::Test(_) => "this test already declares it",
                SectionKind::Prepend | SectionKind::Program => "this program already declares it",
            },
            _ => "this block already declares it",
        };
        let is_another_answer = scopes[scope].kind == ScopeKind::Program
            && has_heading_between(module, first.name, name);
        let hint = if is_another_answer {
            format!(
                "If each heading starts an answer of its own, set `parts = true` in \
                 `{SETTINGS_FILE}`."
            )
        } else if first.kind == BindingKind::Variable {
            "Choose another name, or assign to the variable without declaring it again.".to_owned()
        } else {
            "Give one of them another name.".to_owned()
        };
        let message = format!("Multiple declarations of {spelling}: {what}.");
        let mut diagnostic = Diagnostic::new(Code::MultipleDeclarations, tree.range(name), message)
            .with_hint(hint)
            .with_related(tree.range(first.name), "first declared here");
        if let Some(keyword) = needless_keyword(module, name, first) {
            let title = format!("Assign to {spelling} instead");
            diagnostic = diagnostic.with_fix(title, [Edit::replace(keyword, "")]);
        }
        // Under another heading, the name is most likely the one that the question asks for.
        if !is_another_answer {
            diagnostic.fixes.push(rename);
        }
        if !module.parse.is_in_doubt(first.name) {
            let change = is_another_answer.then_some(SettingsChange::AllowParts);
            report.add_with_advice(name, diagnostic, change);
        }
    }
    check_exports(report, duplicates);
}

fn has_heading_between(module: &Module, first: NodeId, second: NodeId) -> bool {
    let headings_before = |name: NodeId| {
        let start = module.tree().range(name).start();
        module.headings.partition_point(|heading| heading.comment.start() < start)
    };
    headings_before(first) != headings_before(second)
}

/// The text whose removal turns a second declaration of `name` into an assignment that is allowed.
fn needless_keyword(module: &Module, name: NodeId, first: &Declaration) -> Option<TextRange> {
    let tree = module.tree();
    let second = tree.parent(name)?;
    let keyword = keyword(module, second, "let").or_else(|| keyword(module, second, "const"))?;
    let is_plain = matches!(tree[second], Kind::Declaration { .. })
        && !matches!(tree[tree.parent(second)?], Kind::Export(_));
    (is_plain && !first.kind.is_constant() && module.language.chapter >= Chapter::Three)
        .then(|| TextRange::new(keyword.start(), tree.range(name).start()))
}

fn check_exports(report: &mut Report<'_>, duplicates: &[(NodeId, DeclarationId)]) {
    let module = report.module;
    let tree = module.tree();
    let reported: FxHashMap<NodeId, DeclarationId> = duplicates.iter().copied().collect();
    let mut seen = FxHashMap::default();
    for export in module.exports() {
        let Some(spelling) = tree.name(export.name) else { continue };
        let first = *seen.entry(spelling).or_insert(export.name);
        if first != export.name && !reported.contains_key(&export.name) {
            let message = format!("{} is exported twice.", quoted(spelling));
            let diagnostic =
                Diagnostic::new(Code::MultipleDeclarations, tree.range(export.name), message);
            report.add(
                export.name,
                diagnostic.with_related(tree.range(first), "first exported here"),
            );
        }
    }
}
