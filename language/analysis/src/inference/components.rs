//! What each kind of statement and expression does to abstract values.

use syntax::{Kind, NodeId};

use super::facts::{EffectLevel, Role};
use super::flow::Flow;
use super::state::{Inference, Jumps, Operand, Purpose, StatementNote};
use super::value::{AbstractValue, Closure, Pair};
use crate::kinds::Kinds;
use crate::scopes::ScopeId;

impl Inference<'_> {
    /// Each statement starts afresh, so that one that never ends hides no mistake after it.
    pub(super) fn program(&mut self) {
        let tree = self.tree();
        for &statement in tree.statements(tree.root()) {
            self.call.flow = Flow::START;
            self.call.blamed.clear();
            self.evaluate(statement);
        }
    }

    /// A statement has no value here, and gives an unknown one.
    pub(super) fn evaluate(&mut self, node: NodeId) -> Operand {
        // Only the first look goes on into unreachable code, to find its callees and its functions.
        if !self.call.flow.is_reachable && self.call.purpose != Purpose::FirstLook {
            return AbstractValue::NEVER.into();
        }
        self.count_component();
        let kind = &self.tree()[node];
        let operand = if let Kind::Name(_) = kind {
            self.name(node)
        } else if let Kind::Literal(literal) = kind {
            AbstractValue::of(Kinds::of_literal(literal)).into()
        } else {
            syntax::recurse(|| self.compound(node))
        };
        Operand { node: Some(node), ..operand }
    }

    /// Evaluates an expression whose value is to be kept or returned.
    pub(super) fn result_of(&mut self, node: NodeId) -> Operand {
        let operand = self.evaluate(node);
        Operand { value: self.passed_on(operand), ..operand }
    }

    fn compound(&mut self, node: NodeId) -> Operand {
        match self.tree()[node] {
            Kind::Unary { .. } | Kind::Binary { .. } | Kind::Logical { .. } => {
                return self.operation(node);
            }
            Kind::Conditional { predicate, consequent, alternative } => {
                return self.conditional(node, predicate, [consequent, alternative]);
            }
            Kind::Application { function, ref arguments } => {
                return self.application(node, function, arguments);
            }
            Kind::Lambda(_) => return self.lambda(node).into(),
            Kind::Assignment { target, value } => return self.assignment(target, value),
            Kind::Array(ref elements) => return self.array(elements).into(),
            Kind::Access { array, index } => {
                let operands = [self.evaluate(array), self.evaluate(index)];
                self.check_access(node, operands);
            }
            Kind::Spread(array) => {
                let array = self.evaluate(array);
                self.check_operand(node, array, Role::Spread);
            }
            Kind::Block(_) | Kind::If { .. } | Kind::ExpressionStatement(_) => {
                self.statement(node, false);
            }
            Kind::Declaration { name, value, .. } => self.declare(name, value),
            Kind::Export(declaration) => _ = self.evaluate(declaration),
            Kind::Return(value) => self.return_value_of(value),
            Kind::While { predicate, body } => self.repetition(node, predicate, body, None),
            Kind::For { init, predicate, update, body } => {
                self.evaluate(init);
                self.repetition(node, predicate, body, Some(update));
            }
            Kind::Break => self.jump(|jumps| &mut jumps.breaks),
            Kind::Continue => self.jump(|jumps| &mut jumps.continues),
            Kind::Debugger => self.add_effect(EffectLevel::Output),
            Kind::Error(ref understood) => {
                for &child in understood {
                    self.evaluate(child);
                }
                self.add_effect(EffectLevel::Unknown);
            }
            Kind::Import { .. } | Kind::ExportNames(_) => {}
            Kind::Program(_) | Kind::Name(_) | Kind::Literal(_) => {
                unreachable!("the program and the leaves are evaluated elsewhere")
            }
        }
        AbstractValue::UNKNOWN.into()
    }

    /// If it `is_last` in its function, then wherever it ends, the function ends without `return`.
    pub(super) fn statement(&mut self, node: NodeId, is_last: bool) {
        let kind = &self.tree()[node];
        if let Kind::Block(statements) = kind {
            let Some((&last, others)) = statements.split_last() else {
                return self.note_ending(node, is_last);
            };
            for &statement in others {
                self.evaluate(statement);
            }
            syntax::recurse(|| self.statement(last, is_last));
        } else if let &Kind::If { predicate, consequent, alternative } = kind {
            let ways = self.condition(node, predicate);
            self.call.flow = ways.if_true;
            syntax::recurse(|| self.statement(consequent, is_last));
            let after_consequent = std::mem::replace(&mut self.call.flow, ways.if_false);
            match alternative {
                Some(alternative) => syntax::recurse(|| self.statement(alternative, is_last)),
                None => self.note_ending(node, is_last),
            }
            self.call.flow = self.narrowings.join(after_consequent, self.call.flow);
        } else {
            if let &Kind::ExpressionStatement(expression) = kind {
                self.expression_statement(node, expression);
            } else {
                self.evaluate(node);
            }
            self.note_ending(node, is_last);
        }
    }

    fn note_ending(&mut self, statement: NodeId, is_last: bool) {
        if let Some(summary) = self.call.summary.filter(|_| is_last && self.takes_notes()) {
            if self.call.flow.is_reachable {
                self.notes.endings.insert(statement, summary);
            } else {
                self.notes.endings.remove(&statement);
            }
        }
    }

    fn expression_statement(&mut self, statement: NodeId, expression: NodeId) {
        let earlier = std::mem::replace(&mut self.call.effect, EffectLevel::None);
        let value = self.result_of(expression).value;
        if self.takes_notes() && self.call.flow.is_reachable {
            let note = StatementNote { value, effect: self.call.effect };
            self.notes.statements.insert(statement, note);
        }
        self.add_effect(earlier);
    }

    pub(super) fn return_value_of(&mut self, expression: NodeId) {
        let operand = self.result_of(expression);
        self.return_value(operand);
    }

    pub(super) fn return_value(&mut self, operand: Operand) {
        if self.call.flow.is_reachable {
            self.call.result = Some(self.either(self.call.result, operand));
            self.leave();
        }
    }

    /// The body is evaluated once. That covers every round, since only what is never assigned is
    /// narrowed, and what has been learnt of that stays true.
    fn repetition(
        &mut self,
        node: NodeId,
        predicate: NodeId,
        body: NodeId,
        update: Option<NodeId>,
    ) {
        let ways = self.condition(node, predicate);
        let none = Jumps { breaks: Flow::UNREACHABLE, continues: Flow::UNREACHABLE };
        let outer = self.call.jumps.replace(none);
        self.call.flow = ways.if_true;
        self.evaluate(body);
        let jumps = std::mem::replace(&mut self.call.jumps, outer).expect("it was set above");
        self.call.flow = self.narrowings.join(self.call.flow, jumps.continues);
        if let Some(update) = update {
            self.evaluate(update);
        }
        // To go round for ever is not to fail, so that way must lead somewhere too: out of the
        // function if the loop cannot end, and otherwise on, as if it had ended.
        if !ways.if_false.is_reachable {
            self.leave_without_value();
        }
        let ended = self.narrowings.join(ways.if_false, jumps.breaks);
        self.call.flow = self.narrowings.join(self.call.flow, ended);
    }

    fn jump(&mut self, target: fn(&mut Jumps) -> &mut Flow) {
        // Outside a loop it is a syntax error.
        let Some(jumps) = &mut self.call.jumps else { return };
        let target = target(jumps);
        *target = self.narrowings.join(*target, self.call.flow);
        self.call.flow = Flow::UNREACHABLE;
    }

    fn conditional(&mut self, node: NodeId, predicate: NodeId, branches: [NodeId; 2]) -> Operand {
        let ways = self.condition(node, predicate);
        let mut result = None;
        let mut after = Flow::UNREACHABLE;
        for (flow, branch) in [ways.if_true, ways.if_false].into_iter().zip(branches) {
            self.call.flow = flow;
            let operand = self.result_of(branch);
            if self.call.flow.is_reachable {
                result = Some(self.either(result, operand));
                after = self.narrowings.join(after, self.call.flow);
            }
        }
        self.call.flow = after;
        result.unwrap_or(AbstractValue::NEVER.into())
    }

    fn lambda(&mut self, lambda: NodeId) -> AbstractValue {
        let closure = Closure { lambda, environment: self.call.frame };
        if self.call.purpose == Purpose::FirstLook {
            self.summarise_in_place(closure);
        }
        AbstractValue::of_function(self.id_of(closure))
    }

    fn assignment(&mut self, target: NodeId, value: NodeId) -> Operand {
        let scopes = &self.call.module.scopes;
        if let Kind::Access { array, index } = self.tree()[target] {
            let operands = [self.evaluate(array), self.evaluate(index)];
            let assigned = self.evaluate(value);
            self.check_access(target, operands);
            self.add_effect(EffectLevel::State);
            return assigned;
        }
        let function = self.frame(self.call.frame).function;
        let is_local = function != ScopeId::PROGRAM
            && scopes
                .declaration_of(target)
                .is_some_and(|id| scopes[scopes[id].scope].function == function);
        self.add_effect(if is_local { EffectLevel::Local } else { EffectLevel::State });
        self.evaluate(value)
    }

    fn array(&mut self, elements: &[NodeId]) -> AbstractValue {
        if let &[head, tail] = elements {
            let head = self.result_of(head).value;
            let tail = self.result_of(tail).value;
            return self.values.pair(Pair::Parts { head, tail });
        }
        for &element in elements {
            self.evaluate(element);
        }
        self.values.of_kinds(Kinds::OTHER_ARRAY)
    }
}
