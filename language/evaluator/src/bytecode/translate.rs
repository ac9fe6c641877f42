//! From the plain layer to the fast one.
//!
//! The translator *defers* a push of a name or a constant: it emits nothing, and notes what the slot
//! should hold. The instruction that consumes the slot then reads the name or the constant itself.
//! A stretch ends as soon as nothing is deferred, since the stack is then as the plain layer has it.
//!
//! A stretch may be abandoned half way and taken again in the plain layer, so one rule must hold:
//! **once a stretch has done something that a program can see, nothing in it may fail.** An
//! instruction with such an effect therefore goes through [`Translator::act`].

use rustc_hash::FxHashSet;

use super::fast::{Fast, Slot};
use super::op::Op;
use super::relation::Relation;
use crate::value::Value;

#[derive(Debug, Default)]
pub(super) struct FastLayer {
    pub(super) code: Vec<Fast>,
    /// By fast position, the plain position at which its stretch starts.
    pub(super) origins: Vec<u32>,
    /// By plain position, the fast position at which its stretch starts.
    pub(super) stretch_of: Vec<u32>,
}

/// Translates the plain instructions that the fast layer lacks. `targets` has each position that is
/// reached other than from the instruction before.
pub(super) fn translate(
    plain: &[Op],
    heights: &[u32],
    targets: &FxHashSet<u32>,
    has_pause: &dyn Fn(u32) -> bool,
    fast: &mut FastLayer,
) {
    let first_new = fast.code.len();
    let pc = fast.stretch_of.len() as u32;
    let mut translator = Translator { plain, targets, fast, pc, origin: pc, deferred: Vec::new() };
    while let Some(&op) = plain.get(translator.pc as usize) {
        let height = heights[translator.pc as usize];
        translator.pc += 1;
        if height + op.stack_effect().pushes <= Slot::MAX.into() {
            translator.instruction(op, height as Slot);
        } else {
            translator.leave();
        }
        translator.end_stretch_if_possible(has_pause);
    }
    for instruction in &mut fast.code[first_new..] {
        if let Some(target) = instruction.target_mut() {
            *target = fast.stretch_of[*target as usize];
        }
    }
}

/// Where the value of a slot of the stash is to be had.
#[derive(Clone, Copy)]
enum Operand {
    In(Slot),
    Constant(Value),
    Outer { depth: u32, slot: u32 },
}

#[derive(Clone, Copy)]
struct Deferred {
    slot: Slot,
    operand: Operand,
}

struct Translator<'a> {
    plain: &'a [Op],
    targets: &'a FxHashSet<u32>,
    fast: &'a mut FastLayer,
    /// The first plain instruction that has not been taken.
    pc: u32,
    /// Where the present stretch starts.
    origin: u32,
    /// From the lowest slot up.
    deferred: Vec<Deferred>,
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
                let from = self.read(top);
                self.act(Fast::Keep { from });
            }
            Op::SetLocal { slot } => {
                let operand = self.take(top);
                self.flush();
                self.put(operand, slot as Slot);
                self.leave_assigned_value(top, slot as Slot);
            }
            Op::SetOuter { depth, slot } => {
                let from = self.read(top);
                self.act(Fast::SetOuter { from, depth, slot });
                self.leave_assigned_value(top, from);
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
            Op::Renew { at, is_labelled } => self.act(Fast::Renew { at: at as Slot, is_labelled }),
            Op::RenewHeap { is_labelled } => self.act(Fast::RenewHeap { is_labelled }),

            Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder => {
                self.arithmetic(op, top);
            }
            Op::Compare { relation } => self.comparison(relation, top),
            Op::Negate => self.unary(top, |to, from| Fast::Negate { to, from }),
            Op::Not => self.unary(top, |to, from| Fast::Not { to, from }),

            Op::Jump { target } => self.act(Fast::Jump { target }),
            Op::Loop { target } => self.act(Fast::Loop { target }),
            Op::Branch { target } => self.branch(top, target),

            Op::Closure { function } => self.compute(free, |to| Fast::Closure { to, function }),
            Op::Call { count } => self.call(top - count as Slot, count as u8, None),
            Op::TailCall { count, from_hidden } => {
                self.call(top - count as Slot, count as u8, Some(from_hidden));
            }
            Op::Return => {
                let from = self.read(top);
                self.act(Fast::Return { from });
            }

            Op::Array { count } => {
                let first = free - count as Slot;
                self.flush();
                self.compute(first, |to| Fast::Array { to, first, count: count as u8 });
            }
            Op::Element => {
                let index = self.read(top);
                let array = self.read(top - 1);
                self.compute(top - 1, |to| Fast::Element { to, array, index });
            }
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
            Op::Math { function } => self.unary(top, |to, from| Fast::Math { to, from, function }),
            Op::Pair => {
                let tail = self.read(top);
                let head = self.read(top - 1);
                // A pair takes a serial number, which is an effect.
                self.flush();
                self.compute(top - 1, |to| Fast::Pair { to, head, tail });
            }
            Op::Part { part } => self.unary(top, |to, from| Fast::Part { to, from, part }),
            Op::IsPair => match self.take_branch() {
                Some(target) => self.test(top, |test| Fast::BranchPair { test, target }),
                None => self.unary(top, |to, from| Fast::IsPair { to, from }),
            },
            Op::IsNull => match self.take_branch() {
                Some(target) => self.test(top, |test| Fast::BranchNull { test, target }),
                None => self.unary(top, |to, from| Fast::IsNull { to, from }),
            },
            Op::Thunk => self.unary(top, |to, from| Fast::Thunk { to, from }),

            // The rest are too rare to be worth a fast instruction.
            _ => self.leave(),
        }
    }

    fn unary(&mut self, top: Slot, instruction: impl FnOnce(Slot, Slot) -> Fast) {
        let from = self.read(top);
        self.compute(top, |to| instruction(to, from));
    }

    fn arithmetic(&mut self, op: Op, top: Slot) {
        let right = self.take(top);
        let left = self.take(top - 1);
        if let Some(number) = number_in(right) {
            let other = self.fetch(left, top - 1);
            self.arithmetic_with_number(op, top - 1, other, number);
        } else if let (Some(number), Op::Add | Op::Multiply) = (number_in(left), op) {
            let other = self.fetch(right, top);
            self.arithmetic_with_number(op, top - 1, other, number);
        } else {
            let left = self.fetch(left, top - 1);
            let right = self.fetch(right, top);
            self.compute(top - 1, |to| match op {
                Op::Add => Fast::Add { to, left, right },
                Op::Subtract => Fast::Subtract { to, left, right },
                Op::Multiply => Fast::Multiply { to, left, right },
                Op::Divide => Fast::Divide { to, left, right },
                Op::Remainder => Fast::Remainder { to, left, right },
                _ => unreachable!("{op:?} is no arithmetic"),
            });
        }
    }

    fn arithmetic_with_number(&mut self, op: Op, result: Slot, left: Slot, right: f64) {
        self.compute(result, |to| match op {
            Op::Add => Fast::AddNumber { to, left, right },
            Op::Subtract => Fast::AddNumber { to, left, right: -right },
            Op::Multiply => Fast::MultiplyNumber { to, left, right },
            Op::Divide => Fast::DivideNumber { to, left, right },
            Op::Remainder => Fast::RemainderNumber { to, left, right },
            _ => unreachable!("{op:?} is no arithmetic"),
        });
    }

    fn comparison(&mut self, relation: Relation, top: Slot) {
        let right = self.take(top);
        let left = self.read(top - 1);
        match (self.take_branch(), right) {
            (Some(target), Operand::Constant(right)) => {
                self.act(Fast::BranchConstant { left, relation, right, target });
            }
            (Some(target), _) => {
                let right = self.fetch(right, top);
                self.act(Fast::BranchCompare { left, relation, right, target });
            }
            (None, _) => {
                let right = self.fetch(right, top);
                self.compute(top - 1, |to| Fast::Compare { to, left, relation, right });
            }
        }
    }

    fn branch(&mut self, top: Slot, target: u32) {
        match self.take(top) {
            Operand::Constant(Value::TRUE) => {}
            Operand::Constant(Value::FALSE) => self.act(Fast::Jump { target }),
            operand => {
                let test = self.fetch(operand, top);
                self.act(Fast::Branch { test, target });
            }
        }
    }

    fn test(&mut self, top: Slot, branch: impl FnOnce(Slot) -> Fast) {
        let test = self.read(top);
        self.act(branch(test));
    }

    /// For a tail call, `from_hidden` says whether hidden code makes it.
    fn call(&mut self, at: Slot, count: u8, from_hidden: Option<bool>) {
        let callee = match self.deferred.iter().position(|deferred| deferred.slot == at) {
            Some(index) => self.deferred.remove(index).operand,
            None => Operand::In(at),
        };
        let instruction = match (callee, from_hidden) {
            (Operand::Outer { depth, slot }, None) => Fast::CallOuter { depth, slot, at, count },
            (Operand::Outer { depth, slot }, Some(from_hidden)) => {
                Fast::TailCallOuter { depth, slot, at, count, from_hidden }
            }
            (_, None) => Fast::Call { function: self.fetch(callee, at), at, count },
            (_, Some(from_hidden)) => {
                Fast::TailCall { function: self.fetch(callee, at), at, count, from_hidden }
            }
        };
        self.act(instruction);
    }
}

// Operands, and looking ahead.
impl Translator<'_> {
    fn defer(&mut self, slot: Slot, operand: Operand) {
        self.deferred.push(Deferred { slot, operand });
    }

    /// Takes the top of the stash, which is at `slot`.
    fn take(&mut self, slot: Slot) -> Operand {
        match self.deferred.pop_if(|deferred| deferred.slot == slot) {
            Some(deferred) => deferred.operand,
            None => Operand::In(slot),
        }
    }

    /// A slot that has the operand's value. If it is in none yet, it is put in `spare`.
    fn fetch(&mut self, operand: Operand, spare: Slot) -> Slot {
        if let Operand::In(slot) = operand {
            return slot;
        }
        self.put(operand, spare);
        spare
    }

    fn read(&mut self, slot: Slot) -> Slot {
        let operand = self.take(slot);
        self.fetch(operand, slot)
    }

    fn put(&mut self, operand: Operand, to: Slot) {
        self.emit(match operand {
            Operand::In(from) => Fast::Copy { to, from },
            Operand::Constant(value) => Fast::Constant { to, value },
            Operand::Outer { depth, slot } => Fast::Outer { to, depth, slot },
        });
    }

    /// Carries out all the pushes that have been deferred.
    fn flush(&mut self) {
        for Deferred { slot, operand } in std::mem::take(&mut self.deferred) {
            self.put(operand, slot);
        }
    }

    /// The plain instruction so many after the next, unless a jump leads there.
    fn ahead(&self, distance: u32) -> Option<Op> {
        let pc = self.pc + distance;
        self.plain.get(pc as usize).copied().filter(|_| !self.targets.contains(&pc))
    }

    /// Whether that instruction takes the top value, cannot fail, and pushes nothing.
    fn is_statement_end(&self, distance: u32) -> bool {
        matches!(self.ahead(distance), Some(Op::Pop | Op::Keep))
    }

    /// If a branch comes next, this takes it and gives its target.
    fn take_branch(&mut self) -> Option<u32> {
        let Op::Branch { target } = self.ahead(0)? else { return None };
        self.pc += 1;
        Some(target)
    }
}

// Emitting, and ending stretches.
impl Translator<'_> {
    fn emit(&mut self, instruction: Fast) {
        self.fast.code.push(instruction);
    }

    /// Emits an instruction whose result belongs in a slot of the stash. If the statement only
    /// assigns that result to a name on the stack, it goes straight there.
    fn compute(&mut self, slot: Slot, instruction: impl FnOnce(Slot) -> Fast) {
        if let Some(Op::SetLocal { slot: name }) = self.ahead(0)
            && self.is_statement_end(1)
        {
            self.pc += 1;
            self.act(instruction(name as Slot));
            self.leave_assigned_value(slot, name as Slot);
        } else {
            self.emit(instruction(slot));
        }
    }

    /// Emits an instruction that has an effect, or that may go on somewhere else.
    fn act(&mut self, instruction: Fast) {
        self.flush();
        self.emit(instruction);
    }

    /// An assignment leaves its value in `slot`. That needs no copy if the statement ends here.
    fn leave_assigned_value(&mut self, slot: Slot, from: Slot) {
        if self.is_statement_end(0) {
            self.defer(slot, Operand::In(from));
        } else if from != slot {
            self.emit(Fast::Copy { to: slot, from });
        }
    }

    fn leave(&mut self) {
        self.deferred.clear();
        self.emit(Fast::Leave);
    }

    fn end_stretch_if_possible(&mut self, has_pause: &dyn Fn(u32) -> bool) {
        let is_target = self.targets.contains(&self.pc);
        if is_target {
            self.flush();
        }
        let start = self.fast.origins.len();
        let is_empty = self.fast.code.len() == start;
        if !self.deferred.is_empty() || is_empty && !is_target {
            return;
        }
        if is_empty && (self.origin..self.pc).any(has_pause) {
            self.emit(Fast::Nothing);
        }
        self.fast.origins.resize(self.fast.code.len(), self.origin);
        self.fast.stretch_of.resize(self.pc as usize, start as u32);
        self.origin = self.pc;
    }
}

fn number_in(operand: Operand) -> Option<f64> {
    match operand {
        Operand::Constant(value) if value.is_number() => Some(value.float()),
        _ => None,
    }
}
