//! What each statement becomes. A statement leaves the stash as it found it.

use syntax::{DeclarationKind, Kind, NodeId, any_expression};

use super::body::{Body, Loop, Position};
use super::emitter::OpenJump;
use super::job::Storage;
use crate::bytecode::{Op, PauseKind};
use crate::control_notes::produces_value;
use crate::value::Value;

impl Body<'_, '_> {
    pub(super) fn statement(&mut self, node: NodeId) {
        let kind = &self.tree[node];
        if matches!(kind, Kind::Import { .. } | Kind::ExportNames(_)) {
            return;
        }
        // Each round of a `while` comes back to the statement, so its pause is inside the loop.
        if matches!(kind, Kind::Block(_)) {
            self.out.pause(PauseKind::Component, node);
        } else if let Kind::While { .. } = kind {
            // Each round comes back to the statement, so its pause is inside the loop.
        } else {
            self.out.pause(PauseKind::Statement, node);
        }
        // A loop's value so far is on the stash during each test.
        let is_value_popped = self.is_value_popped;
        self.is_value_popped &= !matches!(self.tree[node], Kind::While { .. } | Kind::For { .. });
        syntax::recurse(|| self.statement_after_pause(node));
        self.is_value_popped = is_value_popped;
    }

    fn statement_after_pause(&mut self, node: NodeId) {
        match self.tree[node] {
            Kind::Block(ref statements) => self.in_scope(node, |body| {
                let is_last_popped = body.is_value_popped;
                for (index, &statement) in statements.iter().enumerate() {
                    body.is_value_popped = match statements.get(index + 1) {
                        Some(&next) => body.value_slot.is_none() || produces_value(body.tree, next),
                        None => is_last_popped,
                    };
                    let keeps_value = body.keeps_value;
                    let next = statements.get(index + 1);
                    body.keeps_value &= !next.is_some_and(|&next| body.is_outdone(statement, next));
                    body.statement(statement);
                    body.keeps_value = keeps_value;
                }
                body.pause_at_end(node);
            }),
            Kind::Export(declaration) => self.statement_after_pause(declaration),
            Kind::Declaration { kind, name, value } => {
                if kind == DeclarationKind::Function {
                    self.closure(value);
                } else {
                    self.expression(value);
                    self.out.pause(PauseKind::Instruction, node);
                }
                self.out.emit(self.initialise(name));
                self.out.pause(PauseKind::After, node);
                self.out.emit(Op::Pop);
            }
            Kind::ExpressionStatement(expression) => {
                self.expression(expression);
                self.pause_at_end(node);
                self.end_with_value();
            }
            Kind::Return(value) => self.expression_as(PauseKind::Component, value, Position::Tail),
            Kind::If { predicate, consequent, alternative } => {
                self.forget_value();
                let to_alternative = self.branch(node, predicate);
                self.statement(consequent);
                let Some(alternative) = alternative else { return self.out.land(to_alternative) };
                let to_end = self.out.jump();
                self.out.land(to_alternative);
                self.statement(alternative);
                self.out.land(to_end);
            }
            Kind::While { predicate, body } => {
                self.forget_value();
                let start = self.out.target();
                self.out.pause(PauseKind::Statement, node);
                let exits = self.test_and_body(node, predicate, body);
                self.close_loop(start, exits);
            }
            Kind::For { init, predicate, update, body } => self.in_scope(node, |this| {
                this.for_init(init);
                this.forget_value();
                let start = this.out.target();
                let exits = this.test_and_body(node, predicate, body);
                this.for_update(node, update);
                this.close_loop(start, exits);
            }),
            Kind::Break => {
                let jump = self.leave_round();
                self.innermost_loop().breaks.push(jump);
            }
            Kind::Continue => {
                let jump = self.leave_round();
                self.innermost_loop().continues.push(jump);
            }
            Kind::Debugger => {}
            Kind::Program(_)
            | Kind::Import { .. }
            | Kind::ExportNames(_)
            | Kind::Error(_)
            | any_expression!() => {
                unreachable!("{:?} is no statement that is compiled", self.tree[node])
            }
        }
    }

    /// Whether the next statement is sure to replace a statement's value as the program's.
    fn is_outdone(&self, statement: NodeId, next: NodeId) -> bool {
        matches!(self.tree[statement], Kind::ExpressionStatement(_))
            && matches!(
                self.tree[next],
                Kind::ExpressionStatement(_)
                    | Kind::If { .. }
                    | Kind::While { .. }
                    | Kind::For { .. }
            )
    }

    fn pause_at_end(&mut self, node: NodeId) {
        let is_top_level_expression = matches!(self.tree[node], Kind::ExpressionStatement(_))
            && self.tree.parent(node) == Some(self.tree.root());
        let options = self.job.options;
        if options.pauses_at_ends || options.pauses_at_top_level_ends && is_top_level_expression {
            self.out.pause(PauseKind::Instruction, node);
        }
    }

    /// Takes a statement's value off the stash.
    fn end_with_value(&mut self) {
        if let Some(slot) = self.value_slot.filter(|_| !self.is_value_popped) {
            self.out.emit(Op::SetLocal { slot });
        }
        self.out.emit(if self.keeps_value { Op::Keep } else { Op::Pop });
    }

    /// As in JavaScript, a conditional or a loop that produces no value produces `undefined`.
    fn forget_value(&mut self) {
        if self.keeps_value || self.value_slot.is_some() && !self.is_value_popped {
            self.out.emit(Op::Push { value: Value::UNDEFINED });
            self.end_with_value();
        }
    }

    fn for_init(&mut self, init: NodeId) {
        if let Kind::Declaration { .. } = self.tree[init] {
            self.out.pause(PauseKind::Component, init);
            self.statement_after_pause(init);
        } else {
            self.expression(init);
            self.out.emit(Op::Pop);
        }
    }

    /// The update works on a fresh frame, so closures from the round before keep their value.
    fn for_update(&mut self, node: NodeId, update: NodeId) {
        let scope = self.module.scopes.opened_by(node);
        if let Some(scope) = scope.filter(|scope| self.open_scopes.last() == Some(scope)) {
            let is_labelled = self.has_labels();
            self.out.emit(match self.storage(scope) {
                Storage::Stack { at } => Op::Renew { at, is_labelled },
                Storage::Heap { .. } => Op::RenewHeap { is_labelled },
            });
        }
        self.expression_as(PauseKind::Statement, update, Position::Operand);
        self.out.emit(Op::Pop);
    }

    /// Returns the jumps that leave the loop.
    fn test_and_body(&mut self, node: NodeId, predicate: NodeId, body: NodeId) -> Vec<OpenJump> {
        let exit = self.branch(node, predicate);
        let open_scopes = self.open_scopes.len();
        self.loops.push(Loop { open_scopes, breaks: vec![exit], continues: Vec::new() });
        self.statement(body);
        let Loop { breaks, continues, .. } = self.loops.pop().expect("it was pushed above");
        for jump in continues {
            self.out.land(jump);
        }
        breaks
    }

    fn close_loop(&mut self, start: u32, exits: Vec<OpenJump>) {
        self.out.emit(Op::Loop { target: start });
        for jump in exits {
            self.out.land(jump);
        }
    }

    fn innermost_loop(&mut self) -> &mut Loop {
        self.loops.last_mut().expect("the parser allows `break` and `continue` only in a loop")
    }

    /// Leaves the frames inside the innermost loop, and jumps.
    fn leave_round(&mut self) -> OpenJump {
        let height = self.out.height;
        let outside = self.innermost_loop().open_scopes;
        for index in (outside..self.open_scopes.len()).rev() {
            self.leave(self.open_scopes[index]);
        }
        let jump = self.out.jump();
        // The code after the jump is still inside those frames.
        self.out.height = height;
        jump
    }
}
