//! From the plain layer to the fast one, an instruction at a time.
//!
//! `translator.rs` has the rules that all of it keeps. `arithmetic.rs`, `branches.rs` and `calls.rs` choose
//! among the fast instructions of their kinds.

use rustc_hash::FxHashSet;

use super::fast::{Fast, Slot};
use super::op::Op;
use super::translator::{FastLayer, Operand, Plain, Translator};

/// Translates the plain instructions that the fast layer lacks. `targets` has each position that is
/// reached other than from the instruction before.
pub(super) fn translate(plain: Plain<'_>, targets: FxHashSet<u32>, fast: &mut FastLayer) {
    let first_new = fast.end;
    let mut translator = Translator::new(plain, targets, fast);
    while let Some(&op) = plain.code.get(translator.pc as usize) {
        let height = plain.heights[translator.pc as usize];
        if height + op.stack_effect().pushes > Slot::MAX.into() {
            translator.pc += 1;
            translator.leave();
        } else if !translator.take_boolean(height as Slot - 1) {
            translator.pc += 1;
            translator.instruction(op, height as Slot);
        }
        translator.end_stretch_if_possible();
    }
    for instruction in &mut fast.code[first_new..fast.end] {
        if let Some(target) = instruction.target_mut() {
            *target = fast.stretch_of[*target as usize];
        }
    }
}

impl Translator<'_> {
    /// `free` is the first slot that is not in use before the instruction.
    fn instruction(&mut self, op: Op, free: Slot) {
        let top = free - 1;
        match op {
            Op::Push { value } => self.defer(free, Operand::Constant(value)),
            Op::Local { slot } => self.defer(free, Operand::In(slot as Slot)),
            Op::Outer { depth, slot } => self.defer(free, Operand::Outer { depth, slot }),
            Op::Pop => {
                // Reading a name on the heap can fail, so it is done though its value is not wanted.
                if let operand @ Operand::Outer { .. } = self.take(top) {
                    self.put(operand, top);
                }
            }
            Op::Nothing | Op::LeaveBlock { .. } => {}
            Op::Keep => {
                let instruction = match self.take(top) {
                    Operand::Constant(value) => Fast::KeepConstant { value },
                    operand => Fast::Keep { from: self.fetch(operand, top) },
                };
                self.act(instruction);
            }
            Op::SetLocal { slot } => {
                let operand = self.take(top);
                self.flush();
                self.put(operand, slot as Slot);
                self.leave_assigned_value(top, slot as Slot);
            }
            Op::SetOuter { depth, slot } => {
                let from = self.read(top);
                let is_kept = matches!(self.ahead(0), Some(Op::Keep));
                self.act(Fast::SetOuter { from, depth, slot, is_kept });
                if is_kept {
                    self.pc += 1;
                } else {
                    self.leave_assigned_value(top, from);
                }
            }
            Op::Initialise { slot } => {
                let from = self.read(top);
                self.act(Fast::Initialise { from, slot });
                self.leave_assigned_value(top, from);
            }
            Op::Foreign { unit, depth, slot } => {
                self.compute(free, |to| Fast::Foreign { to, unit, depth, slot });
            }

            Op::EnterBlock { size, is_labelled } => {
                self.act(Fast::EnterBlock { at: free, size: size as u8, is_labelled });
            }
            Op::EnterHeapBlock { layout, size, is_labelled } => {
                self.act(Fast::EnterHeapBlock { layout, size, is_labelled });
            }
            Op::LeaveHeapBlock => self.act(Fast::LeaveHeapBlock),
            Op::CaptureParameters { layout, size } => {
                self.act(Fast::CaptureParameters { layout, size: size as u8 });
            }
            Op::Renew { at, is_labelled } => self.renewal(at as Slot, is_labelled),
            Op::RenewHeap { is_labelled } => self.act(Fast::RenewHeap { is_labelled }),

            Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder => {
                self.arithmetic(op, top);
            }
            Op::Compare { relation } => self.comparison(relation, top),
            Op::Negate => self.negation(top),
            Op::Not => self.unary(top, |to, from| Fast::Not { to, from }),

            Op::Jump { target } => self.jump(target),
            Op::Loop { target } => self.act(Fast::Loop { target }),
            Op::Branch { .. } => unreachable!("a branch is taken with its boolean"),

            Op::Closure { function } => self.compute(free, |to| Fast::Closure { to, function }),
            Op::Call { count, known } => self.call(top - count as Slot, count as u8, known),
            Op::TailCall { count, known, from_hidden } => {
                self.tail_call(top - count as Slot, count as u8, known, from_hidden);
            }
            Op::Spread { copies } => {
                let from = self.read(top);
                // A copy takes a serial number, which is an effect.
                self.act(Fast::Spread { to: top, from, copies });
            }
            Op::CallSpread { count, spreads: Some(spreads), is_tail, from_hidden } => {
                let count = count as u8;
                self.act(Fast::CallSpread {
                    at: top - count,
                    count,
                    spreads,
                    is_tail,
                    from_hidden,
                });
            }
            Op::NoteTailCall { pause } => self.act(Fast::NoteTailCall { pause }),
            Op::ForgetTailCalls => self.act(Fast::ForgetTailCalls),
            Op::Return => self.give_back(top),

            Op::Array { count } => {
                let first = free - count as Slot;
                self.flush();
                self.compute(first, |to| Fast::Array { to, first, count: count as u8 });
            }
            Op::Element => self.element(top),
            Op::SetElement => {
                let from = self.read(top);
                let index = self.read(top - 1);
                let array = self.read(top - 2);
                self.act(Fast::SetElement { array, index, from });
                self.leave_assigned_value(top - 2, from);
            }

            Op::Primitive { primitive, count } => {
                let first = free - count as Slot;
                self.act(Fast::Primitive { primitive, first, count: count as u8 });
            }
            Op::PrimitiveShortcut { count, has_effect, shortcut, .. } => {
                let last = self.read(top);
                let first = if count == 2 { self.read(top - 1) } else { last };
                if has_effect {
                    self.flush();
                }
                let arguments = [first, last];
                self.compute(free - count, |to| Fast::PrimitiveShortcut {
                    to,
                    arguments,
                    shortcut,
                });
            }
            Op::Math { function } => self.unary(top, |to, from| Fast::Math { to, from, function }),
            Op::Pair => {
                let tail = self.read(top);
                let head = self.read(top - 1);
                // A pair takes a serial number, which is an effect.
                self.flush();
                self.compute(top - 1, |to| Fast::Pair { to, head, tail });
            }
            Op::List { count } => {
                let first = free - count as Slot;
                self.flush();
                self.compute(first, |to| Fast::List { to, first, count: count as u8 });
            }
            Op::Part { part: first } if let Some(Op::Part { part: second }) = self.ahead(0) => {
                self.pc += 1;
                self.unary(top, |to, from| Fast::PartOfPart { to, from, first, second });
            }
            Op::Part { part } => self.unary(top, |to, from| Fast::Part { to, from, part }),
            Op::IsPair => self.is_pair(top),
            Op::Is { value } => self.is(value, top),
            Op::Thunk => self.unary(top, |to, from| Fast::Thunk { to, from }),

            // The rest are too rare to be worth a fast instruction.
            _ => self.leave(),
        }
    }

    fn element(&mut self, top: Slot) {
        let result = top - 1;
        let index = self.take(top);
        let array = self.take(result);
        if let Operand::Outer { depth, slot } = array {
            let index = self.fetch(index, top);
            return self.compute(result, |to| Fast::ElementOfOuter { to, depth, slot, index });
        }
        let array = self.fetch(array, result);
        if let Some(index) = index.index() {
            self.compute(result, |to| Fast::ElementAt { to, array, index });
        } else {
            let index = self.fetch(index, top);
            self.compute(result, |to| Fast::Element { to, array, index });
        }
    }
}
