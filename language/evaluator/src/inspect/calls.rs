//! The calls that have not returned.
//!
//! A call is known by its *depth*: the program is at depth 0, and the running call is the deepest.

use std::ops::Range;

use syntax::Kind;

use crate::bytecode::{Bytecode, Function, Role};
use crate::ids::PauseId;
use crate::print::lambda_title;
use crate::state::State;
use crate::value::Value;

/// One call that has not returned, or at depth 0 the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Activation {
    pub depth: usize,
    /// Where it is. A caller waits at the pause after its call.
    pub pause: PauseId,
}

#[derive(Clone, Copy)]
pub struct Calls<'a> {
    pub(crate) bytecode: &'a Bytecode,
    pub(crate) state: &'a State,
    pub(crate) shows_hidden: bool,
}

impl<'a> Calls<'a> {
    /// That of the running call, which is also how many calls are pending.
    pub fn depth(self) -> usize {
        self.state.calls.len()
    }

    /// The position at which a call goes on.
    pub(crate) fn pc(self, depth: usize) -> u32 {
        debug_assert!(depth <= self.depth());
        match self.state.calls.get(depth) {
            Some(call) => self.bytecode.layers.way_out(call.resume),
            None => self.state.registers.pc,
        }
    }

    /// Whether the call is one of a hidden unit's functions.
    pub fn is_hidden(self, depth: usize) -> bool {
        self.bytecode.layers.is_hidden(self.pc(depth))
    }

    /// Whether a student sees the call. See [`Options::show_hidden`](crate::Options::show_hidden).
    pub fn is_shown(self, depth: usize) -> bool {
        self.shows_hidden || !self.is_hidden(depth)
    }

    /// The pauses between the last instruction and the next, in order.
    pub fn pauses_here(self) -> impl DoubleEndedIterator<Item = PauseId> + use<> {
        self.bytecode.pauses_at(self.state.registers.pc).map(PauseId)
    }

    /// The running call is taken to be at the last pause before its next instruction.
    pub fn activation(self, depth: usize) -> Activation {
        let pause = if depth == self.depth() {
            self.bytecode.pause_before(self.pc(depth))
        } else {
            PauseId(self.bytecode.pauses_at(self.pc(depth)).start)
        };
        Activation { depth, pause }
    }

    /// The tick at which a call began, which tells it from a tail call that takes its place.
    pub fn began(self, depth: usize) -> u64 {
        if depth == 0 { 0 } else { self.state.calls[depth - 1].began }
    }

    /// What a call stack calls it: `square`, `x => ...` or `Program`.
    pub fn name(self, activation: Activation) -> String {
        let module = self.bytecode.module(self.bytecode.pause(activation.pause).unit);
        let function = self.bytecode.function_of(activation.pause);
        if let Kind::Lambda(_) = module.tree()[function] {
            lambda_title(module, function)
        } else {
            "Program".to_owned()
        }
    }

    /// The applications whose tail calls have led to the call at a depth, oldest first. It has only
    /// the latest thousand, and none of a simple function.
    pub fn replaced_callers(self, depth: usize) -> impl Iterator<Item = PauseId> + use<'a> {
        self.state.roots.tail_calls.before(depth, self.began(depth))
    }

    /// The value of a call's latest statement, if the stash of the CSE machine has that here.
    pub fn statement_value(self, activation: Activation) -> Option<Value> {
        let function = self.function(activation);
        if let Some(slot) = function.value_slot {
            return Some(self.state.stack[(self.state.base(activation.depth) + slot) as usize]);
        }
        let is_entry = activation.depth == 0 && self.bytecode.role(function.unit) == Role::Entry;
        is_entry.then_some(self.state.roots.value)
    }

    pub(crate) fn function(self, activation: Activation) -> &'a Function {
        self.bytecode.function_at(self.bytecode.pause(activation.pause).pc)
    }

    /// The values that a call has computed and not used yet, oldest first. The book's stash also
    /// has each [implied callee](crate::Values::implied_callee).
    pub fn operands(self, activation: Activation) -> &'a [Value] {
        let Range { start, end } = self.positions_of_operands(activation);
        &self.state.stack[start as usize..end as usize]
    }

    pub(crate) fn positions_of_operands(self, activation: Activation) -> Range<u32> {
        let mut start = self.state.base(activation.depth) + 1;
        if let Some(innermost) = self.bytecode.pause(activation.pause).layout {
            let layout = self.bytecode.layout(innermost);
            start += layout.on_stack.expect("a pause's layout is on the stack").at + layout.size;
        }
        if let Some(slot) = self.function(activation).value_slot {
            start = start.max(self.state.base(activation.depth) + slot + 1);
        }
        if activation.depth == 0
            && let Some(end) = self.bytecode.stacked.end_for(self.function(activation).unit)
        {
            start = start.max(end);
        }
        let end = if activation.depth == self.depth() {
            self.state.registers.top
        } else {
            self.state.base(activation.depth + 1)
        };
        // A run may fail between two pauses, when a block's frame has been left already.
        start.min(end)..end
    }
}
