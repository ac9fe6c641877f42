//! The loop that runs a program, and what it checks between instructions.

use super::continuation;
use crate::bytecode::{Bytecode, Op};
use crate::explain::Explainer;
use crate::fault::Fault;
use crate::inspect::{Calls, Frames, Storage};
use crate::library::Library;
use crate::options::Options;
use crate::print::View;
use crate::state::State;
use crate::stop::{Input, Stop, WatchTarget};

/// How many ticks may pass between two looks at the interrupt.
const SLICE: u64 = 4096;

/// What surrounds a run without being part of its state, so that going back in time leaves it be.
/// A trial has one of its own.
#[derive(Debug, Default)]
pub(crate) struct RunContext {
    /// What the owner has supplied for the next instruction.
    pub(crate) input: Option<Input>,
    pub(crate) watched: Vec<WatchTarget>,
    /// A collection has found too much alive. The error waits for the next pause, to have a place.
    pub(crate) is_over_limit: bool,
    /// Before this tick, too much alive is no error. The run has come that far before, and a replay
    /// collects at other times, so it could find what the first run did not.
    pub(crate) ignore_limit_until: u64,
}

/// A machine, borrowed for running. It can change the state, and nothing of the code.
pub(crate) struct Executor<'a> {
    pub(crate) bytecode: &'a Bytecode,
    pub(crate) library: &'a Library,
    pub(crate) options: &'a Options,
    pub(crate) state: &'a mut State,
    pub(crate) context: &'a mut RunContext,
}

/// Why the fast loop has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// It has just ticked, and has gone as far as it was asked to.
    Reached,
    /// The next stretch is for the plain layer.
    Uncommon,
}

impl Executor<'_> {
    /// Runs until the clock reaches `tick`, or fewer than `depth` calls are pending.
    pub(crate) fn run(&mut self, tick: u64, depth: usize) -> Stop {
        let layers = &self.bytecode.layers;
        while self.state.registers.tick < tick && self.state.calls.len() >= depth {
            if let Some(start) = layers.way_in(self.state.registers.pc) {
                // Every loop and every call leads to the start of a stretch, so looking here will do.
                if self.options.interrupt.is_raised() {
                    return Stop::Interrupted;
                }
                let until = tick.min(self.state.registers.tick + SLICE);
                let needs_care = self.context.is_over_limit
                    || self.state.heap.is_full()
                    || self.keeps_frames()
                    || self.state.counters.deepest.is_some();
                if !needs_care && self.run_fast(start, until, depth) == Exit::Reached {
                    continue;
                }
            }
            if layers.is_trap(self.state.registers.pc) {
                return Stop::Trap;
            }
            let stop = self.step();
            if !matches!(stop, Stop::Reached) {
                return stop;
            }
        }
        Stop::Reached
    }

    /// Executes one plain instruction, even at a trap.
    pub(crate) fn step(&mut self) -> Stop {
        let mut result = self.try_step();
        if matches!(result, Err(Fault::NoRoom(_))) && !self.state.heap.is_in_trial() {
            result = self.make_room().and_then(|()| self.try_step());
        }
        result.unwrap_or_else(|fault| self.explainer().stop(fault))
    }

    fn try_step(&mut self) -> Result<Stop, Fault> {
        let pc = self.state.registers.pc;
        debug_assert_eq!(
            self.state.registers.top - self.state.registers.base,
            self.bytecode.layers.height(pc),
            "an instruction before position {pc} has not done what its row in op.rs says"
        );
        if self.state.heap.is_full() {
            self.collect()?;
        }
        if self.context.is_over_limit && !self.bytecode.pauses_at(pc).is_empty() {
            return Err(Fault::out_of_memory(self.state.heap.limit_bytes()));
        }

        let op = self.bytecode.layers.plain(pc);
        self.state.reserve_slots((self.state.registers.top + op.stack_effect().pushes) as usize)?;
        let target = if self.context.watched.is_empty() { None } else { self.target_of(op) };
        let stop = self.execute(op)?;
        if let Some(deepest) = &mut self.state.counters.deepest {
            *deepest = self.state.calls.len().max(*deepest);
        }
        if self.keeps_frames() {
            self.keep_new_frame(op);
        }
        let stop = target.map_or(stop, Stop::Wrote);
        if let Stop::Wrote(target) = stop
            && !self.context.watched.contains(&target)
        {
            return Ok(Stop::Reached);
        }
        Ok(stop)
    }

    /// Empties the nursery.
    pub(crate) fn collect(&mut self) -> Result<(), Fault> {
        if self.state.heap.is_in_trial() {
            return self.state.heap.extend_trial();
        }
        continuation::forget_returned_calls(self.state);
        self.state.collect_nursery()?;
        let outside = self.state.words_outside_heap();
        let is_tested = self.options.collect_always && self.state.registers.tick.is_multiple_of(4);
        if is_tested || self.state.heap.is_full_collection_due(outside) {
            self.collect_all()?;
        }
        self.state.heap.renew_nursery(outside)?;
        if self.options.collect_always {
            self.state.heap.collect_again_soon();
        }
        Ok(())
    }

    fn collect_all(&mut self) -> Result<(), Fault> {
        self.state.collect_all()?;
        let ignores_limit = self.state.registers.tick < self.context.ignore_limit_until;
        self.context.is_over_limit = !self.state.heap.is_within_limit() && !ignores_limit;
        Ok(())
    }

    /// Frees all the memory that it can for the next instruction.
    pub(crate) fn make_room(&mut self) -> Result<(), Fault> {
        continuation::forget_returned_calls(self.state);
        self.collect_all()?;
        self.state.shrink();
        if let Op::SetElement = self.bytecode.layers.plain(self.state.registers.pc)
            && self.state.operand(2).is_array()
            && let Some(index) = self.state.operand(1).as_array_index()
        {
            self.state.enlarge_in_place(self.state.operand(2), index)?;
        }
        Ok(())
    }

    fn keeps_frames(&self) -> bool {
        self.options.kept_frames > 0 && !self.state.heap.is_in_trial()
    }

    fn keep_new_frame(&mut self, op: Op) {
        let makes_frame = matches!(
            op,
            Op::EnterHeapBlock { .. } | Op::CaptureParameters { .. } | Op::RenewHeap { .. }
        );
        let frame = self.state.registers.environment;
        if makes_frame && self.bytecode.layout(self.state.heap.layout(frame)).is_labelled {
            let kept = &mut self.state.roots.kept_frames;
            kept.push_back(frame);
            if kept.len() > self.options.kept_frames {
                kept.pop_front();
            }
        }
    }

    /// What an instruction is about to assign. `set_head` and `set_tail` say so themselves.
    fn target_of(&self, op: Op) -> Option<WatchTarget> {
        let state = &*self.state;
        let frames = Frames { bytecode: self.bytecode, state };
        let on_heap = |depth: u32, slot: u32| {
            let frame = frames.on_heap(state.heap.ancestor(state.registers.environment, depth))?;
            Some(frames.watch_target(frame, slot))
        };
        match op {
            Op::Initialise { slot } => on_heap(0, slot),
            Op::SetOuter { depth, slot } => on_heap(depth, slot),
            Op::SetLocal { slot } => {
                let slot = state.registers.base + slot;
                let running = self.calls().activation(state.calls.len());
                let stacked = self.bytecode.stacked.iter().find(|&(position, _)| position == slot);
                frames.environment(running).find_map(|frame| match frame.storage {
                    Storage::Heap(_)
                        if let Some((_, name)) = stacked
                            && name.unit == frame.unit
                            && name.scope == frame.scope =>
                    {
                        Some(frames.watch_target(frame, name.slot))
                    }
                    Storage::Stack { first, .. }
                        if (first..first + frames.values(frame).len() as u32).contains(&slot) =>
                    {
                        Some(frames.watch_target(frame, slot - first))
                    }
                    _ => None,
                })
            }
            Op::SetElement if state.operand(2).is_array() => {
                let serial = state.heap.serial(state.operand(2));
                Some(WatchTarget::Element { serial, index: state.operand(1).as_array_index()? })
            }
            _ => None,
        }
    }

    pub(super) fn view(&self) -> View<'_> {
        let interrupt = &self.options.interrupt;
        View { heap: &self.state.heap, bytecode: self.bytecode, interrupt }
    }

    fn calls(&self) -> Calls<'_> {
        Calls { bytecode: self.bytecode, state: self.state, shows_hidden: self.options.show_hidden }
    }

    pub(super) fn explainer(&self) -> Explainer<'_> {
        Explainer { calls: self.calls(), view: self.view() }
    }
}
