//! The six comparisons as data, so that one instruction serves them all without a branch.

use std::cmp::Ordering;

use syntax::BinaryOperator;

/// What comparing two values can find. Each has a bit of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Less = 1,
    Equal = 2,
    Greater = 4,
    /// Neither equal nor in any order, as NaN and 1 are, or two different pairs.
    Apart = 8,
}

impl From<Ordering> for Outcome {
    fn from(ordering: Ordering) -> Outcome {
        match ordering {
            Ordering::Less => Outcome::Less,
            Ordering::Equal => Outcome::Equal,
            Ordering::Greater => Outcome::Greater,
        }
    }
}

/// A comparison, as the set of outcomes for which it holds, and two flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation(u8);

const ALL_OUTCOMES: u8 = 15;
/// The relation asks only whether its operands are the same.
const IS_EQUALITY: u8 = 16;
/// The relation takes values of any type, and not just two numbers or two strings.
const TAKES_ANY_TYPE: u8 = 32;

impl Relation {
    pub(crate) fn of(operator: BinaryOperator, equality_takes_any_type: bool) -> Relation {
        use Outcome::{Apart, Equal, Greater, Less};
        let equality =
            if equality_takes_any_type { IS_EQUALITY | TAKES_ANY_TYPE } else { IS_EQUALITY };
        Relation(match operator {
            BinaryOperator::Less => Less as u8,
            BinaryOperator::LessOrEqual => Less as u8 | Equal as u8,
            BinaryOperator::Greater => Greater as u8,
            BinaryOperator::GreaterOrEqual => Greater as u8 | Equal as u8,
            BinaryOperator::Equal => equality | Equal as u8,
            BinaryOperator::NotEqual => equality | Less as u8 | Greater as u8 | Apart as u8,
            _ => unreachable!("`{}` is no comparison", operator.as_str()),
        })
    }

    pub(crate) fn holds_for(self, outcome: Outcome) -> bool {
        self.0 & outcome as u8 != 0
    }

    /// For `===` or `!==`, whether it holds, given whether the operands are the same.
    pub(crate) fn holds_if_same_is(self, are_same: bool) -> bool {
        self.holds_for(Outcome::Equal) == are_same
    }

    /// The relation that holds where this one does not.
    pub(crate) fn negated(self) -> Relation {
        Relation(self.0 ^ ALL_OUTCOMES)
    }

    /// The same relation, with its operands the other way round.
    pub(crate) fn mirrored(self) -> Relation {
        let is_lopsided = self.holds_for(Outcome::Less) != self.holds_for(Outcome::Greater);
        let both = Outcome::Less as u8 | Outcome::Greater as u8;
        if is_lopsided { Relation(self.0 ^ both) } else { self }
    }

    pub(crate) fn is_equality(self) -> bool {
        self.0 & IS_EQUALITY != 0
    }

    pub(crate) fn takes_any_type(self) -> bool {
        self.0 & TAKES_ANY_TYPE != 0
    }
}
