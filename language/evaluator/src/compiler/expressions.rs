//! What each expression becomes. It leaves one value on the stash, or in tail position returns it.

use analysis::{Binding, Builtin, Chapter, Module};
use syntax::{BinaryOperator, Kind, Literal, LogicalOperator, NodeId, UnaryOperator};

use super::Body;
use crate::code::{Op, PauseKind, Relation, Unit};
use crate::library::Library;
use crate::value::Value;

/// The instruction for an application that calls a primitive by name, and that primitive. The
/// machine never pushes it, though the book's stash would hold it.
pub(crate) fn implied_callee(
    module: &Module,
    library: &Library,
    application: NodeId,
) -> Option<(Builtin, Op)> {
    let tree = module.tree();
    let Kind::Application { function, arguments } = &tree[application] else { return None };
    let Binding::Library(builtin) = module.scopes.binding(*function)? else { return None };
    let spreads = arguments.iter().any(|&argument| matches!(tree[argument], Kind::Spread(_)));
    Some((builtin, library.direct_call(builtin, arguments.len()).filter(|_| !spreads)?))
}

impl Body<'_, '_> {
    pub(super) fn expression(&mut self, node: NodeId) {
        self.expression_as(PauseKind::Component, node, false);
    }

    pub(super) fn expression_as(&mut self, kind: PauseKind, node: NodeId, tail: bool) {
        let node = self.tree.without_parentheses(node);
        self.pause(kind, node);
        syntax::recurse(|| match self.tree[node] {
            Kind::Conditional { predicate, consequent, alternative } => {
                self.choice(node, predicate, Ok(consequent), Ok(alternative), tail);
            }
            Kind::Logical { operator: LogicalOperator::And, left, right } => {
                self.choice(node, left, Ok(right), Err(Value::FALSE), tail);
            }
            Kind::Logical { operator: LogicalOperator::Or, left, right } => {
                self.choice(node, left, Err(Value::TRUE), Ok(right), tail);
            }
            _ => {
                self.evaluate(node, tail);
                self.return_if(tail);
            }
        });
    }

    fn return_if(&mut self, tail: bool) {
        if tail {
            self.emit(Op::Return);
        }
    }

    /// Evaluates a predicate, and returns the jump that is taken if it is false.
    pub(super) fn branch(&mut self, node: NodeId, predicate: NodeId) -> usize {
        self.expression(predicate);
        self.pause(PauseKind::Instruction, node);
        self.jump(Op::Branch)
    }

    /// Each way is an expression, or the constant that `&&` or `||` stands for.
    fn choice(
        &mut self,
        node: NodeId,
        predicate: NodeId,
        consequent: Result<NodeId, Value>,
        alternative: Result<NodeId, Value>,
        tail: bool,
    ) {
        let way = |body: &mut Self, way| match way {
            Ok(expression) => body.expression_as(PauseKind::Component, expression, tail),
            Err(constant) => {
                body.emit(Op::Push(constant));
                body.return_if(tail);
            }
        };
        let to_alternative = self.branch(node, predicate);
        let height = self.height;
        way(self, consequent);
        let to_end = (!tail).then(|| self.jump(Op::Jump));
        self.height = height;
        self.land(to_alternative);
        way(self, alternative);
        to_end.inspect(|&jump| self.land(jump));
    }

    fn evaluate(&mut self, node: NodeId, tail: bool) {
        match self.tree[node] {
            Kind::Literal(ref literal) => {
                let value = match *literal {
                    Literal::Number(number) => Value::number(number),
                    Literal::String(ref units) => self.compiler.literals.intern(units),
                    Literal::Boolean(boolean) => Value::boolean(boolean),
                    Literal::Null => Value::NULL,
                };
                self.emit(Op::Push(value));
            }
            Kind::Name(_) => self.emit(self.load(node)),
            Kind::Lambda(_) => self.closure(node),
            Kind::Unary { operator: UnaryOperator::Negate, operand } => {
                self.combine(node, &[operand], Op::Negate)
            }
            Kind::Unary { operator: UnaryOperator::Not, operand } => {
                self.combine(node, &[operand], Op::Not)
            }
            Kind::Binary { operator, left, right } => {
                self.combine(node, &[left, right], self.operator(node, operator))
            }
            Kind::Access { array, index } => self.combine(node, &[array, index], Op::Element),
            Kind::Array(ref elements) => {
                self.combine(node, elements, Op::Array(elements.len() as u32))
            }
            Kind::Spread(array) => self.combine(node, &[array], Op::Spread),
            Kind::Assignment { target, value } => self.assignment(node, target, value),
            Kind::Application { function, ref arguments } => {
                self.application(node, function, arguments, tail)
            }
            _ => self.emit(Op::Push(Value::UNDEFINED)),
        }
    }

    /// Evaluates operands from left to right, for an instruction that consumes them.
    fn combine(&mut self, node: NodeId, operands: &[NodeId], op: Op) {
        operands.iter().for_each(|&operand| self.expression(operand));
        if !matches!(op, Op::Array(0)) {
            self.pause(PauseKind::Instruction, node);
        }
        self.emit(op);
    }

    fn operator(&self, node: NodeId, operator: BinaryOperator) -> Op {
        match operator {
            BinaryOperator::Add => Op::Add,
            BinaryOperator::Subtract => Op::Subtract,
            BinaryOperator::Multiply => Op::Multiply,
            BinaryOperator::Divide => Op::Divide,
            BinaryOperator::Remainder => Op::Remainder,
            _ => Op::Compare(Relation::of(
                operator,
                self.module.language_at(node).chapter >= Chapter::Three,
            )),
        }
    }

    fn assignment(&mut self, node: NodeId, target: NodeId, value: NodeId) {
        let target = self.tree.without_parentheses(target);
        let height = self.height;
        match self.tree[target] {
            Kind::Access { array, index } => {
                self.combine(node, &[array, index, value], Op::SetElement)
            }
            _ => self.combine(node, &[value], self.store(target)),
        }
        self.height = height + 1;
        self.pause(PauseKind::After, node);
    }

    fn application(&mut self, node: NodeId, function: NodeId, arguments: &[NodeId], tail: bool) {
        let from_library = self.unit == Unit::LIBRARY;
        let call =
            |count| if tail { Op::TailCall { count, from_library } } else { Op::Call(count) };
        if let Some((_, op)) = implied_callee(self.module, self.compiler.library, node) {
            self.pause(PauseKind::Component, function);
            self.combine(node, arguments, op);
            match op {
                Op::Thunk => self.emit(call(0)),
                Op::Primitive { .. } => {}
                _ => return,
            }
        } else {
            let count = arguments.len() as u32;
            let spreads =
                arguments.iter().any(|&argument| matches!(self.tree[argument], Kind::Spread(_)));
            self.expression(function);
            self.combine(
                node,
                arguments,
                if spreads { Op::CallSpread { count, tail } } else { call(count) },
            );
        }
        self.pause(PauseKind::After, node);
    }
}
