//! Where in the text a value comes from, and what to call a function.

use syntax::{Kind, NodeId, Tree, quoted};

use crate::inference::{Callee, Facts, lambda_at};
use crate::kinds::Operation;
use crate::library::Builtin;
use crate::module::Module;
use crate::scopes::{Binding, ScopeId};

/// How many names, calls and expressions to look through for one value.
const MOST_STEPS: usize = 8;

/// The expression that a name is declared with, if it is never given another value.
pub(super) fn declared_value(module: &Module, name: NodeId) -> Option<NodeId> {
    let declaration = module.scopes.declaration_of(name)?;
    let Kind::Declaration { value, .. } = module.tree()[module.scopes[declaration].node] else {
        return None;
    };
    (!module.names.is_assigned(declaration)).then_some(value)
}

/// The lambda of this file that an application calls.
pub(super) fn called_lambda(module: &Module, facts: &Facts<'_>, node: NodeId) -> Option<NodeId> {
    let Kind::Application { function, .. } = module.tree()[node] else { return None };
    let Callee::Lambda { function, .. } = facts.callee(function)? else { return None };
    Some(module.scopes[function].node)
}

/// An application of the library.
pub(super) struct LibraryCall<'a> {
    pub(super) builtin: Builtin,
    pub(super) function: NodeId,
    pub(super) arguments: &'a [NodeId],
}

pub(super) fn library_call<'a>(
    tree: &'a Tree,
    facts: &Facts<'_>,
    node: NodeId,
) -> Option<LibraryCall<'a>> {
    let Kind::Application { function, ref arguments } = tree[node] else { return None };
    let Callee::Library(builtin) = facts.callee(function)? else { return None };
    Some(LibraryCall { builtin, function, arguments })
}

/// Whether a node is such as `is_undefined(x)` or `x !== undefined`.
pub(super) fn tests_for_undefined(module: &Module, facts: &Facts<'_>, node: NodeId) -> bool {
    let is_undefined = |it| module.scopes.binding(it) == Some(Binding::Library(Builtin::Undefined));
    if let Kind::Binary { operator, left, right } = module.tree()[node] {
        Operation::of(operator) == Operation::Equality
            && (is_undefined(left) || is_undefined(right))
    } else {
        library_call(module.tree(), facts, node)
            .is_some_and(|it| it.builtin == Builtin::IsUndefined)
    }
}

/// The second argument of the `pair` that an expression stands in.
pub(super) fn tail_around(module: &Module, facts: &Facts<'_>, node: NodeId) -> Option<NodeId> {
    let tree = module.tree();
    let is_tail = |&node: &NodeId| {
        let call = tree.parent(node).and_then(|parent| library_call(tree, facts, parent));
        call.is_some_and(|call| {
            call.builtin == Builtin::Pair && call.arguments.get(1) == Some(&node)
        })
    };
    let is_in_body = |&node: &NodeId| !matches!(tree[node], Kind::Lambda(_));
    tree.ancestors(node).take(MOST_STEPS).take_while(is_in_body).find(is_tail)
}

/// The expressions whose values a function returns, with each conditional taken apart.
pub(super) fn returned_by(module: &Module, lambda: NodeId) -> Vec<NodeId> {
    let tree = module.tree();
    let mut returned = Vec::new();
    let mut pending = vec![lambda_at(module, lambda).body];
    while let Some(node) = pending.pop() {
        let kind = &tree[node];
        if let &Kind::Conditional { consequent, alternative, .. } = kind {
            pending.extend([alternative, consequent]);
        } else if let &Kind::Return(value) = kind {
            pending.push(value);
        } else if kind.is_statement() {
            pending.extend(kind.children().rev().filter(|&child| tree[child].is_statement()));
        } else {
            returned.push(node);
        }
    }
    returned
}

/// The expressions that may have made a value, through constants and the file's own functions.
pub(super) fn makers_of(module: &Module, facts: &Facts<'_>, expression: NodeId) -> Vec<NodeId> {
    let mut makers = Vec::new();
    let mut pending = vec![expression];
    let mut steps = 0;
    while let Some(node) = pending.pop() {
        steps += 1;
        if steps > MOST_STEPS {
            makers.push(node);
        } else if let Some(value) = declared_value(module, node) {
            pending.push(value);
        } else if let Some(lambda) = called_lambda(module, facts, node) {
            pending.extend(returned_by(module, lambda));
        } else {
            makers.push(node);
        }
    }
    makers
}

/// The lambda that a node stands in.
pub(super) fn function_around(module: &Module, node: NodeId) -> Option<NodeId> {
    let scopes = &module.scopes;
    let function = scopes[scopes.scope_at(module.tree().parent(node)?)].function;
    (function != ScopeId::PROGRAM).then(|| scopes[function].node)
}

/// Its name in backquotes, or else `nameless`.
pub(super) fn name_or(module: &Module, lambda: NodeId, nameless: &str) -> String {
    module.function_name(lambda).map_or(nameless.to_owned(), quoted)
}
