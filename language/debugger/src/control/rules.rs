//! The questions that js-slang's CSE machine asks of a program's text, with its answers.

use syntax::{Kind, NodeId, Tree, any_expression};

/// Whether evaluating a component looks at the environment: whether it has a name or a lambda.
pub(super) fn needs_environment(tree: &Tree, component: NodeId) -> bool {
    let mut unvisited = vec![component];
    while let Some(node) = unvisited.pop() {
        if let Kind::Name(_) | Kind::Lambda(_) | Kind::Declaration { .. } = tree[node] {
            return true;
        }
        unvisited.extend(tree[node].children());
    }
    false
}

/// The same for the instruction that consumes the values of a node's parts.
pub(super) fn instruction_needs_environment(tree: &Tree, node: NodeId) -> bool {
    let needs = |component: NodeId| needs_environment(tree, component);
    match tree[node] {
        Kind::If { consequent, alternative, .. } => {
            needs(consequent) || alternative.is_some_and(needs)
        }
        Kind::Conditional { consequent, alternative, .. } => {
            needs(consequent) || needs(alternative)
        }
        Kind::Logical { right, .. } => needs(right),
        Kind::While { .. } | Kind::For { .. } => needs(node),
        Kind::Assignment { target, .. } => tree.name(target).is_some(),
        // A new array belongs to the environment in which it is made.
        Kind::Declaration { .. } | Kind::Array(_) => true,
        Kind::Program(_)
        | Kind::Block(_)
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
        | Kind::Unary { .. }
        | Kind::Binary { .. }
        | Kind::Application { .. }
        | Kind::Lambda(_)
        | Kind::Access { .. }
        | Kind::Spread(_)
        | Kind::Error(_) => false,
    }
}

/// Whether a function's body goes without an added `return undefined;`. The machine takes an `if`
/// without an `else` to return if its consequent does, and a plain block to undo what came before
/// unless it returns too.
pub(super) fn seems_to_return(tree: &Tree, statement: NodeId) -> bool {
    let returns = |part: NodeId| syntax::recurse(|| seems_to_return(tree, part));
    match tree[statement] {
        Kind::Return(_) => true,
        Kind::If { consequent, alternative, .. } => {
            returns(consequent) && alternative.is_none_or(returns)
        }
        Kind::Block(ref statements) => statements.iter().fold(false, |so_far, &each| {
            if let Kind::Block(_) = tree[each] {
                so_far && returns(each)
            } else {
                so_far || returns(each)
            }
        }),
        Kind::Program(_)
        | Kind::Declaration { .. }
        | Kind::While { .. }
        | Kind::For { .. }
        | Kind::Break
        | Kind::Continue
        | Kind::Debugger
        | Kind::ExpressionStatement(_)
        | Kind::Import { .. }
        | Kind::Export(_)
        | Kind::ExportNames(_)
        | Kind::Error(_)
        | any_expression!() => false,
    }
}

/// Whether a loop's body has a `break`, or a `continue`, that belongs to that loop.
pub(super) fn has_jump(tree: &Tree, body: NodeId, is_jump: fn(&Kind) -> bool) -> bool {
    let mut unvisited = vec![body];
    while let Some(node) = unvisited.pop() {
        if is_jump(&tree[node]) {
            return true;
        } else if let Kind::Block(_) | Kind::If { .. } = tree[node] {
            unvisited.extend(tree[node].children());
        }
    }
    false
}

/// Whether a block is all there is in another. The machine then treats it as one that declares names.
pub(super) fn is_lone_block(tree: &Tree, node: NodeId) -> bool {
    let Some(parent) = tree.parent(node) else { return false };
    let is_lone = matches!((&tree[node], &tree[parent]), (Kind::Block(_), Kind::Block(all)) if all.len() == 1);
    // A function's body has its added `return` too, since a block never seems to return.
    is_lone && !tree.parent(parent).is_some_and(|it| matches!(tree[it], Kind::Lambda(_)))
}
