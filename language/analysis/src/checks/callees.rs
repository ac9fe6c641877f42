//! Which function an expression stands for, where the text alone can tell.

use syntax::{Kind, Lambda, NodeId};

use crate::scan_out::Names;
use crate::{BindingKind, Builtin, DeclarationId, Module, ScopeId};

/// How many names and calls to look through for one expression.
const MOST_STEPS: u32 = 16;

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Lambda {
        /// The scope of its parameters.
        function: ScopeId,
        maker: Maker,
    },
    Parameter(DeclarationId),
    Library(Builtin),
}

/// How a function came to be at hand: written in place, or returned by calls.
///
/// It matters because a returned function has the frames of the call that made it. In
/// `const next = make_counter(); next();`, that call of `make_counter` is over, so all its names
/// have their values, even if we are now inside another call of it that has only just begun.
///
/// This holds the outermost of the functions whose calls returned it, which is the first in the text.
#[derive(Clone, Copy)]
pub(super) struct Maker(Option<ScopeId>);

impl Maker {
    /// Whether the function sees the same frames of `owner` as its caller does. It does unless
    /// `owner`, or a function around it, was called in order to make it.
    pub(super) fn shares(self, owner: ScopeId) -> bool {
        self.0.is_none_or(|maker| owner < maker)
    }
}

pub(super) struct Callees<'a> {
    pub(super) module: &'a Module,
    names: &'a Names,
}

impl<'a> Callees<'a> {
    pub(super) fn new(module: &'a Module, names: &'a Names) -> Callees<'a> {
        Callees { module, names }
    }

    pub(super) fn of(&self, expression: NodeId) -> Option<Callee> {
        let mut steps_left = MOST_STEPS;
        self.resolve(expression, &mut steps_left)
    }

    pub(super) fn lambda(&self, function: ScopeId) -> Option<&'a Lambda> {
        match &self.module.tree()[self.module.scopes[function].node] {
            Kind::Lambda(lambda) => Some(lambda),
            _ => None,
        }
    }

    fn resolve(&self, node: NodeId, steps: &mut u32) -> Option<Callee> {
        *steps = steps.checked_sub(1)?;
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        match tree[node] {
            Kind::Lambda(_) => {
                Some(Callee::Lambda { function: scopes.scope_at(node), maker: Maker(None) })
            }
            Kind::Name(_) => self.resolve_name(node, steps),
            Kind::Application { function, .. } => {
                let Callee::Lambda { function: called, maker: before } =
                    self.resolve(function, steps)?
                else {
                    return None;
                };
                let Callee::Lambda { function, maker } =
                    self.resolve(self.only_result(called)?, steps)?
                else {
                    return None;
                };
                let maker = Maker([before.0, Some(called), maker.0].into_iter().flatten().min());
                Some(Callee::Lambda { function, maker })
            }
            _ => None,
        }
    }

    fn resolve_name(&self, name: NodeId, steps: &mut u32) -> Option<Callee> {
        let tree = self.module.tree();
        let scopes = &self.module.scopes;
        if let Some(builtin) = self.module.builtin_of(name) {
            return Some(Callee::Library(builtin));
        }
        let id = scopes.declaration_of(name)?;
        let declaration = &scopes[id];
        if declaration.redeclared || self.names.is_assigned(id) || scopes.is_early(tree, name, id) {
            return None;
        }
        match tree[declaration.node] {
            Kind::Declaration { value, .. } => self.resolve(value, steps),
            _ => (declaration.kind == BindingKind::Parameter).then_some(Callee::Parameter(id)),
        }
    }

    /// The expression whose value every call of the function returns.
    fn only_result(&self, function: ScopeId) -> Option<NodeId> {
        let tree = self.module.tree();
        let body = self.lambda(function)?.body;
        let Kind::Block(statements) = &tree[body] else { return Some(body) };
        match tree[*statements.last()?] {
            Kind::Return(value) if self.names.returns[function.index()] == 1 => Some(value),
            _ => None,
        }
    }
}
