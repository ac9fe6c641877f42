//! Numbers for the places in a run, so that a slider can be dragged along it.
//!
//! A slider needs to know where the run will end, before the user has been there. So a second
//! machine *surveys* the run, silently and for a short while. A short run gets a position for each
//! step by component. In a longer one, where a slider has far fewer pixels than that, a position is
//! a tick.
//!
//! The survey can be wrong, since it guesses the clock and knows nothing of the user's edits. That
//! does no harm: a position only names a moment, and seeking stops at the first pause from there on.

use analysis::Program;
use evaluator::{Machine, Options};
use syntax::Code;

use crate::moment::Moment;
use crate::motion::Granularity;
use crate::timeline::{Pace, Progress, Timeline};

const MOST_MARKS: usize = 5000;
/// The survey goes no further than this many ticks, and takes no more than this many bytes.
const LONGEST_SURVEY: u64 = 1_000_000;
const MOST_MEMORY: usize = 64 << 20;

/// How long a run is, and where in it the program is stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// From 0 to `length`.
    pub position: u64,
    pub length: u64,
    /// If it is not, the run may go on past `length`.
    pub is_whole: bool,
}

pub(crate) struct Ruler {
    program: Program,
    /// The moment of each position. It is empty if positions are ticks.
    marks: Vec<Moment>,
    /// The furthest that the survey or the user has come.
    last_tick: u64,
    is_whole: bool,
    /// How many inputs the run had been given at the last survey.
    inputs: Option<usize>,
}

impl Ruler {
    pub(crate) fn new(program: Program) -> Ruler {
        Ruler { program, marks: Vec::new(), last_tick: 0, is_whole: false, inputs: None }
    }

    pub(crate) fn extent(&mut self, timeline: &Timeline) -> Extent {
        self.update(timeline);
        let now = timeline.now();
        let start = timeline.start().tick;
        let is_whole = self.is_whole;
        if self.marks.is_empty() {
            return Extent { position: now.tick - start, length: self.last_tick - start, is_whole };
        }
        let position = self.marks.partition_point(|&mark| mark <= now).saturating_sub(1);
        Extent { position: position as u64, length: self.marks.len() as u64 - 1, is_whole }
    }

    /// A position past the end counts as the end.
    pub(crate) fn moment_at(&mut self, position: u64, timeline: &Timeline) -> Moment {
        let Extent { length, is_whole, .. } = self.extent(timeline);
        let position = position.min(length);
        if position == length && is_whole {
            // The run does not come this far, so it goes on to its last pause or to its error.
            Moment::start_of(self.last_tick + 1)
        } else if let Some(&mark) = self.marks.get(position as usize) {
            mark
        } else {
            Moment::start_of(timeline.start().tick + position)
        }
    }

    fn update(&mut self, timeline: &Timeline) {
        let inputs = Some(timeline.count_of_inputs());
        if timeline.has_edits() {
            self.is_whole = false;
        } else if self.inputs != inputs {
            self.inputs = inputs;
            self.survey(timeline);
        }
        let now = timeline.now();
        if now.tick > self.last_tick {
            self.marks.clear();
            self.last_tick = now.tick;
            self.is_whole = false;
        }
    }

    fn survey(&mut self, timeline: &Timeline) {
        let options = timeline.machine.options().clone();
        let max_memory = options.max_memory.min(MOST_MEMORY);
        let mut machine = Machine::new(Options { max_memory, ..options });
        machine.load(&self.program);
        let mut twin = timeline.twin_on(machine);
        let limit = twin.start().tick + LONGEST_SURVEY;

        let mut marks = Vec::new();
        let mut last_shown = None;
        self.is_whole = loop {
            let is_marking = marks.len() <= MOST_MARKS;
            let below_depth = if is_marking { usize::MAX } else { 0 };
            match twin.advance(Pace { from_tick: limit, below_depth }) {
                Progress::Paused(_) if twin.now().tick < limit => {}
                Progress::Finished => break true,
                Progress::Failed(failure) => break failure.diagnostic.code != Code::Limit,
                // It has gone far enough, has been interrupted, or needs an answer from the user.
                _ => break false,
            }
            if let Some(pause) = twin.stack().shown_pause() {
                last_shown = Some(twin.now());
                if Granularity::Component.stops_at(pause.kind) {
                    marks.push(twin.now());
                }
            }
        };
        if marks.last() != last_shown.as_ref() {
            marks.extend(last_shown);
        }
        let is_short = marks.len() <= MOST_MARKS && twin.machine.tick() < limit;
        self.marks = if is_short { marks } else { Vec::new() };
        let reached = twin.machine.tick();
        self.last_tick =
            if is_short || self.is_whole { reached } else { reached.max(self.last_tick) };
    }
}
