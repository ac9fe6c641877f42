//! Tests and jumps in the fast layer.
//!
//! The plain layer makes a boolean of each test, since the stash shows it. `if (a < b && !c)` makes
//! four, and jumps from one branch to the next. The fast layer makes none. It follows each answer
//! through the plain code to where work is next done, and goes straight there.

use super::fast::{Fast, Slot};
use super::op::Op;
use super::relation::{Outcome, Relation};
use super::translator::{Operand, Translator};
use crate::value::{Value, tag};

/// How many instructions an answer is followed through, so that a long chain takes linear time.
const FARTHEST: usize = 16;

/// The two ways on from a test, as plain positions.
#[derive(Clone, Copy)]
struct Fork {
    /// The answer with which the branch does not jump.
    expected: bool,
    target: u32,
    /// Where the expected answer leads.
    onward: u32,
}

impl Translator<'_> {
    /// Translates a boolean that is on top of the stash, if all that comes of it is a branch.
    pub(super) fn take_boolean(&mut self, top: Slot) -> bool {
        if !matches!(self.ahead(0), Some(Op::Not | Op::Jump { .. } | Op::Branch { .. })) {
            return false;
        }
        let Some(fork @ Fork { expected, target, .. }) = self.take_fork() else { return false };
        match self.take(top) {
            Operand::Constant(value) if let Some(answer) = value.as_boolean() => {
                self.go_to(if answer == expected { fork.onward } else { target });
            }
            operand => {
                let test = self.fetch(operand, top);
                self.branch(Fast::Branch { test, expected, target }, fork);
            }
        }
        true
    }

    pub(super) fn jump(&mut self, target: u32) {
        let destination = self.destination(target);
        self.go_to(destination);
    }

    pub(super) fn is_pair(&mut self, top: Slot) {
        let test = self.read(top);
        match self.take_fork() {
            Some(fork @ Fork { expected, target, .. }) => {
                self.branch(Fast::BranchPair { test, expected, target }, fork);
            }
            None => self.compute(top, |to| Fast::IsPair { to, from: test }),
        }
    }

    pub(super) fn is(&mut self, value: Value, top: Slot) {
        let test = self.read(top);
        match self.take_fork() {
            Some(fork @ Fork { expected, target, .. }) => {
                self.branch(Fast::BranchIs { test, value, expected, target }, fork);
            }
            None => self.compute(top, |to| Fast::Is { to, from: test, value }),
        }
    }

    pub(super) fn comparison(&mut self, relation: Relation, top: Slot) {
        let right = self.take(top);
        let left = self.take(top - 1);
        let Some(fork) = self.take_fork() else {
            let left = self.fetch(left, top - 1);
            if let Operand::Constant(right) = right {
                self.compute(top - 1, |to| Fast::CompareConstant { to, left, relation, right });
            } else {
                let right = self.fetch(right, top);
                self.compute(top - 1, |to| Fast::Compare { to, left, relation, right });
            }
            return;
        };
        let relation = if fork.expected { relation } else { relation.negated() };
        if let Some(instruction) = with_outer(left, relation, right, fork.target) {
            return self.branch(instruction, fork);
        }
        let left = self.fetch(left, top - 1);
        let instruction = match right {
            Operand::Constant(right) => with_constant(left, relation, right, fork.target),
            _ => None,
        };
        let instruction = instruction
            .unwrap_or_else(|| with_slot(left, relation, self.fetch(right, top), fork.target));
        self.branch(instruction, fork);
    }

    fn branch(&mut self, instruction: Fast, fork: Fork) {
        self.act(instruction);
        self.go_to(fork.onward);
    }

    fn go_to(&mut self, target: u32) {
        if target != self.pc {
            self.act(Fast::Jump { target });
        }
    }
}

// Following an answer.
impl Translator<'_> {
    /// If the next instructions only branch on the top value, this takes them.
    fn take_fork(&mut self) -> Option<Fork> {
        let if_true = self.follow(self.pc, true)?;
        let if_false = self.follow(self.pc, false)?;
        let first = self.pc;
        while let Some(Op::Not) = self.ahead(0) {
            self.pc += 1;
        }
        if let Some(Op::Branch { .. } | Op::Jump { .. }) = self.ahead(0) {
            self.pc += 1;
        }
        self.bypass_way_to_branch(first);
        let if_true = self.destination(if_true);
        let if_false = self.destination(if_false);
        // If neither way is the next, the branch itself takes the nearer, which is a loop's body.
        let expected = if_true == self.pc || if_false != self.pc && if_false < if_true;
        Some(if expected {
            Fork { expected, target: if_false, onward: if_true }
        } else {
            Fork { expected, target: if_true, onward: if_false }
        })
    }

    /// Where a branch goes on, if the code from `pc` on only takes an answer to it.
    fn follow(&self, mut pc: u32, mut answer: bool) -> Option<u32> {
        for _ in 0..FARTHEST {
            match self.plain.code[pc as usize] {
                Op::Branch { target } => return Some(if answer { pc + 1 } else { target }),
                Op::Not => answer = !answer,
                Op::Jump { .. } | Op::Nothing => {}
                _ => return None,
            }
            pc = self.after(pc);
        }
        None
    }

    /// Where work is next done, from `pc` on. A stretch will start there.
    fn destination(&mut self, mut pc: u32) -> u32 {
        for _ in 0..FARTHEST {
            // To go past the next instruction would cost a jump.
            if pc == self.pc {
                return pc;
            }
            match self.plain.code[pc as usize] {
                Op::Jump { .. } | Op::Nothing => {
                    self.bypass(pc);
                    pc = self.after(pc);
                }
                Op::Push { value }
                    if let Some(answer) = value.as_boolean()
                        && let Some(next) = self.follow(pc + 1, answer) =>
                {
                    self.bypass_way_to_branch(pc);
                    pc = next;
                }
                _ => break,
            }
        }
        self.targets.insert(pc);
        pc
    }

    fn bypass_way_to_branch(&mut self, mut pc: u32) {
        loop {
            if pc >= self.pc {
                self.bypass(pc);
            }
            if let Op::Branch { .. } = self.plain.code[pc as usize] {
                return;
            }
            pc = self.after(pc);
        }
    }

    fn after(&self, pc: u32) -> u32 {
        if let Op::Jump { target } = self.plain.code[pc as usize] { target } else { pc + 1 }
    }
}

fn with_slot(left: Slot, relation: Relation, right: Slot, target: u32) -> Fast {
    if relation.is_equality() {
        Fast::BranchEqual { left, right, relation, target }
    } else if relation.holds_for(Outcome::Greater) {
        with_slot(right, relation.mirrored(), left, target)
    } else if relation.holds_for(Outcome::Equal) {
        Fast::BranchAtMost { left, right, relation, target }
    } else {
        Fast::BranchLess { left, right, relation, target }
    }
}

/// `None` unless the test is the likes of `i < 10`, for a name on the heap.
fn with_outer(left: Operand, relation: Relation, right: Operand, target: u32) -> Option<Fast> {
    let Operand::Outer { depth, slot } = left else { return None };
    let right = upper_bound(relation, right.number()?)?;
    let depth = depth.try_into().ok()?;
    Some(Fast::BranchOuterBelow { depth, slot: slot.try_into().ok()?, right, target })
}

/// The number to be below, if the relation is `<` or `<=`. No number lies between one and the next,
/// so `x <= 3` is `x < 3.0000000000000004`.
fn upper_bound(relation: Relation, number: f64) -> Option<f64> {
    let is_bound =
        !relation.is_equality() && relation.holds_for(Outcome::Less) && number.is_finite();
    is_bound.then(|| if relation.holds_for(Outcome::Equal) { number.next_up() } else { number })
}

/// `None` if there is no instruction for such a constant.
fn with_constant(left: Slot, relation: Relation, right: Value, target: u32) -> Option<Fast> {
    let allows_equal = relation.holds_for(Outcome::Equal);
    let number = right.float();
    if let Some(right) = upper_bound(relation, number) {
        return Some(Fast::BranchBelow { left, right, target });
    }
    if !relation.is_equality() {
        let right = if allows_equal { number.next_down() } else { number };
        return number.is_finite().then_some(Fast::BranchAbove { left, right, target });
    }
    match right.tag() {
        _ if right.is_number() => Some(Fast::BranchNumber { left, right, relation, target }),
        tag::LITERAL => Some(Fast::BranchLiteral { left, right, relation, target }),
        tag::SPECIAL if relation.takes_any_type() => {
            Some(Fast::BranchIs { test: left, value: right, expected: allows_equal, target })
        }
        _ => None,
    }
}
