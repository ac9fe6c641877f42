//! Conditions: what each of their two answers says about their operands.

use syntax::{BinaryOperator, Kind, LogicalOperator, NodeId, UnaryOperator};

use super::facts::Role;
use super::flow::{Flow, Narrowing};
use super::state::{Inference, Operand};
use super::value::AbstractValue;
use crate::description::Description;
use crate::kinds::{Kinds, Operation};
use crate::language::Chapter;
use crate::library::Builtin;

/// The kinds that have only one value.
const SINGLETONS: [Kinds; 4] = [Kinds::NULL, Kinds::UNDEFINED, Kinds::TRUE, Kinds::FALSE];

/// The two ways that lead on from a condition.
#[derive(Clone, Copy)]
pub(super) struct Ways {
    pub(super) if_true: Flow,
    pub(super) if_false: Flow,
}

/// An expression that has been evaluated as if it were a condition.
pub(super) struct Test {
    pub(super) operand: Operand,
    ways: Ways,
}

/// What a predicate such as `is_null` says of its argument.
#[derive(Clone, Copy)]
pub(super) struct KindTest {
    /// It is false for any other kind.
    possible: Kinds,
    /// It is true for every value of these kinds.
    certain: Kinds,
}

impl KindTest {
    pub(super) fn of(builtin: Builtin) -> Option<KindTest> {
        let kinds = match builtin {
            Builtin::IsNumber => Kinds::NUMBER,
            Builtin::IsString => Kinds::STRING,
            Builtin::IsBoolean => Kinds::BOOLEAN,
            Builtin::IsFunction => Kinds::FUNCTION,
            Builtin::IsUndefined => Kinds::UNDEFINED,
            Builtin::IsNull => Kinds::NULL,
            Builtin::IsPair => Kinds::PAIR,
            Builtin::IsArray => Kinds::ARRAY,
            Builtin::IsList | Builtin::IsStream => {
                return Some(KindTest { possible: Kinds::NULL_OR_PAIR, certain: Kinds::NULL });
            }
            _ => return None,
        };
        Some(KindTest { possible: kinds, certain: kinds })
    }

    /// For `=== other`.
    fn equal_to(other: Kinds) -> KindTest {
        let certain = if SINGLETONS.contains(&other) { other } else { Kinds::empty() };
        KindTest { possible: other, certain }
    }

    pub(super) fn answers_for(self, kinds: Kinds) -> Kinds {
        let mut answers = Kinds::empty();
        answers.set(Kinds::TRUE, kinds.intersects(self.possible));
        answers.set(Kinds::FALSE, !self.certain.contains(kinds));
        answers
    }
}

impl Ways {
    fn swapped(self) -> Ways {
        Ways { if_true: self.if_false, if_false: self.if_true }
    }
}

impl Inference<'_> {
    /// Evaluates the predicate of `owner`, which must give a boolean.
    pub(super) fn condition(&mut self, owner: NodeId, predicate: NodeId) -> Ways {
        let Test { operand, ways } = self.test(predicate);
        let before = self.call.flow;
        let is_boolean = Kinds::BOOLEAN.contains(self.known(operand.value).kinds);
        if !self.check_operand(owner, operand, Role::Condition) {
            // The mistake has been noted, and both ways are looked at as if there were none.
            return Ways { if_true: self.call.flow, if_false: self.call.flow };
        }
        if is_boolean || operand.subject.is_none() {
            return ways;
        }
        self.call.flow = before;
        let if_true = self.narrow(before, operand, Kinds::TRUE, owner, false);
        let if_false = self.narrow(before, operand, Kinds::FALSE, owner, false);
        Ways { if_true, if_false }
    }

    /// Afterwards, the present flow is what holds whatever the answer was.
    pub(super) fn test(&mut self, node: NodeId) -> Test {
        let module = self.call.module;
        let kind = &module.tree()[node];
        let test = if let &Kind::Unary { operator: UnaryOperator::Not, operand } = kind {
            let ways = syntax::recurse(|| self.condition(node, operand));
            self.answered(ways.swapped())
        } else if let &Kind::Logical { operator, left, right } = kind {
            syntax::recurse(|| self.logical(node, operator, [left, right]))
        } else if let &Kind::Binary { operator, left, right } = kind
            && Operation::of(operator) == Operation::Equality
            && module.language_at(node).chapter >= Chapter::Three
        {
            let ways = self.equality(node, [left, right]);
            self.answered(if operator == BinaryOperator::Equal { ways } else { ways.swapped() })
        } else if let Kind::Application { function, arguments } = kind
            && let [argument] = arguments[..]
            && !matches!(module.tree()[argument], Kind::Spread(_))
            && let Some(builtin) = module.builtin_of(*function)
            && builtin != Builtin::IsStream
            && let Some(kind_test) = KindTest::of(builtin)
        {
            let predicate = self.evaluate(*function);
            self.note_callee(predicate);
            let operand = self.evaluate(argument);
            self.note_test(operand, kind_test);
            let flow = self.call.flow;
            let ways = self.split(Ways { if_true: flow, if_false: flow }, operand, kind_test, node);
            self.answered(ways)
        } else {
            let operand = self.evaluate(node);
            let kinds = self.current(operand).kinds;
            let way = |answer: Kinds| {
                if kinds.contains(answer) { self.call.flow } else { Flow::UNREACHABLE }
            };
            Test { operand, ways: Ways { if_true: way(Kinds::TRUE), if_false: way(Kinds::FALSE) } }
        };
        Test { operand: Operand { node: Some(node), ..test.operand }, ..test }
    }

    fn answered(&mut self, ways: Ways) -> Test {
        let mut answers = Kinds::empty();
        answers.set(Kinds::TRUE, ways.if_true.is_reachable);
        answers.set(Kinds::FALSE, ways.if_false.is_reachable);
        self.call.flow = self.narrowings.join(ways.if_true, ways.if_false);
        Test { operand: AbstractValue::of(answers).into(), ways }
    }

    /// `a && b` is `a ? b : false`, and `a || b` is `a ? true : b`. So `b` need not be a boolean.
    fn logical(&mut self, node: NodeId, operator: LogicalOperator, operands: [NodeId; 2]) -> Test {
        let left = self.condition(node, operands[0]);
        let (goes_on, stops, answer) = match operator {
            LogicalOperator::And => (left.if_true, left.if_false, Kinds::FALSE),
            LogicalOperator::Or => (left.if_false, left.if_true, Kinds::TRUE),
        };
        self.call.flow = goes_on;
        let Test { operand: right, mut ways } = self.test(operands[1]);
        let mut value =
            if self.call.flow.is_reachable { self.passed_on(right) } else { AbstractValue::NEVER };
        if stops.is_reachable {
            value = self.values.join(value, AbstractValue::of(answer));
        }
        self.call.flow = self.narrowings.join(self.call.flow, stops);
        match operator {
            LogicalOperator::And => ways.if_false = self.narrowings.join(ways.if_false, stops),
            LogicalOperator::Or => ways.if_true = self.narrowings.join(ways.if_true, stops),
        }
        Test { operand: value.into(), ways }
    }

    /// From Source §3 on, `===` takes any two values.
    fn equality(&mut self, node: NodeId, operands: [NodeId; 2]) -> Ways {
        let [left, right] = operands.map(|operand| self.evaluate(operand));
        let mut ways = Ways { if_true: self.call.flow, if_false: self.call.flow };
        for (operand, other) in [(left, right), (right, left)] {
            let test = KindTest::equal_to(self.current(other).kinds);
            if test.possible == Kinds::NUMBER || test.possible == Kinds::STRING {
                self.note_use(operand, Description::of(test.possible));
            } else if !test.certain.is_empty() {
                self.note_test(operand, test);
            }
            ways = self.split(ways, operand, test, node);
        }
        ways
    }

    fn split(&mut self, ways: Ways, operand: Operand, test: KindTest, at: NodeId) -> Ways {
        Ways {
            if_true: self.narrow(ways.if_true, operand, test.possible, at, true),
            if_false: self.narrow(ways.if_false, operand, !test.certain, at, true),
        }
    }

    /// A way that goes on only if an operand is of some kinds.
    pub(super) fn narrow(
        &mut self,
        flow: Flow,
        operand: Operand,
        kinds: Kinds,
        at: NodeId,
        is_test: bool,
    ) -> Flow {
        let before = self.current(operand).kinds;
        let kinds = self.values.lasting(before & kinds);
        match operand.subject {
            _ if kinds.is_empty() => Flow::UNREACHABLE,
            Some(subject) if kinds != before && flow.is_reachable => {
                self.narrowings.add(flow, subject, Narrowing { kinds, at, is_test })
            }
            _ => flow,
        }
    }

    /// A test for `null` is how a list is used. Any other suggests that more kinds are meant.
    fn note_test(&mut self, operand: Operand, test: KindTest) {
        if test.possible == Kinds::NULL {
            self.note_use(operand, Description::of(Kinds::NULL));
        } else if let Some(used) = self.use_of(operand) {
            used.is_tested = true;
        }
    }
}
