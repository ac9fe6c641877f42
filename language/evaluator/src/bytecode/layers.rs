//! The two layers of code: one that can be stepped through, and one that is quick.
//!
//! A debugger needs small instructions, so that it can stop between any two components. Speed needs
//! large ones, since much of the time goes into getting from one instruction to the next. So the
//! code is kept twice. The *plain* layer is what the compiler wrote. It is cut into *stretches*, and
//! the *fast* layer does the work of each stretch in fewer instructions. This is `f(n - 1)`:
//!
//! ```text
//! plain       fast
//! Outer f   ┐
//! Local n   │ AddNumber   slot 3 = n + -1
//! Push 1    │ CallKnown   f, with its argument in slot 3
//! Subtract  │
//! Call 1    ┘
//! ```
//!
//! At the start of a stretch the state is the same in both layers, so there the machine can change
//! from one to the other. A stretch is done whole or not at all. If a fast instruction meets anything
//! uncommon, the machine goes back to the start of the stretch, and takes it again in plain steps.
//! Every error is thus raised by a plain instruction, and only the plain layer says what Source means.
//!
//! A *trap* is a position where the machine stops, which is how a breakpoint is noticed. The stretch
//! around a trap is closed by putting [`Fast::Leave`] at its start, and so is any that jumps past
//! it on the plain layer's behalf. So a breakpoint costs nothing until it is nearly reached.

use rustc_hash::FxHashSet;

use super::fast::Fast;
use super::op::Op;
use super::translate::translate;
use super::translator::{Callee, FastLayer, Plain};
use crate::ids::FunctionId;

#[derive(Clone, Debug, Default)]
pub(crate) struct Layers {
    plain: Vec<Op>,
    /// By position, how many slots the running call has in use before the instruction.
    heights: Vec<u32>,
    /// By position, whether the instruction is one of a hidden unit.
    is_hidden: Vec<bool>,
    fast: FastLayer,
    /// Positions, in order.
    traps: Vec<u32>,
    /// Whether any place is watched, so that each assignment must be executed by itself.
    is_watching: bool,
    closed: Vec<Closed>,
}

/// A stretch that is left to the plain layer for now.
#[derive(Clone, Debug)]
struct Closed {
    start: u32,
    /// The instruction that `Leave` has replaced.
    original: Fast,
}

impl Layers {
    pub(crate) fn plain(&self, pc: u32) -> Op {
        self.plain[pc as usize]
    }

    pub(crate) fn height(&self, pc: u32) -> u32 {
        self.heights[pc as usize]
    }

    pub(crate) fn is_hidden(&self, pc: u32) -> bool {
        self.is_hidden[pc as usize]
    }

    /// How many fast instructions there are, without the padding.
    #[cfg(test)]
    pub(crate) fn fast_end(&self) -> usize {
        self.fast.end
    }

    pub(crate) fn fast(&self) -> &[Fast] {
        &self.fast.code
    }

    /// The position in the fast layer, if a stretch starts at this plain one.
    pub(crate) fn way_in(&self, pc: u32) -> Option<u32> {
        let start = self.fast.stretch_of[pc as usize];
        (self.way_out(start) == pc).then_some(start)
    }

    /// The plain position at which the stretch of a fast instruction starts.
    pub(crate) fn way_out(&self, position: u32) -> u32 {
        self.fast.origins[position as usize]
    }

    pub(crate) fn is_trap(&self, pc: u32) -> bool {
        self.traps.binary_search(&pc).is_ok()
    }

    /// The position of the next instruction to be pushed.
    pub(crate) fn end(&self) -> u32 {
        self.plain.len() as u32
    }

    /// Adds a plain instruction. It cannot be run until it has been translated.
    pub(crate) fn push(&mut self, op: Op, height: u32, is_hidden: bool) {
        self.plain.push(op);
        self.heights.push(height);
        self.is_hidden.push(is_hidden);
    }

    /// Fills in where a jump goes, once that is known.
    pub(crate) fn set_target(&mut self, jump: u32, destination: u32) {
        match &mut self.plain[jump as usize] {
            Op::Jump { target } | Op::Branch { target } => *target = destination,
            other => unreachable!("{other:?} is no jump forwards"),
        }
    }

    /// Brings the fast layer up to the end of the plain one.
    pub(super) fn translate_new(
        &mut self,
        entries: impl Iterator<Item = u32>,
        has_pause: &dyn Fn(u32) -> bool,
        callee: &dyn Fn(FunctionId) -> Callee,
    ) {
        let mut targets: FxHashSet<u32> = entries.collect();
        for op in &self.plain[self.fast.stretch_of.len()..] {
            if let Op::Jump { target } | Op::Loop { target } | Op::Branch { target } = *op {
                targets.insert(target);
            }
        }
        let plain = Plain { code: &self.plain, heights: &self.heights, has_pause, callee };
        translate(plain, targets, &mut self.fast);
    }

    pub(crate) fn set_traps(&mut self, mut traps: Vec<u32>) {
        traps.sort_unstable();
        self.traps = traps;
        self.close_stretches();
    }

    pub(crate) fn set_watching(&mut self, is_watching: bool) {
        if self.is_watching != is_watching {
            self.is_watching = is_watching;
            self.close_stretches();
        }
    }

    fn close_stretches(&mut self) {
        // A stretch may have been closed twice, and only the first time found its own instruction.
        for Closed { start, original } in self.closed.drain(..).rev() {
            self.fast.code[start as usize] = original;
        }
        let mut positions = self.traps.clone();
        if self.is_watching {
            // Hidden code assigns only names of its own, so it may go on at full speed.
            let may_write = |&pc: &u32| self.plain(pc).may_write() && !self.is_hidden(pc);
            positions.extend((0..self.end()).filter(may_write));
        }
        let bypasses = self.fast.bypasses.iter().filter(|bypass| self.is_trap(bypass.passed));
        positions.extend(bypasses.map(|bypass| bypass.origin));
        for pc in positions {
            let start = self.fast.stretch_of[pc as usize];
            let original = std::mem::replace(&mut self.fast.code[start as usize], Fast::Leave);
            self.closed.push(Closed { start, original });
        }
    }
}
