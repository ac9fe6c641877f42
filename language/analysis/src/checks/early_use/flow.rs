//! Each function as a graph of the points that matter: its calls, its branches and its suspect uses.
//!
//! A loop is taken to run once or not at all, so the graph of one function has no cycle. That is
//! enough: whatever way a call takes, it passes all the points of some way through the graph.
//!
//! Each point knows what comes after it, so a graph is built from its end to its start: to add a
//! component, the builder is given the point that follows it, and returns the point that begins it.

use rustc_hash::FxHashMap;
use syntax::{Kind, NodeId};

use super::callbacks::{Callbacks, passed_functions};
use crate::inference::{Callee, Facts, Maker};
use crate::{Builtin, DeclarationId, Module, ScopeId};

/// An index into [`Flow::points`].
pub(super) type PointId = usize;

const END: PointId = 0;

#[derive(Clone, Copy)]
pub(super) enum Point {
    End,
    Use { name: NodeId, declaration: DeclarationId, next: PointId },
    Call { call: CallSite, next: PointId },
    Branch(PointId, PointId),
}

#[derive(Clone, Copy)]
pub(super) struct CallSite {
    pub(super) application: NodeId,
    pub(super) caller: ScopeId,
    pub(super) callee: ScopeId,
    /// The argument that `callee` is, if the application only passes it on to be called.
    pub(super) callback: Option<NodeId>,
    pub(super) maker: Maker,
}

pub(super) struct Flow {
    pub(super) points: Vec<Point>,
    /// By the scope of a function, its first point.
    entries: Vec<PointId>,
}

impl Flow {
    pub(super) fn entry(&self, call: CallSite) -> PointId {
        self.entries[call.callee.index()]
    }
}

pub(super) fn build(
    module: &Module,
    facts: &Facts<'_>,
    suspects: &FxHashMap<NodeId, DeclarationId>,
) -> Flow {
    let scopes = &module.scopes;
    let mut builder = Builder {
        module,
        facts,
        callbacks: Callbacks::find(module, facts),
        suspects,
        points: vec![Point::End],
        function: ScopeId::PROGRAM,
        jumps: Jumps { on_break: END, on_continue: END },
    };
    let entries = scopes.scopes().map(|scope| {
        builder.function = scope;
        if let Kind::Lambda(lambda) = &module.tree()[scopes[scope].node] {
            builder.before(lambda.body, END)
        } else if scope == ScopeId::PROGRAM {
            builder.before(scopes[scope].node, END)
        } else {
            END
        }
    });
    Flow { entries: entries.collect(), points: builder.points }
}

struct Builder<'a> {
    module: &'a Module,
    facts: &'a Facts<'a>,
    callbacks: Callbacks,
    suspects: &'a FxHashMap<NodeId, DeclarationId>,
    points: Vec<Point>,
    function: ScopeId,
    jumps: Jumps,
}

#[derive(Clone, Copy)]
struct Jumps {
    on_break: PointId,
    on_continue: PointId,
}

impl Builder<'_> {
    /// The point at which `node` is evaluated, and then `next`.
    fn before(&mut self, node: NodeId, next: PointId) -> PointId {
        syntax::recurse(|| match &self.module.tree()[node] {
            Kind::Lambda(_) | Kind::Literal(_) => next,
            Kind::Name(_) => match self.suspects.get(&node) {
                Some(&declaration) => self.add(Point::Use { name: node, declaration, next }),
                None => next,
            },
            Kind::Break => self.jumps.on_break,
            Kind::Continue => self.jumps.on_continue,
            &Kind::Return(value) => self.before(value, END),
            &Kind::If { predicate, consequent, alternative } => {
                self.choice(predicate, consequent, alternative, next)
            }
            &Kind::Conditional { predicate, consequent, alternative } => {
                self.choice(predicate, consequent, Some(alternative), next)
            }
            &Kind::Logical { left, right, .. } => self.choice(left, right, None, next),
            &Kind::While { predicate, body } => self.repetition(predicate, body, next, next),
            &Kind::For { init, predicate, update, body } => {
                let update = self.before(update, next);
                let rounds = self.repetition(predicate, body, update, next);
                self.before(init, rounds)
            }
            Kind::Application { function, arguments } => {
                let calls = self.calls(node, *function, arguments, next);
                self.before_children(node, calls)
            }
            // Text that was not understood may have been a `return`, so what follows it is not sure.
            Kind::Error(_) => {
                let understood = self.before_children(node, next);
                self.branch(understood, END)
            }
            Kind::Program(_)
            | Kind::Block(_)
            | Kind::Declaration { .. }
            | Kind::Debugger
            | Kind::ExpressionStatement(_)
            | Kind::Import { .. }
            | Kind::Export(_)
            | Kind::ExportNames(_)
            | Kind::Unary { .. }
            | Kind::Binary { .. }
            | Kind::Assignment { .. }
            | Kind::Access { .. }
            | Kind::Array(_)
            | Kind::Spread(_) => self.before_children(node, next),
        })
    }

    fn before_children(&mut self, node: NodeId, next: PointId) -> PointId {
        let children = self.module.tree()[node].children();
        children.rfold(next, |next, child| self.before(child, next))
    }

    fn choice(
        &mut self,
        predicate: NodeId,
        consequent: NodeId,
        alternative: Option<NodeId>,
        next: PointId,
    ) -> PointId {
        let otherwise = match alternative {
            Some(alternative) => self.before(alternative, next),
            None => next,
        };
        let then = self.before(consequent, next);
        let branch = self.branch(then, otherwise);
        self.before(predicate, branch)
    }

    fn repetition(
        &mut self,
        predicate: NodeId,
        body: NodeId,
        on_continue: PointId,
        on_break: PointId,
    ) -> PointId {
        let outer = std::mem::replace(&mut self.jumps, Jumps { on_break, on_continue });
        let round = self.before(body, on_continue);
        self.jumps = outer;
        let branch = self.branch(round, on_break);
        self.before(predicate, branch)
    }

    /// The calls that an application makes, once its operands have been evaluated.
    fn calls(
        &mut self,
        application: NodeId,
        function: NodeId,
        arguments: &[NodeId],
        mut next: PointId,
    ) -> PointId {
        let Some(callee) = self.facts.callee(function) else { return next };
        if let Callee::Library(Builtin::Error) = callee {
            return END;
        }
        for (position, argument, passed) in passed_functions(self.module, self.facts, arguments) {
            if self.callbacks.calls(self.module, callee, position) {
                next = self.call(application, passed, Some(argument), next);
            }
        }
        self.call(application, callee, None, next)
    }

    fn call(
        &mut self,
        application: NodeId,
        callee: Callee,
        callback: Option<NodeId>,
        next: PointId,
    ) -> PointId {
        let Callee::Lambda { function: callee, maker } = callee else { return next };
        let call = CallSite { application, caller: self.function, callee, callback, maker };
        self.add(Point::Call { call, next })
    }

    fn branch(&mut self, one: PointId, other: PointId) -> PointId {
        if one == other { one } else { self.add(Point::Branch(one, other)) }
    }

    fn add(&mut self, point: Point) -> PointId {
        self.points.push(point);
        self.points.len() - 1
    }
}
