//! How to tell that an `=` was meant as `===`, and the advice that several checks then give.

use syntax::{
    BinaryOperator, Diagnostic, Edit, Kind, Literal, NodeId, TextRange, Tree, UnaryOperator,
};

use crate::Module;

/// Gives a diagnostic about an assignment the hint and the fix that make a comparison of it.
pub(super) fn advise(module: &Module, assignment: NodeId, diagnostic: Diagnostic) -> Diagnostic {
    diagnostic
        .with_hint("To compare two values, write `===`.")
        .with_fix("Change to `===`", [Edit::replace(sign(module, assignment), "===")])
}

pub(super) fn is_meant_to_compare(tree: &Tree, node: NodeId) -> bool {
    let Kind::Assignment { value, .. } = tree[node] else { return false };
    is_condition(tree, node) || tests_what_is_no_boolean(tree, value)
}

/// Whether an expression stands where only `true` or `false` will do.
fn is_condition(tree: &Tree, mut node: NodeId) -> bool {
    while let Some(parent) = tree.parent(node) {
        match tree[parent] {
            Kind::If { predicate, .. }
            | Kind::While { predicate, .. }
            | Kind::For { predicate, .. }
            | Kind::Conditional { predicate, .. } => return predicate == node,
            Kind::Unary { operator, .. } => return operator == UnaryOperator::Not,
            Kind::Logical { left, .. } if left == node => return true,
            Kind::Logical { .. } => node = parent,
            Kind::Program(_)
            | Kind::Block(_)
            | Kind::Declaration { .. }
            | Kind::Return(_)
            | Kind::Break
            | Kind::Continue
            | Kind::Debugger
            | Kind::ExpressionStatement(_)
            | Kind::Import { .. }
            | Kind::Export(_)
            | Kind::ExportNames(_)
            | Kind::Literal(_)
            | Kind::Name(_)
            | Kind::Binary { .. }
            | Kind::Application { .. }
            | Kind::Lambda(_)
            | Kind::Assignment { .. }
            | Kind::Access { .. }
            | Kind::Array(_)
            | Kind::Spread(_)
            | Kind::Error(_) => return false,
        }
    }
    false
}

/// `n = 0 ? a : b` is read as `n = (0 ? a : b)`, so there the slip shows in the assigned value.
fn tests_what_is_no_boolean(tree: &Tree, value: NodeId) -> bool {
    use BinaryOperator::{Add, Divide, Multiply, Remainder, Subtract};
    let mut tested = value;
    while let Kind::Conditional { predicate: first, .. } | Kind::Logical { left: first, .. } =
        tree[tested]
    {
        tested = first;
    }
    tested != value
        && matches!(
            tree[tested],
            Kind::Literal(Literal::Number(_) | Literal::String(_) | Literal::Null)
                | Kind::Unary { operator: UnaryOperator::Negate, .. }
                | Kind::Binary { operator: Add | Subtract | Multiply | Divide | Remainder, .. }
        )
}

/// The `=` of an assignment.
pub(super) fn sign(module: &Module, assignment: NodeId) -> TextRange {
    let tree = module.tree();
    let Kind::Assignment { target, .. } = tree[assignment] else {
        unreachable!("only an assignment has this sign")
    };
    let tokens = &module.parse.tokens;
    let end = tree.range_with_parentheses(target).end();
    tokens[tokens.partition_point(|token| token.range.start() < end)].range
}
