//! What has passed between a run and the world, so that a replay neither asks nor prints again.

use std::collections::BTreeMap;

use diagram::MOST_SAVED_DRAWINGS;
use evaluator::Input;

#[derive(Clone)]
pub(crate) struct InputLog {
    /// By tick. Of readings of the clock that are equal, only the first is here.
    inputs: BTreeMap<u64, Input>,
    /// All input and output before this tick has happened already.
    frontier: u64,
    /// The run only repeats another, and so has no output of its own.
    is_silent: bool,
    /// The ticks at which something was drawn or played, in order.
    media: Vec<u64>,
    /// The same for those drawings of `draw_data` that are to be saved.
    drawings: Vec<u64>,
}

impl InputLog {
    pub(crate) fn starting_at(tick: u64) -> InputLog {
        InputLog {
            inputs: BTreeMap::new(),
            frontier: tick,
            is_silent: false,
            media: Vec::new(),
            drawings: Vec::new(),
        }
    }

    /// Whether the output of the call that has just ended, at `tick`, comes for the first time.
    /// From now on it does not.
    pub(crate) fn is_new_output(&mut self, tick: u64) -> bool {
        let is_new = tick > self.frontier && !self.is_silent;
        self.frontier = self.frontier.max(tick);
        is_new
    }

    pub(crate) fn record_media(&mut self, tick: u64) {
        self.media.push(tick);
    }

    /// Says whether there was room for it.
    pub(crate) fn record_drawing(&mut self, tick: u64) -> bool {
        let has_room = self.drawings.len() < MOST_SAVED_DRAWINGS;
        if has_room {
            self.drawings.push(tick);
        }
        has_room
    }

    /// How many pictures, animations, sounds and recorded drawings the run has made by a tick.
    pub(crate) fn media_by(&self, tick: u64) -> usize {
        let count = |ticks: &[u64]| ticks.partition_point(|&made| made <= tick);
        count(&self.media) + count(&self.drawings)
    }

    /// The input that was given at a tick, if the run has been there before.
    pub(crate) fn earlier_input(&self, tick: u64) -> Option<Input> {
        if tick >= self.frontier {
            return None;
        }
        let (_, input) = self.inputs.range(..=tick).next_back()?;
        Some(input.clone())
    }

    pub(crate) fn record(&mut self, tick: u64, input: &Input) {
        if self.inputs.last_key_value().is_none_or(|(_, last)| last != input) {
            self.inputs.insert(tick, input.clone());
        }
        self.frontier = tick + 1;
    }

    pub(crate) fn forget_from(&mut self, tick: u64) {
        self.inputs.split_off(&tick);
        self.media.retain(|&made| made <= tick);
        self.drawings.retain(|&made| made <= tick);
        self.frontier = self.frontier.min(tick);
    }

    pub(crate) fn count(&self) -> usize {
        self.inputs.len()
    }

    pub(crate) fn for_repeating(&self) -> InputLog {
        InputLog { is_silent: true, ..self.clone() }
    }
}
