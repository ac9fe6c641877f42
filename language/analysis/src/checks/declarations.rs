//! `multiple-declarations`: a name that one frame would have to bind twice.

use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, Edit, Kind, NodeId, TextRange, quoted};

use super::{Report, keyword};
use crate::{BindingKind, Chapter, Declaration, DeclarationId, Module, ScopeKind};

pub(super) fn check(report: &mut Report<'_>, duplicates: &[(NodeId, DeclarationId)]) {
    let module = report.module;
    let (tree, scopes) = (module.tree(), &module.scopes);
    for &(name, first) in duplicates {
        let (spelling, first) = (quoted(module.name_of(first)), &scopes[first]);
        let what = match (scopes[scopes.scope_at(name)].kind, first.kind) {
            (ScopeKind::Parameters, _) => "two parameters of this function have that name",
            (_, BindingKind::Parameter) => "it is already a parameter of this function",
            (_, BindingKind::Import) => "it is already imported",
            (ScopeKind::Program, _) => "this program already declares it",
            _ => "this block already declares it",
        };
        let hint = match first.kind {
            BindingKind::Variable => {
                "Choose another name, or assign to the variable without declaring it again."
            }
            _ => "Give one of them another name.",
        };
        let message = format!("Multiple declarations of {spelling}: {what}.");
        let mut diagnostic = Diagnostic::new(Code::MultipleDeclarations, tree.range(name), message)
            .with_hint(hint)
            .with_related(tree.range(first.name), "first declared here");
        if let Some(keyword) = needless_keyword(module, name, first) {
            let title = format!("Assign to {spelling} instead");
            diagnostic = diagnostic.with_fix(title, [Edit::replace(keyword, "")]);
        }
        if !module.parse.is_in_doubt(first.name) {
            report.add(name, diagnostic);
        }
    }
    check_exports(report, duplicates);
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
