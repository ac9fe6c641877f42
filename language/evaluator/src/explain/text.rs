//! Two questions about a program's text that several explanations ask.

use analysis::{DeclarationId, Module};
use syntax::{Kind, NodeId, Tree};

/// The condition of a conditional or a loop.
pub(super) fn predicate_of(tree: &Tree, component: NodeId) -> Option<NodeId> {
    if let Kind::If { predicate, .. }
    | Kind::While { predicate, .. }
    | Kind::For { predicate, .. }
    | Kind::Conditional { predicate, .. } = tree[component]
    {
        Some(predicate)
    } else {
        None
    }
}

/// The right side of each assignment to a name.
pub(super) fn assigned_values(
    module: &Module,
    declaration: DeclarationId,
) -> impl Iterator<Item = NodeId> {
    let tree = module.tree();
    tree.nodes().filter_map(move |node| {
        let Kind::Assignment { target, value } = tree[node] else { return None };
        (module.scopes.declaration_of(target) == Some(declaration)).then_some(value)
    })
}
