//! Numbers for the places in a run, so that a slider can be dragged along it.
//!
//! A slider needs to know where the run will end, before the user has been there. So a second
//! machine *surveys* the run, silently and for a short while. A short run gets a position for each
//! step by component. In a longer one, where a slider has far fewer pixels than that, a position is
//! a tick.
//!
//! The survey can be wrong, since it guesses the clock and knows nothing of the user's edits. That
//! does no harm: a position only names a moment, and seeking stops at the first pause from there on.

use std::sync::{Arc, Mutex, MutexGuard};

use analysis::Program;
use evaluator::Interrupt;
use syntax::Code;

use crate::moment::Moment;
use crate::motion::Granularity;
use crate::rerun::Rerun;
use crate::timeline::{Pace, Progress, Timeline};

const MOST_MARKS: usize = 5000;
/// In ticks.
const LONGEST_SURVEY: u64 = 1_000_000;
/// In bytes.
const MOST_MEMORY: usize = 64 << 20;
/// In bytes. Displaying takes one tick, however long the text is, so it needs a bound of its own.
const MOST_OUTPUT: usize = 4 << 20;

/// How long a run is, and where in it the program is stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// From 0 to `length`.
    pub position: u64,
    pub length: u64,
    /// If it is not, the run may go on past `length`.
    pub is_whole: bool,
}

/// The positions of one run.
pub(crate) struct Scale {
    program: Program,
    /// A [`Measurement`] fills them in, perhaps on another thread.
    marks: Arc<Mutex<Marks>>,
}

#[derive(Default)]
struct Marks {
    /// The moment of each position. It is empty if positions are ticks.
    moments: Vec<Moment>,
    /// The furthest that the survey or the user has come.
    last_tick: u64,
    is_whole: bool,
    /// How many inputs the run had been given at the last survey.
    inputs: Option<usize>,
}

/// The work of finding the [`Extent`] at one stop. It may be done later, and on another thread.
pub struct Measurement {
    marks: Arc<Mutex<Marks>>,
    start: Moment,
    now: Moment,
    has_edits: bool,
    inputs: usize,
    rerun: Option<Rerun>,
    survey: Option<Survey>,
}

/// What a survey has found.
struct Survey {
    /// The moment of each step by component, unless there are too many.
    moments: Option<Vec<Moment>>,
    last_tick: u64,
    is_whole: bool,
}

impl Scale {
    pub(crate) fn new(program: Program) -> Scale {
        Scale { program, marks: Arc::default() }
    }

    pub(crate) fn measurement(&self, timeline: &Timeline) -> Measurement {
        Measurement {
            marks: self.marks.clone(),
            start: timeline.start(),
            now: timeline.now(),
            has_edits: timeline.has_edits(),
            inputs: timeline.inputs().count(),
            rerun: Some(Rerun::of(&self.program, timeline)),
            survey: None,
        }
    }

    /// A position is one of the extent that was last measured. One past the end counts as the end.
    pub(crate) fn moment_at(&self, position: u64, timeline: &Timeline) -> Moment {
        if lock(&self.marks).inputs.is_none() {
            let mut measurement = self.measurement(timeline);
            measurement.survey(&timeline.machine.options().interrupt);
            measurement.finish();
        }
        let mut marks = lock(&self.marks);
        let Extent { length, is_whole, .. } =
            marks.extent(timeline.start(), timeline.now(), timeline.has_edits());
        let position = position.min(length);
        if position == length && is_whole {
            // The run does not come this far, so it goes on to its last pause or to its error.
            Moment::start_of(marks.last_tick + 1)
        } else if let Some(&moment) = marks.moments.get(position as usize) {
            moment
        } else {
            Moment::start_of(timeline.start().tick + position)
        }
    }
}

impl Measurement {
    /// If it is interrupted, the extent ends where it has got to.
    pub fn survey(&mut self, interrupt: &Interrupt) {
        let is_surveyed = lock(&self.marks).inputs == Some(self.inputs);
        if let Some(rerun) = self.rerun.take().filter(|_| !is_surveyed && !self.has_edits) {
            self.survey = Some(survey(rerun, interrupt));
        }
    }

    /// What the survey has found holds for later stops too. So a measurement that was interrupted
    /// because nobody wants it any more should be dropped instead.
    pub fn finish(self) -> Extent {
        let mut marks = lock(&self.marks);
        if let Some(survey) = self.survey {
            marks.adopt(survey, self.inputs);
        }
        marks.extent(self.start, self.now, self.has_edits)
    }
}

impl Marks {
    fn adopt(&mut self, survey: Survey, inputs: usize) {
        let is_exact = survey.moments.is_some() || survey.is_whole;
        *self = Marks {
            moments: survey.moments.unwrap_or_default(),
            last_tick: if is_exact {
                survey.last_tick
            } else {
                survey.last_tick.max(self.last_tick)
            },
            is_whole: survey.is_whole,
            inputs: Some(inputs),
        };
    }

    fn extent(&mut self, start: Moment, now: Moment, has_edits: bool) -> Extent {
        if now.tick > self.last_tick {
            self.moments.clear();
            self.last_tick = now.tick;
            self.is_whole = false;
        }
        let is_whole = self.is_whole && !has_edits;
        if self.moments.is_empty() {
            let length = self.last_tick - start.tick;
            return Extent { position: now.tick - start.tick, length, is_whole };
        }
        let position = self.moments.partition_point(|&moment| moment <= now).saturating_sub(1);
        Extent { position: position as u64, length: self.moments.len() as u64 - 1, is_whole }
    }
}

/// No survey runs under the lock, so nobody waits for it long.
fn lock(marks: &Mutex<Marks>) -> MutexGuard<'_, Marks> {
    marks.lock().expect("nothing that holds the marks can panic")
}

fn survey(mut rerun: Rerun, interrupt: &Interrupt) -> Survey {
    rerun.options.max_memory = rerun.options.max_memory.min(MOST_MEMORY);
    rerun.options.interrupt = interrupt.clone();
    let mut timeline = rerun.start();
    timeline.room_for_silent_output = MOST_OUTPUT;
    let limit = timeline.start().tick + LONGEST_SURVEY;

    let mut moments = Vec::new();
    let mut last_shown = None;
    let is_whole = loop {
        let is_marking = moments.len() <= MOST_MARKS;
        let below_depth = if is_marking { usize::MAX } else { 0 };
        match timeline.advance(Pace { from_tick: limit, below_depth }) {
            Progress::Paused(_) if timeline.now().tick < limit => {}
            Progress::Finished => break true,
            Progress::Failed(failure) => break failure.diagnostic.code != Code::Limit,
            Progress::Paused(_) | Progress::Interrupted | Progress::Prompt(_) => break false,
            Progress::Output(_) | Progress::Draw(_) => unreachable!("a rerun gives nothing out"),
        }
        if let Some(pause) = timeline.stack().shown_pause() {
            last_shown = Some(timeline.now());
            if Granularity::Component.stops_at(pause.kind) {
                moments.push(timeline.now());
            }
        }
    };
    if moments.last() != last_shown.as_ref() {
        moments.extend(last_shown);
    }
    let last_tick = timeline.machine.tick();
    let is_short = moments.len() <= MOST_MARKS && last_tick < limit;
    Survey { moments: is_short.then_some(moments), last_tick, is_whole }
}
