//! Arithmetic in the fast layer.

use std::num::NonZeroU32;

use super::fast::{Fast, Slot};
use super::op::Op;
use super::translator::{Operand, Translator};
use crate::value::{Value, natural};

impl Translator<'_> {
    pub(super) fn negation(&mut self, top: Slot) {
        let operand = self.take(top);
        if let Some(number) = operand.number() {
            return self.defer(top, Operand::Constant(Value::computed(-number)));
        }
        let from = self.fetch(operand, top);
        self.compute(top, |to| Fast::Negate { to, from });
    }

    pub(super) fn arithmetic(&mut self, op: Op, top: Slot) {
        let result = top - 1;
        let right = self.take(top);
        let left = self.take(result);
        if self.take_increase(op, left, right, top) {
            return;
        }
        match (op, left.number(), right.number()) {
            (Op::Remainder, ..) if let Some(right) = right.index().and_then(NonZeroU32::new) => {
                let left = self.fetch(left, result);
                self.compute(result, |to| Fast::RemainderWhole { to, left, right });
            }
            (Op::Add | Op::Subtract | Op::Multiply | Op::Divide, _, Some(number)) => {
                let other = self.fetch(left, result);
                self.with_number(op, result, other, number);
            }
            (Op::Add | Op::Multiply, Some(number), _) => {
                let other = self.fetch(right, top);
                self.with_number(op, result, other, number);
            }
            (Op::Subtract, Some(left), _) => {
                let right = self.fetch(right, top);
                self.compute(result, |to| Fast::SubtractFromNumber { to, left, right });
            }
            _ => {
                let left = self.fetch(left, result);
                let right = self.fetch(right, top);
                self.with_slots(op, result, left, right);
            }
        }
    }

    /// If the statement only adds to a name on the heap, this translates the rest of it.
    fn take_increase(&mut self, op: Op, left: Operand, right: Operand, top: Slot) -> bool {
        let Some(Op::SetOuter { depth, slot }) = self.ahead(0) else { return false };
        if left != (Operand::Outer { depth, slot }) || !self.is_statement_end(1) {
            return false;
        }
        let Ok(depth) = u16::try_from(depth) else { return false };
        let is_kept = matches!(self.ahead(1), Some(Op::Keep));
        let step = match (op, right.number()) {
            (Op::Add, Some(number)) => number,
            (Op::Subtract, Some(number)) => -number,
            (Op::Add, None) => {
                let right = self.fetch(right, top);
                self.pc += 2;
                self.act(Fast::AddToOuter { right, depth, slot, is_kept });
                return true;
            }
            _ => return false,
        };
        self.pc += 2;
        if let Some(Op::Loop { target }) = self.ahead(0)
            && let Ok(depth) = u8::try_from(depth)
            && let Ok(slot) = u8::try_from(slot)
        {
            self.pc += 1;
            self.act(Fast::NextRoundOfOuter { depth, slot, is_kept, step, target });
        } else {
            self.act(Fast::AddNumberToOuter { right: step, depth, slot, is_kept });
        }
        true
    }

    fn with_number(&mut self, op: Op, result: Slot, left: Slot, right: f64) {
        self.compute(result, |to| match op {
            Op::Add => Fast::AddNumber { to, left, right },
            Op::Subtract => Fast::AddNumber { to, left, right: -right },
            Op::Multiply => Fast::MultiplyNumber { to, left, right },
            Op::Divide if let Some(right) = exact_reciprocal(right) => {
                Fast::MultiplyNumber { to, left, right }
            }
            Op::Divide => Fast::DivideNumber { to, left, right },
            _ => unreachable!("{op:?} has no instruction for a number"),
        });
    }

    fn with_slots(&mut self, op: Op, result: Slot, left: Slot, right: Slot) {
        if matches!(op, Op::Multiply) && self.take_sum(result, [left, right]) {
            return;
        }
        self.compute(result, |to| match op {
            Op::Add => Fast::Add { to, left, right },
            Op::Subtract => Fast::Subtract { to, left, right },
            Op::Multiply => Fast::Multiply { to, left, right },
            Op::Divide => Fast::Divide { to, left, right },
            Op::Remainder => Fast::Remainder { to, left, right },
            _ => unreachable!("{op:?} is no arithmetic"),
        });
    }

    /// If the `product` is only added or subtracted, this translates both operations as one.
    fn take_sum(&mut self, product: Slot, factors: [Slot; 2]) -> bool {
        match (self.ahead(0), self.ahead(1)) {
            (Some(Op::Add), _) => {
                self.pc += 1;
                let left = self.read(product - 1);
                self.compute(product - 1, |to| Fast::AddProduct { to, left, factors });
            }
            (Some(Op::Subtract), _) => {
                self.pc += 1;
                let left = self.read(product - 1);
                self.compute(product - 1, |to| Fast::SubtractProduct { to, left, factors });
            }
            (Some(Op::Local { slot }), Some(Op::Add)) => {
                self.pc += 2;
                self.compute(product, |to| Fast::AddProduct { to, left: slot as Slot, factors });
            }
            _ => return false,
        }
        true
    }

    /// The frame of a `for` loop is renewed `at` a slot, and the loop's variable is in the next.
    pub(super) fn renewal(&mut self, at: Slot, is_labelled: bool) {
        match self.step_of(u32::from(at) + 1) {
            Some(step) if let Some(Op::Loop { target }) = self.ahead(5) => {
                self.pc += 6;
                self.act(Fast::NextRound { at, is_labelled, step, target });
            }
            _ => self.act(Fast::Renew { at, is_labelled }),
        }
    }

    /// If the next five instructions are the likes of `i = i + 1`, the number that is added.
    fn step_of(&self, variable: u32) -> Option<f64> {
        let next = [self.ahead(0)?, self.ahead(1)?, self.ahead(2)?, self.ahead(3)?, self.ahead(4)?];
        let [Op::Local { slot: read }, Op::Push { value }, op, Op::SetLocal { slot }, Op::Pop] =
            next
        else {
            return None;
        };
        let number = Operand::Constant(value).number()?;
        match op {
            _ if read != variable || slot != variable => None,
            Op::Add => Some(number),
            Op::Subtract => Some(-number),
            _ => None,
        }
    }
}

/// Multiplying is quicker than dividing. Only the reciprocal of a power of two needs no rounding, so
/// only then do the two give the same digits.
fn exact_reciprocal(divisor: f64) -> Option<f64> {
    let is_power_of_two = natural(divisor).is_some_and(u64::is_power_of_two);
    is_power_of_two.then(|| 1.0 / divisor)
}
