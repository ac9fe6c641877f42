//! What every part of the translation to the fast layer works with.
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
use crate::ids::FunctionId;
use crate::value::Value;

#[derive(Clone, Debug, Default)]
pub(super) struct FastLayer {
    /// It is padded to a power of two, so that a mask can stand in for a check of the bounds.
    pub(super) code: Vec<Fast>,
    /// Where the padding starts.
    pub(super) end: usize,
    /// By fast position, the plain position at which its stretch starts.
    pub(super) origins: Vec<u32>,
    /// By plain position, the fast position at which its stretch starts.
    pub(super) stretch_of: Vec<u32>,
    pub(super) bypasses: Vec<Bypass>,
}

impl FastLayer {
    /// The padding stays between a REPL's entries. To make it anew for each would be quadratic.
    fn push(&mut self, instruction: Fast) {
        if self.end == self.code.len() {
            self.code.resize((self.end + 1).next_power_of_two(), Fast::Leave);
        }
        self.code[self.end] = instruction;
        self.end += 1;
    }
}

/// The stretch that starts at `origin` may jump past a pause that the plain layer would come to.
/// Both are plain positions.
#[derive(Clone, Debug)]
pub(super) struct Bypass {
    pub(super) origin: u32,
    pub(super) passed: u32,
}

/// What there is to translate.
#[derive(Clone, Copy)]
pub(super) struct Plain<'a> {
    pub(super) code: &'a [Op],
    /// By position, how many slots are in use before the instruction.
    pub(super) heights: &'a [u32],
    pub(super) has_pause: &'a dyn Fn(u32) -> bool,
    pub(super) callee: &'a dyn Fn(FunctionId) -> Callee,
}

/// What a call needs to know of a function.
pub(super) struct Callee {
    pub(super) entry: u32,
    pub(super) exact_count: u32,
    pub(super) is_labelled: bool,
}

/// Where the value of a slot of the stash is to be had.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    In(Slot),
    Constant(Value),
    Outer { depth: u32, slot: u32 },
}

impl Operand {
    /// The number, if it is a constant one.
    pub(super) fn number(self) -> Option<f64> {
        match self {
            Operand::Constant(value) if value.is_number() => Some(value.float()),
            _ => None,
        }
    }

    /// The same, if it could be the index of an element.
    pub(super) fn index(self) -> Option<u32> {
        Value::computed(self.number()?).as_array_index()
    }
}

#[derive(Clone, Copy)]
struct Deferred {
    slot: Slot,
    operand: Operand,
}

pub(super) struct Translator<'a> {
    pub(super) plain: Plain<'a>,
    /// Each plain position that is reached other than from the instruction before.
    pub(super) targets: FxHashSet<u32>,
    /// The first plain instruction that has not been taken.
    pub(super) pc: u32,
    fast: &'a mut FastLayer,
    /// Where the present stretch starts.
    origin: u32,
    /// From the lowest slot up.
    deferred: Vec<Deferred>,
}

impl<'a> Translator<'a> {
    /// It starts at the first plain instruction that the fast layer lacks.
    pub(super) fn new(
        plain: Plain<'a>,
        targets: FxHashSet<u32>,
        fast: &'a mut FastLayer,
    ) -> Translator<'a> {
        let pc = fast.stretch_of.len() as u32;
        Translator { plain, targets, pc, fast, origin: pc, deferred: Vec::new() }
    }
}

// Operands, and looking ahead.
impl Translator<'_> {
    pub(super) fn defer(&mut self, slot: Slot, operand: Operand) {
        self.deferred.push(Deferred { slot, operand });
    }

    /// Takes the value of a slot of the stash, for an instruction that consumes it.
    pub(super) fn take(&mut self, slot: Slot) -> Operand {
        match self.deferred.iter().rposition(|deferred| deferred.slot == slot) {
            Some(index) => self.deferred.remove(index).operand,
            None => Operand::In(slot),
        }
    }

    /// A slot that has the operand's value. If it is in none yet, it is put in `spare`.
    pub(super) fn fetch(&mut self, operand: Operand, spare: Slot) -> Slot {
        if let Operand::In(slot) = operand {
            return slot;
        }
        self.put(operand, spare);
        spare
    }

    pub(super) fn read(&mut self, slot: Slot) -> Slot {
        let operand = self.take(slot);
        self.fetch(operand, slot)
    }

    pub(super) fn put(&mut self, operand: Operand, to: Slot) {
        self.emit(match operand {
            Operand::In(from) => Fast::Copy { to, from },
            Operand::Constant(value) => Fast::Constant { to, value },
            Operand::Outer { depth, slot } => Fast::Outer { to, depth, slot },
        });
    }

    /// Carries out all the pushes that have been deferred.
    pub(super) fn flush(&mut self) {
        for Deferred { slot, operand } in std::mem::take(&mut self.deferred) {
            self.put(operand, slot);
        }
    }

    /// The plain instruction so many after the next, unless a jump leads into the stretch there.
    pub(super) fn ahead(&self, distance: u32) -> Option<Op> {
        let pc = self.pc + distance;
        let can_join_stretch = pc == self.origin || !self.targets.contains(&pc);
        self.plain.code.get(pc as usize).copied().filter(|_| can_join_stretch)
    }

    /// Whether that instruction takes the top value, cannot fail, and pushes nothing.
    pub(super) fn is_statement_end(&self, distance: u32) -> bool {
        matches!(self.ahead(distance), Some(Op::Pop | Op::Keep))
    }
}

// Emitting, and ending stretches.
impl Translator<'_> {
    pub(super) fn emit(&mut self, instruction: Fast) {
        self.fast.push(instruction);
    }

    /// Emits an instruction whose result belongs in a slot of the stash. If the statement only
    /// assigns that result to a name on the stack, it goes straight there.
    pub(super) fn compute(&mut self, slot: Slot, instruction: impl FnOnce(Slot) -> Fast) {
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

    pub(super) fn unary(&mut self, top: Slot, instruction: impl FnOnce(Slot, Slot) -> Fast) {
        let from = self.read(top);
        self.compute(top, |to| instruction(to, from));
    }

    /// Emits an instruction that has an effect, or that may go on somewhere else.
    pub(super) fn act(&mut self, instruction: Fast) {
        self.flush();
        self.emit(instruction);
    }

    /// An assignment leaves its value in `slot`. That needs no copy if the statement ends here.
    pub(super) fn leave_assigned_value(&mut self, slot: Slot, from: Slot) {
        if self.is_statement_end(0) {
            self.defer(slot, Operand::In(from));
        } else if from != slot {
            self.emit(Fast::Copy { to: slot, from });
        }
    }

    pub(super) fn leave(&mut self) {
        self.deferred.clear();
        self.emit(Fast::Leave);
    }

    /// Notes that the present stretch does the work of a plain instruction outside it.
    pub(super) fn bypass(&mut self, passed: u32) {
        if (self.plain.has_pause)(passed) {
            self.fast.bypasses.push(Bypass { origin: self.origin, passed });
        }
    }

    pub(super) fn end_stretch_if_possible(&mut self) {
        let is_target = self.targets.contains(&self.pc);
        if is_target {
            self.flush();
        }
        let start = self.fast.origins.len();
        let is_empty = self.fast.end == start;
        if !self.deferred.is_empty() || is_empty && !is_target {
            return;
        }
        if is_empty && (self.origin..self.pc).any(self.plain.has_pause) {
            // This does nothing, but it gives the stretch a place where it can be trapped.
            self.emit(Fast::Copy { to: 0, from: 0 });
        }
        self.fast.origins.resize(self.fast.end, self.origin);
        self.fast.stretch_of.resize(self.pc as usize, start as u32);
        self.origin = self.pc;
    }
}
