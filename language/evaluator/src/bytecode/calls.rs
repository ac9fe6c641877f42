//! Calls and returns in the fast layer.

use super::fast::{Fast, NAMED_ARGUMENTS, Slot};
use super::op::Known;
use super::translator::{Callee, Operand, Translator};

/// What a call of a known function names. See [`Fast::CallKnown`].
struct Direct {
    depth: u8,
    slot: Option<u16>,
    is_labelled: bool,
    target: u32,
}

impl Translator<'_> {
    /// The function is `at` a slot, and its arguments follow.
    pub(super) fn call(&mut self, at: Slot, count: u8, known: Option<Known>) {
        let callee = self.take(at);
        let instruction = match (self.direct(callee, known, count), callee) {
            (Some(Direct { depth, slot, is_labelled, target }), _) => {
                Fast::CallKnown { depth, slot, at, is_labelled, target }
            }
            (None, Operand::Outer { depth, slot }) => Fast::CallOuter { depth, slot, at, count },
            (None, _) => Fast::Call { function: self.fetch(callee, at), at, count },
        };
        self.act(instruction);
    }

    /// A known function is of the caller's own unit, so it always takes the caller's place.
    pub(super) fn tail_call(
        &mut self,
        at: Slot,
        count: u8,
        known: Option<Known>,
        from_hidden: bool,
    ) {
        let callee = self.take(at);
        let known = known.filter(|_| usize::from(count) <= NAMED_ARGUMENTS);
        let instruction = match (self.direct(callee, known, count), callee) {
            (Some(Direct { depth, slot, is_labelled, target }), _) => {
                let mut arguments = [0; NAMED_ARGUMENTS];
                for index in 0..count {
                    arguments[usize::from(index)] = self.read(at + 1 + index);
                }
                Fast::TailCallKnown { depth, slot, arguments, is_labelled, target }
            }
            (None, Operand::Outer { depth, slot }) => {
                Fast::TailCallOuter { depth, slot, at, count, from_hidden }
            }
            (None, _) => {
                Fast::TailCall { function: self.fetch(callee, at), at, count, from_hidden }
            }
        };
        self.act(instruction);
    }

    /// `None` unless the function is known, and has just so many parameters.
    fn direct(&self, callee: Operand, known: Option<Known>, count: u8) -> Option<Direct> {
        let Known { function, depth, is_assigned } = known?;
        let Callee { entry, exact_count, is_labelled } = (self.plain.callee)(function);
        let slot = match callee {
            Operand::Outer { slot, .. } if !is_assigned => Some(u16::try_from(slot).ok()?),
            _ => None,
        };
        let direct = Direct { depth, slot, is_labelled, target: entry };
        (exact_count == u32::from(count)).then_some(direct)
    }

    pub(super) fn give_back(&mut self, top: Slot) {
        let instruction = match self.take(top) {
            Operand::Constant(value) => Fast::ReturnConstant { value },
            operand => Fast::Return { from: self.fetch(operand, top) },
        };
        self.act(instruction);
    }
}
