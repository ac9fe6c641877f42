//! `use-before-declaration`: touching a name while it is still `*unassigned*`.

use syntax::{Code, Diagnostic, Kind, NodeId, quoted};

use super::Report;
use crate::{BindingKind, DeclarationId, Module};

pub(super) fn check(report: &mut Report<'_>, uses: &[NodeId]) {
    let module = report.module;
    let tree = module.tree();
    for &name in uses {
        let Some(id) = module.scopes.declaration_of(name) else { continue };
        // Exports are collected when the whole file has been evaluated.
        let is_export =
            || tree.parent(name).is_some_and(|parent| matches!(tree[parent], Kind::ExportNames(_)));
        if module.scopes.is_early(tree, name, id) && !is_export() {
            report.add(name, direct_use(module, name, id));
        }
    }
}

fn direct_use(module: &Module, name: NodeId, id: DeclarationId) -> Diagnostic {
    let (tree, declaration) = (module.tree(), &module.scopes[id]);
    let spelling = quoted(module.name_of(id));
    let verb = if module.assignment_to(name).is_some() { "assigned" } else { "used" };
    let (message, hint, label) = if tree.range(declaration.node).contains_range(tree.range(name)) {
        (
            format!("{spelling} is {verb} in its own declaration, before it has a value."),
            "If you meant an outer name, this declaration hides it: rename one of the two.",
            "being declared here",
        )
    } else {
        let hint = match declaration.kind {
            BindingKind::Function => {
                "Source does not hoist functions: move the declaration above this line."
            }
            _ => "Until its declaration has been evaluated, the name has no value.",
        };
        (format!("{spelling} is {verb} before its declaration."), hint, "declared here")
    };
    Diagnostic::new(Code::UseBeforeDeclaration, tree.range(name), message)
        .with_hint(hint)
        .with_related(tree.range(declaration.name), label)
}
