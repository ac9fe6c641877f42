//! The fast code: at each position, one instruction that does the work of the next few.
//!
//! It has the same positions as the plain code, so the machine can change between the two at any
//! time. A fused instruction handles only the common case and otherwise leaves the work to the
//! plain ones. A breakpoint is a trap in the fast code, and costs nothing until it is reached.

use std::ops::Range;

use crate::code::{Code, Op};
use crate::value::Value;

/// The most instructions that one fused instruction stands for.
const WIDEST: usize = 5;

impl Code {
    /// Brings the fast code up to the end of the plain code.
    pub(crate) fn fuse_new(&mut self) {
        let new = self.fast.len()..self.ops.len();
        self.fast.resize(self.ops.len(), Op::Nothing);
        self.fuse(new);
    }

    pub(crate) fn set_traps(&mut self, mut traps: Vec<u32>) {
        traps.sort_unstable();
        traps.dedup();
        let old = std::mem::replace(&mut self.traps, traps);
        for pc in old.into_iter().chain(self.traps.clone()).map(|pc| pc as usize) {
            self.fuse(pc.saturating_sub(WIDEST)..pc + 1);
        }
    }

    pub(crate) fn set_watching(&mut self, watching: bool) {
        if std::mem::replace(&mut self.watching, watching) != watching {
            self.fuse(self.library_end as usize..self.ops.len());
        }
    }

    fn fuse(&mut self, range: Range<usize>) {
        for pc in range {
            let next_trap =
                self.traps[self.traps.partition_point(|&trap| (trap as usize) < pc)..].first();
            let end = next_trap.map_or(self.ops.len(), |&trap| trap as usize).min(pc + WIDEST);
            let window = &self.ops[pc..end];
            let watched = self.watching && pc >= self.library_end as usize;
            self.fast[pc] = match window.iter().position(|op| watched && may_write(op)) {
                _ if window.is_empty() => Op::Trap,
                Some(0) => Op::Watched,
                Some(write) => fused(&window[..write], pc),
                None => fused(window, pc),
            };
        }
    }
}

fn may_write(op: &Op) -> bool {
    matches!(
        op,
        Op::SetLocal(_)
            | Op::SetOuter { .. }
            | Op::Initialise(_)
            | Op::SetElement
            | Op::Primitive { .. }
    )
}

/// The machine knows how many positions each of these covers.
fn fused(window: &[Op], pc: usize) -> Op {
    use Op::*;
    match *window {
        [Local(slot), Push(step), sign @ (Add | Subtract), SetLocal(same), Pop]
            if slot == same && step.is_number() =>
        {
            Increment(slot, signed(sign, step))
        }
        [Local(left), Push(right), Compare(relation), Branch(target), ..]
            if left <= u16::MAX.into() =>
        {
            BranchLocalConstant { left: left as u16, relation, right, target }
        }
        [Local(left), Local(right), Compare(relation), Branch(target), ..] => {
            BranchLocals { left, relation, right, target }
        }
        [Local(slot), Push(step), sign @ (Add | Subtract), ..] if step.is_number() => {
            LocalPlus(slot, signed(sign, step))
        }
        [Local(slot), IsNull, Branch(target), ..] => BranchNull { slot, target },
        [Local(slot), IsPair, Branch(target), ..] => BranchPair { slot, target },
        [Local(slot), Part(part), ..] => LocalPart(slot, part),
        [Local(slot), Element, ..] => LocalElement(slot),
        [Local(slot), Return, ..] => ReturnLocal(slot),
        // The second is better off with what follows it.
        [first @ Local(_), Local(_), Part(_) | Element | Push(_), ..] => first,
        [Local(first), Local(second), ..] => Locals(first, second),
        [Push(right), Compare(relation), Branch(target), ..] => {
            BranchConstant { relation, right, target }
        }
        [Push(Value::TRUE), Branch(_), ..] => Jump(pc as u32 + 2),
        [Push(Value::FALSE), Branch(target), ..] => Jump(target),
        [Push(step), sign @ (Add | Subtract), ..] if step.is_number() => {
            AddConstant(signed(sign, step))
        }
        [Push(factor), Multiply, ..] => MultiplyConstant(factor.float()),
        [Push(divisor), Remainder, ..] => RemainderConstant(divisor.float()),
        [Compare(relation), Branch(target), ..] => BranchCompare { relation, target },
        [SetLocal(slot), Pop, ..] => StoreLocal(slot),
        [SetOuter { depth, slot }, Pop, ..] => StoreOuter { depth, slot },
        _ => window[0],
    }
}

/// `x - y` is exactly `x + -y`.
fn signed(sign: Op, step: Value) -> f64 {
    if let Op::Subtract = sign { -step.float() } else { step.float() }
}
