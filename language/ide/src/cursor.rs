//! What stands at an offset, and which names can be seen from there.

use analysis::{DeclarationId, Module, Scope, ScopeId, ScopeKind};
use rustc_hash::FxHashSet;
use syntax::{Kind, NodeId, TextRange, TextSize, Token};

/// The name that the cursor is in or touches.
pub(crate) fn name_at(module: &Module, offset: TextSize) -> Option<NodeId> {
    // Where two components touch, the descent may take the one that does not end in a name.
    let tree = module.tree();
    let is_hit =
        |&node: &NodeId| tree.name(node).is_some() && tree.range(node).contains_inclusive(offset);
    Some(tree.node_at(offset)).filter(is_hit).or_else(|| tree.nodes().find(is_hit))
}

/// Every name, in the order of the text.
pub(crate) fn names(module: &Module) -> impl Iterator<Item = NodeId> + '_ {
    module.tree().nodes().filter(|&node| matches!(module.tree()[node], Kind::Name(_)))
}

/// The tokens that start before the offset.
pub(crate) fn tokens_before(module: &Module, offset: TextSize) -> &[Token] {
    let tokens = &module.parse.tokens[..module.parse.tokens.len() - 1];
    &tokens[..tokens.partition_point(|token| token.range.start() < offset)]
}

/// The innermost scope that text typed at the offset would belong to.
pub(crate) fn scope_at(module: &Module, offset: TextSize) -> ScopeId {
    let typed_up_to = tokens_before(module, offset).last().map(|token| token.range.end());
    let holds = |&scope: &ScopeId| {
        let Scope { kind, node, range, .. } = module.scopes[scope];
        // A section lies inside those before it, so it holds all that follows its start.
        if kind == ScopeKind::Program {
            return range.start() <= offset;
        }
        let is_just_after = Some(range.end()) == typed_up_to;
        range.start() < offset && (offset < range.end() || is_just_after && is_open(module, node))
    };
    // Parents come before their children, so the last that holds the offset is the innermost.
    module.scopes.scopes().rfind(holds).expect("the first section holds every offset")
}

/// Whether a component would take in what is typed after its last token.
pub(crate) fn is_open(module: &Module, node: NodeId) -> bool {
    let tree = module.tree();
    let block = match &tree[node] {
        Kind::Lambda(lambda) => lambda.body,
        &Kind::For { body, .. } => body,
        Kind::Program(_)
        | Kind::Block(_)
        | Kind::Declaration { .. }
        | Kind::Return(_)
        | Kind::If { .. }
        | Kind::While { .. }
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
        | Kind::Logical { .. }
        | Kind::Conditional { .. }
        | Kind::Application { .. }
        | Kind::Assignment { .. }
        | Kind::Access { .. }
        | Kind::Array(_)
        | Kind::Spread(_)
        | Kind::Error(_) => node,
    };
    let Kind::Block(statements) = &tree[block] else { return true };
    let last_ends = statements.last().map(|&last| tree.range(last).end());
    !module.text_of(block).ends_with('}') || last_ends == Some(tree.range(block).end())
}

/// The declarations that no other hides from a scope, innermost first.
pub(crate) fn visible(module: &Module, scope: ScopeId) -> impl Iterator<Item = DeclarationId> + '_ {
    let scopes = &module.scopes;
    let mut seen = FxHashSet::default();
    scopes
        .chain(scope)
        .flat_map(|scope| scopes[scope].declarations())
        .filter(move |&id| seen.insert(scopes[id].symbol))
}

/// Counted from 1, for a message.
pub(crate) fn line_number(module: &Module, range: TextRange) -> u32 {
    module.parse.lines.line(range.start()) + 1
}
