//! The operators, what any operation needs of its operands, and what happens when it cannot have it.

use std::rc::Rc;

use syntax::{Kind, NodeId, UnaryOperator};

use super::facts::{EffectLevel, Failure, Found, Reason, Role};
use super::flow::{Flow, Path};
use super::state::{Inference, Operand, ParameterUse, Purpose};
use super::value::{AbstractValue, Detail, Function};
use crate::description::Description;
use crate::kinds::{Kinds, Operation};
use crate::language::Chapter;
use crate::scopes::BindingKind;
use crate::signature::ValueType;

impl Role {
    fn needs(self) -> Kinds {
        match self {
            Role::Condition | Role::Verdict => Kinds::BOOLEAN,
            Role::Negated | Role::Index => Kinds::NUMBER,
            Role::Called => Kinds::FUNCTION,
            Role::Array | Role::Spread => Kinds::ARRAY,
        }
    }
}

impl<'a> Inference<'a> {
    /// A unary, binary or logical one.
    pub(super) fn operation(&mut self, node: NodeId) -> Operand {
        let module = self.call.module;
        let kind = &module.tree()[node];
        if let &Kind::Unary { operator: UnaryOperator::Negate, operand } = kind {
            let operand = self.evaluate(operand);
            let is_number = self.check_operand(node, operand, Role::Negated);
            AbstractValue::of(if is_number { Kinds::NUMBER } else { Kinds::all() }).into()
        } else if let &Kind::Binary { operator, left, right } = kind
            && let operation = Operation::of(operator)
            && (operation != Operation::Equality
                || module.language_at(node).chapter < Chapter::Three)
        {
            let operands = [self.evaluate(left), self.evaluate(right)];
            self.binary(node, operation, operands).into()
        } else {
            self.test(node).operand
        }
    }

    /// Each of these takes two numbers, and all but arithmetic take two strings too.
    fn binary(
        &mut self,
        node: NodeId,
        operation: Operation,
        operands: [Operand; 2],
    ) -> AbstractValue {
        let taken = if operation == Operation::Arithmetic {
            Kinds::NUMBER
        } else {
            Kinds::NUMBER_OR_STRING
        };
        let [left, right] = [self.current(operands[0]).kinds, self.current(operands[1]).kinds];
        let shared = taken & left & right;
        if left.is_empty() || right.is_empty() {
            return AbstractValue::UNKNOWN;
        } else if shared.is_empty() {
            let [left, right] = operands.map(|operand| self.found(operand));
            return self.fail(node, Reason::Operands { taken, left, right }, &operands);
        }
        for (operand, kinds) in operands.into_iter().zip([left, right]) {
            self.note_use(operand, Description::of(shared));
            if kinds != shared {
                self.call.flow = self.narrow(self.call.flow, operand, shared, node, false);
            }
        }
        // A sum has the kind of its operands. So in `head(xs) + sum(tail(xs))` it adds nothing to
        // what `sum` returns, where "a number or a string" would.
        if operation == Operation::Addition && shared == Kinds::NUMBER_OR_STRING {
            for operand in operands {
                let value = self.resolved(operand.value);
                if value.pending.is_some() {
                    return value.narrowed(shared);
                }
            }
        }
        AbstractValue::of(match operation {
            Operation::Addition | Operation::Arithmetic => shared,
            Operation::Ordering | Operation::Equality => Kinds::BOOLEAN,
        })
    }

    pub(super) fn check_access(&mut self, node: NodeId, [array, index]: [Operand; 2]) {
        if self.check_operand(node, array, Role::Array) {
            self.check_operand(node, index, Role::Index);
        }
    }

    /// Says whether the operand can play its role. If it cannot, that is noted.
    pub(super) fn check_operand(&mut self, node: NodeId, operand: Operand, role: Role) -> bool {
        let Err(reason) = self.require_role(node, operand, role) else { return true };
        self.fail(node, reason, &[operand]);
        false
    }

    pub(super) fn require_role(
        &mut self,
        node: NodeId,
        operand: Operand,
        role: Role,
    ) -> Result<(), Reason<'a>> {
        self.note_use(operand, Description::of(role.needs()));
        self.require(node, operand, role.needs()).map_err(|found| Reason::Operand { role, found })
    }

    /// The present way goes on only if the operand is of these kinds.
    pub(super) fn require(
        &mut self,
        at: NodeId,
        operand: Operand,
        kinds: Kinds,
    ) -> Result<(), Found> {
        let possible = self.current(operand).kinds;
        if !possible.is_empty() && !possible.intersects(kinds) {
            return Err(self.found(operand));
        }
        if !kinds.contains(possible) {
            self.call.flow = self.narrow(self.call.flow, operand, kinds, at, false);
        }
        Ok(())
    }

    pub(super) fn found(&mut self, operand: Operand) -> Found {
        let value = self.current(operand);
        let description = self.describe(value);
        let is_narrowed = self.known(operand.value).kinds != value.kinds;
        let subject = operand.subject.filter(|_| is_narrowed);
        let mut missing_return = None;
        if let Detail::NoReturn(function) = value.detail
            && let Function::Closure(closure) = self.values.function_at(function)
            && value.kinds == Kinds::UNDEFINED
            && self.is_own(&self.frame(closure.environment).file.module)
        {
            missing_return = Some(closure.lambda);
        }
        Found {
            node: operand.node,
            description,
            has_wrong_tail: false,
            narrowing: subject.and_then(|subject| self.narrowings.of(self.call.flow, subject)),
            missing_return,
        }
    }

    /// Deals with an operation that cannot succeed, and gives what it is then taken to give.
    ///
    /// For a specific summary, the way ends here. Otherwise the mistake is in this very code, and
    /// evaluation goes on as if it were mended, so that it is not found again at each caller.
    pub(super) fn fail(
        &mut self,
        node: NodeId,
        reason: Reason<'a>,
        operands: &[Operand],
    ) -> AbstractValue {
        let module = self.call.module;
        let failure = Failure { module, node, reason };
        if !self.call.flow.is_reachable {
            return AbstractValue::UNKNOWN;
        } else if self.call.purpose == Purpose::Specific {
            self.call.failure.get_or_insert_with(|| Rc::new(failure));
            self.call.flow = Flow::UNREACHABLE;
            return AbstractValue::NEVER;
        }
        if self.frame(self.call.frame).is_general {
            self.notes.always_failing.insert((module, node));
        }
        let blamed = failure.operands();
        let is_blamed = |operand: &&Operand| blamed.iter().any(|found| found.node == operand.node);
        let subjects: Vec<_> =
            operands.iter().filter(is_blamed).filter_map(|it| it.subject).collect();
        if self.takes_notes() && !subjects.iter().any(|subject| self.call.blamed.contains(subject))
        {
            self.notes.failures.entry(node).or_insert(failure);
        }
        self.call.blamed.extend(subjects);
        self.add_effect(EffectLevel::Unknown);
        AbstractValue::UNKNOWN
    }

    /// Notes what a parameter is used as, for the description of its function.
    pub(super) fn note_use(&mut self, operand: Operand, used_as: Description) {
        if !used_as.kinds.is_all()
            && let Some(ParameterUse { description, .. }) = self.use_of(operand)
        {
            description.kinds |= used_as.kinds;
            // `head` takes a list or a stream too, so any other use says more than it does.
            if let None | Some(ValueType::Pair) = description.value_type {
                description.value_type = used_as.value_type.or(description.value_type);
            }
        }
    }

    /// `None` unless the operand is a parameter of this file.
    pub(super) fn use_of(&mut self, operand: Operand) -> Option<&mut ParameterUse> {
        let subject = operand.subject.filter(|subject| subject.path == Path::WHOLE)?;
        let kind = self.call.module.scopes[subject.declaration].kind;
        if self.call.purpose != Purpose::FirstLook || kind != BindingKind::Parameter {
            return None;
        }
        Some(&mut self.notes.uses[subject.declaration.index()])
    }
}
