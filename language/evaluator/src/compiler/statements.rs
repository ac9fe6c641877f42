//! What each statement becomes. A statement leaves the stash as it found it.

use syntax::{DeclarationKind, Kind, NodeId};

use super::{Body, Home};
use crate::code::{Op, PauseKind};
use crate::value::Value;

/// A loop being compiled, with the jumps that wait for its places to be known.
#[derive(Default)]
pub(super) struct Loop {
    /// How many scopes were open around its body.
    scopes: usize,
    breaks: Vec<usize>,
    continues: Vec<usize>,
}

impl Body<'_, '_> {
    pub(super) fn statement(&mut self, node: NodeId) {
        match self.tree[node] {
            Kind::Import { .. } | Kind::ExportNames(_) => return,
            Kind::Block(_) => self.pause(PauseKind::Component, node),
            // Each round comes back to the statement, so its pause is inside the loop.
            Kind::While { .. } => {}
            _ => self.pause(PauseKind::Statement, node),
        }
        syntax::recurse(|| self.execute(node));
    }

    fn execute(&mut self, node: NodeId) {
        match self.tree[node] {
            Kind::Block(ref statements) => self.in_scope(node, |body| {
                statements.iter().for_each(|&statement| body.statement(statement));
            }),
            Kind::Export(declaration) => self.execute(declaration),
            Kind::Declaration { kind, name, value } => {
                if kind == DeclarationKind::Function {
                    self.closure(value);
                } else {
                    self.expression(value);
                    self.pause(PauseKind::Instruction, node);
                }
                self.emit(self.initialise(name));
                self.pause(PauseKind::After, node);
                self.emit(Op::Pop);
            }
            Kind::ExpressionStatement(expression) => {
                self.expression(expression);
                self.emit(if self.keeps_value { Op::Keep } else { Op::Pop });
            }
            Kind::Return(value) => self.expression_as(PauseKind::Component, value, true),
            Kind::If { predicate, consequent, alternative } => {
                self.forget_value();
                let to_alternative = self.branch(node, predicate);
                self.statement(consequent);
                let to_end = alternative.map(|_| self.jump(Op::Jump));
                self.land(to_alternative);
                alternative.inspect(|&alternative| self.statement(alternative));
                to_end.inspect(|&jump| self.land(jump));
            }
            Kind::While { predicate, body } => {
                self.forget_value();
                let start = self.target();
                self.pause(PauseKind::Statement, node);
                self.rounds(node, start, predicate, body, |_| {});
            }
            Kind::For { init, predicate, update, body } => self.in_scope(node, |this| {
                this.for_init(init);
                this.forget_value();
                let start = this.target();
                this.rounds(node, start, predicate, body, |this| this.for_update(node, update));
            }),
            Kind::Break => self.leave_round(|innermost| &mut innermost.breaks),
            Kind::Continue => self.leave_round(|innermost| &mut innermost.continues),
            _ => {}
        }
    }

    /// As in JavaScript, a conditional or a loop that produces no value produces `undefined`.
    fn forget_value(&mut self) {
        if self.keeps_value {
            self.emit(Op::Push(Value::UNDEFINED));
            self.emit(Op::Keep);
        }
    }

    fn for_init(&mut self, init: NodeId) {
        if let Kind::Declaration { .. } = self.tree[init] {
            self.pause(PauseKind::Component, init);
            self.execute(init);
        } else {
            self.expression(init);
            self.emit(Op::Pop);
        }
    }

    /// The update works on a fresh frame, so closures from the round before keep their value.
    fn for_update(&mut self, node: NodeId, update: NodeId) {
        let labels = self.labels();
        match self.module.scopes.opened_by(node).map(|scope| self.homes[scope.index()]) {
            Some(Home::Stack(at)) => self.emit(Op::Renew { at, labels }),
            Some(Home::Heap(_)) => self.emit(Op::RenewHeap { labels }),
            _ => {}
        }
        self.expression_as(PauseKind::Statement, update, false);
        self.emit(Op::Pop);
    }

    fn rounds(
        &mut self,
        node: NodeId,
        start: u32,
        predicate: NodeId,
        body: NodeId,
        update: impl FnOnce(&mut Self),
    ) {
        let exit = self.branch(node, predicate);
        self.loops.push(Loop {
            scopes: self.open.len(),
            breaks: vec![exit],
            continues: Vec::new(),
        });
        self.statement(body);
        let Loop { breaks, continues, .. } = self.loops.pop().unwrap_or_default();
        continues.into_iter().for_each(|jump| self.land(jump));
        update(self);
        self.emit(Op::Loop(start));
        breaks.into_iter().for_each(|jump| self.land(jump));
    }

    fn leave_round(&mut self, jumps: fn(&mut Loop) -> &mut Vec<usize>) {
        let Some(mut innermost) = self.loops.pop() else { return };
        let height = self.height;
        for index in (innermost.scopes..self.open.len()).rev() {
            self.leave(self.open[index]);
        }
        jumps(&mut innermost).push(self.jump(Op::Jump));
        self.height = height;
        self.loops.push(innermost);
    }
}
