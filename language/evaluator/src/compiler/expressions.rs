//! What each expression becomes. It leaves one value on the stash, or in tail position returns it.

use analysis::{Binding, BindingKind, Chapter};
use syntax::{
    BinaryOperator, Kind, Literal, LogicalOperator, NodeId, UnaryOperator, any_statement,
};

use super::body::{Body, Position};
use super::emitter::OpenJump;
use crate::bytecode::{Known, Op, PauseKind, Relation, Spreads};
use crate::value::Value;

/// One of the two ways of a conditional. `a && b` is `a ? b : false`, and `a || b` is `a ? true : b`.
#[derive(Clone, Copy)]
enum Way {
    Expression(NodeId),
    Constant(Value),
}

impl Body<'_, '_> {
    pub(super) fn expression(&mut self, node: NodeId) {
        self.expression_as(PauseKind::Component, node, Position::Operand);
    }

    pub(super) fn expression_as(&mut self, kind: PauseKind, node: NodeId, position: Position) {
        self.out.pause(kind, node);
        syntax::recurse(|| {
            if let Kind::Conditional { predicate, consequent, alternative } = self.tree[node] {
                let ways = [Way::Expression(consequent), Way::Expression(alternative)];
                self.conditional(node, predicate, ways, position);
            } else if let Kind::Logical { operator, left, right } = self.tree[node] {
                let ways = match operator {
                    LogicalOperator::And => [Way::Expression(right), Way::Constant(Value::FALSE)],
                    LogicalOperator::Or => [Way::Constant(Value::TRUE), Way::Expression(right)],
                };
                self.conditional(node, left, ways, position);
            } else {
                self.unconditional(node, position);
                self.deliver(position);
            }
        });
    }

    /// The value is on the stash, which is enough for an operand.
    fn deliver(&mut self, position: Position) {
        if position == Position::Tail {
            self.give_back();
        }
    }

    /// Evaluates a predicate, and returns the jump that is taken if it is false.
    pub(super) fn branch(&mut self, node: NodeId, predicate: NodeId) -> OpenJump {
        self.expression(predicate);
        self.out.pause(PauseKind::Instruction, node);
        self.out.branch()
    }

    fn conditional(&mut self, node: NodeId, predicate: NodeId, ways: [Way; 2], position: Position) {
        let [consequent, alternative] = ways;
        let to_alternative = self.branch(node, predicate);
        let height = self.out.height;
        self.way(consequent, position);
        let to_end = if position == Position::Tail { None } else { Some(self.out.jump()) };
        self.out.height = height;
        self.out.land(to_alternative);
        self.way(alternative, position);
        if let Some(jump) = to_end {
            self.out.land(jump);
        }
    }

    fn way(&mut self, way: Way, position: Position) {
        match way {
            Way::Expression(node) => self.expression_as(PauseKind::Component, node, position),
            Way::Constant(value) => {
                self.out.emit(Op::Push { value });
                self.deliver(position);
            }
        }
    }

    fn unconditional(&mut self, node: NodeId, position: Position) {
        match self.tree[node] {
            Kind::Literal(ref literal) => {
                let value = match *literal {
                    Literal::Number(number) => Value::number(number),
                    Literal::String(ref units) => self.job.literals.intern(units),
                    Literal::Boolean(boolean) => Value::boolean(boolean),
                    Literal::Null => Value::NULL,
                };
                self.out.emit(Op::Push { value });
            }
            Kind::Name(_) => match self.literal_of(node) {
                Some(literal) => self.unconditional(literal, position),
                None => self.out.emit(self.load(node)),
            },
            Kind::Lambda(_) => self.closure(node),
            Kind::Unary { operator: UnaryOperator::Negate, operand } => {
                self.combine(node, &[operand], Op::Negate);
            }
            Kind::Unary { operator: UnaryOperator::Not, operand } => {
                self.combine(node, &[operand], Op::Not);
            }
            Kind::Binary { operator, left, right } => {
                self.combine(node, &[left, right], self.operator(node, operator));
            }
            Kind::Access { array, index } => self.combine(node, &[array, index], Op::Element),
            // Nothing has happened since the pause before `[]`, so it needs no second one.
            Kind::Array(ref elements) if elements.is_empty() => {
                self.out.emit(Op::Array { count: 0 });
            }
            Kind::Array(ref elements) => {
                self.combine(node, elements, Op::Array { count: elements.len() as u32 });
            }
            Kind::Spread(array) => {
                let parent = self.tree.parent(node).map(|parent| &self.tree[parent]);
                let Some(Kind::Application { arguments, .. }) = parent else {
                    unreachable!("a spread is an argument")
                };
                let is_last = arguments.last() == Some(&node);
                self.combine(node, &[array], Op::Spread { copies: !is_last });
            }
            Kind::Assignment { target, value } => self.assignment(node, target, value),
            Kind::Application { function, ref arguments } => {
                self.application(node, function, arguments, position);
            }
            Kind::Conditional { .. }
            | Kind::Logical { .. }
            | Kind::Program(_)
            | Kind::Error(_)
            | any_statement!() => {
                unreachable!("{:?} is no unconditional expression", self.tree[node])
            }
        }
    }

    /// Evaluates operands from left to right, for an instruction that consumes them.
    fn combine(&mut self, node: NodeId, operands: &[NodeId], op: Op) {
        for &operand in operands {
            self.expression(operand);
        }
        self.out.pause(PauseKind::Instruction, node);
        self.out.emit(op);
    }

    fn operator(&self, node: NodeId, operator: BinaryOperator) -> Op {
        match operator {
            BinaryOperator::Add => Op::Add,
            BinaryOperator::Subtract => Op::Subtract,
            BinaryOperator::Multiply => Op::Multiply,
            BinaryOperator::Divide => Op::Divide,
            BinaryOperator::Remainder => Op::Remainder,
            _ => {
                let equality_takes_any_type =
                    self.module.language_at(node).chapter >= Chapter::Three;
                Op::Compare { relation: Relation::of(operator, equality_takes_any_type) }
            }
        }
    }

    fn assignment(&mut self, node: NodeId, target: NodeId, value: NodeId) {
        if let Kind::Access { array, index } = self.tree[target] {
            self.combine(node, &[array, index, value], Op::SetElement);
        } else {
            self.combine(node, &[value], self.store(target));
        }
        self.out.pause(PauseKind::After, node);
    }

    fn application(
        &mut self,
        node: NodeId,
        function: NodeId,
        arguments: &[NodeId],
        position: Position,
    ) {
        let count = arguments.len() as u32;
        let is_spread: Vec<bool> =
            arguments.iter().map(|&each| matches!(self.tree[each], Kind::Spread(_))).collect();
        let direct = self.job.library.direct_call(self.module, node);
        let may_replace_caller =
            direct.as_ref().is_none_or(|direct| matches!(direct.op, Op::Thunk));
        if self.notes_tail_calls && position == Position::Tail && may_replace_caller {
            self.out.emit(Op::NoteTailCall { pause: self.out.last_pause() });
        }
        if let Some(direct) = direct {
            // The function is not pushed, but a student still steps over its name.
            self.out.pause(PauseKind::Component, function);
            self.combine(node, arguments, direct.op);
            match direct.op {
                Op::Thunk => self.out.emit(self.call(0, None, position)),
                Op::Primitive { .. } | Op::PrimitiveShortcut { .. } | Op::List { .. } => {}
                // The rest are operators in all but name, and no call returns from them.
                _ => return,
            }
        } else if is_spread.contains(&true) {
            self.expression(function);
            let call = Op::CallSpread {
                count,
                spreads: Spreads::of(&is_spread),
                is_tail: position == Position::Tail,
                from_hidden: self.out.is_hidden,
            };
            self.combine(node, arguments, call);
        } else {
            self.expression(function);
            self.combine(node, arguments, self.call(count, self.function_of(function), position));
        }
        self.out.pause(PauseKind::After, node);
    }

    fn call(&self, count: u32, known: Option<Known>, position: Position) -> Op {
        match position {
            Position::Operand => Op::Call { count, known },
            Position::Tail => Op::TailCall { count, known, from_hidden: self.out.is_hidden },
        }
    }
}

// What the compiler knows of a constant. Not even the debugger can give one another value.
impl Body<'_, '_> {
    /// The expression that gave a name its value, if the name is a constant of this unit.
    fn definition_of(&self, name: NodeId) -> Option<NodeId> {
        let Binding::Declared(declaration) = self.module.scopes.binding(name)? else { return None };
        let declaration = &self.module.scopes[declaration];
        let Kind::Declaration { value, .. } = self.tree[declaration.node] else { return None };
        let is_constant = matches!(declaration.kind, BindingKind::Constant | BindingKind::Function);
        (is_constant && !declaration.redeclared).then_some(value)
    }

    /// Source hoists nothing, so whatever stands after a declaration is evaluated after it.
    fn literal_of(&self, name: NodeId) -> Option<NodeId> {
        let value = self.definition_of(name)?;
        let is_assigned = self.tree.range(value).end() <= self.tree.range(name).start();
        (is_assigned && matches!(self.tree[value], Kind::Literal(_))).then_some(value)
    }

    fn function_of(&self, name: NodeId) -> Option<Known> {
        let lambda = self.definition_of(name)?;
        let function = *self.job.functions.get(&(self.out.unit, lambda))?;
        let Op::Outer { depth, .. } = self.load(name) else { return None };
        // Nothing can call a lambda between its evaluation and the end of its declaration.
        let is_assigned = self.tree.range(lambda).start() <= self.tree.range(name).start();
        Some(Known { function, depth: u8::try_from(depth).ok()?, is_assigned })
    }
}
