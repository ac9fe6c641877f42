//! The little that a machine remembers, so that its run can be repeated exactly.
//!
//! A run follows from its first state and its inputs. Only two things break that: a REPL loads
//! another entry, or a debugger changes a value. So the state is saved at each of those, and a run
//! that has neither costs one small snapshot.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use crate::state::{Snapshot, State};
use crate::stop::Input;

/// A state that is larger than this is not saved, and the oldest ones give way to keep to it.
const MOST_BYTES: usize = 32 << 20;
const MOST_CHECKPOINTS: usize = 200;
/// A run that takes more input than this is not remembered at all.
const MOST_BYTES_OF_INPUT: usize = 4 << 20;
/// What an input takes in the map, apart from the text of an answer.
const BYTES_OF_ENTRY: usize = 64;

/// The time just before an instruction. Between two ticks the machine only moves forwards in the
/// code, so instants sort in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Instant {
    pub(crate) tick: u64,
    pub(crate) pc: u32,
}

impl Instant {
    pub(crate) fn start_of(tick: u64) -> Instant {
        Instant { tick, pc: 0 }
    }

    pub(crate) fn of(state: &State) -> Instant {
        Instant { tick: state.registers.tick, pc: state.registers.pc }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Checkpoint {
    pub(crate) instant: Instant,
    pub(crate) snapshot: Arc<Snapshot>,
    /// What it takes, apart from what it shares with the one before.
    pub(crate) bytes: usize,
    /// If no replay leads to this state, the instant at which the run before it was left.
    pub(crate) break_from: Option<Instant>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Oldest first. Each is at a break.
    pub(crate) checkpoints: VecDeque<Checkpoint>,
    /// Whether any has been left out for want of memory.
    pub(crate) is_abridged: bool,
    /// By tick. Of inputs in a row that are equal, only the first is here.
    inputs: BTreeMap<u64, Input>,
    bytes_of_input: usize,
}

impl History {
    /// Notes that the state has been changed from outside, when the run was at `left`. What came
    /// after that never happened. No value is moved.
    pub(crate) fn note_break(&mut self, left: Instant, state: &mut State) {
        let instant = Instant::of(state);
        self.checkpoints.retain(|checkpoint| checkpoint.instant < instant);
        self.inputs.split_off(&left.tick);
        let most_bytes = MOST_BYTES.min(state.heap.spare_bytes() / 4);
        if state.bytes() > most_bytes {
            return self.forget_all();
        }
        let snapshot = Arc::new(state.snapshot());
        let bytes = snapshot.bytes_beyond(self.checkpoints.back().map(|last| &*last.snapshot));
        self.checkpoints.push_back(Checkpoint { instant, snapshot, bytes, break_from: Some(left) });
        let mut total: usize = self.checkpoints.iter().map(|checkpoint| checkpoint.bytes).sum();
        while (total > most_bytes || self.checkpoints.len() > MOST_CHECKPOINTS)
            && let Some(oldest) = self.checkpoints.pop_front()
        {
            total -= oldest.bytes;
            self.is_abridged = true;
        }
    }

    pub(crate) fn note_input(&mut self, tick: u64, input: &Input) {
        if self.checkpoints.is_empty() || self.input_at(tick) == Some(input) {
            return;
        }
        let text = if let Input::Answer(Some(answer)) = input { answer.len() } else { 0 };
        self.bytes_of_input += BYTES_OF_ENTRY + text;
        if self.bytes_of_input > MOST_BYTES_OF_INPUT {
            return self.forget_all();
        }
        self.inputs.insert(tick, input.clone());
    }

    fn forget_all(&mut self) {
        *self = History { is_abridged: true, ..History::default() };
    }

    pub(crate) fn input_at(&self, tick: u64) -> Option<&Input> {
        self.inputs.range(..=tick).next_back().map(|(_, input)| input)
    }
}
