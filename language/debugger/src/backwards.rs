//! Going back in time. The machine only runs forwards, so the last pause of some kind is found by
//! replaying ever longer spans of the past, each ending where the one before began.
//!
//! Whatever is [cut short](CutShort) here can be asked for again, and then goes on.

use evaluator::{PauseKind, WatchTarget};

use crate::breakpoints::{Breakpoints, Direction};
use crate::changes::ChangeDetector;
use crate::moment::Moment;
use crate::motion::{Granularity, Reason};
use crate::timeline::{CutShort, Pace, Progress, SLICE, Timeline};

/// In ticks.
const FIRST_SPAN: u64 = 64;

/// What a search looks for.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Pause(Granularity),
    Breakpoint,
    Change,
}

/// A search for the last place to stop before `origin`. It goes a slice at a time, since it may
/// test a condition millions of times.
pub(crate) struct Search {
    goal: Goal,
    origin: Moment,
    phase: Phase,
    /// The span that is being replayed. All after it has been searched.
    start: Moment,
    end: Moment,
    /// In ticks.
    next_span: u64,
    /// Whether the span goes back to the start of the run.
    is_last_span: bool,
    /// For the goal of a change.
    detector: Option<ChangeDetector>,
    found: Option<Found>,
}

#[derive(Clone, Copy)]
enum Phase {
    /// Going back to where a span begins.
    Rewinding(Moment),
    Replaying,
    /// At a pause of the span, with the watched place that has just been assigned, if one has.
    Testing(Option<WatchTarget>),
    Arriving,
}

struct Found {
    moment: Moment,
    arrival: Arrival,
}

/// Why going back has ended where it has.
#[derive(Clone)]
pub(crate) struct Arrival {
    pub(crate) reason: Reason,
    /// What testing the breakpoints there had to say.
    pub(crate) logs: Vec<String>,
}

impl From<Reason> for Arrival {
    fn from(reason: Reason) -> Arrival {
        Arrival { reason, logs: Vec::new() }
    }
}

impl Search {
    pub(crate) fn new(
        goal: Goal,
        origin: Moment,
        timeline: &Timeline,
        all: &Breakpoints,
    ) -> Search {
        let mut search = Search {
            goal,
            origin,
            phase: Phase::Replaying,
            start: origin,
            end: timeline.start(),
            next_span: FIRST_SPAN,
            is_last_span: false,
            detector: None,
            found: None,
        };
        match goal {
            // Hits can only be counted from the start. That is done once, and then they are known.
            Goal::Breakpoint if all.must_count_hits() => search.next_span = u64::MAX,
            Goal::Breakpoint => match all.latest_chance(origin) {
                Some(moment) => search.start = moment,
                None => search.is_last_span = true,
            },
            Goal::Pause(_) | Goal::Change => {}
        }
        search
    }

    /// A new breakpoint may stop in what the search has passed.
    pub(crate) fn start_afresh(&mut self, timeline: &Timeline, breakpoints: &Breakpoints) {
        *self = Search::new(self.goal, self.origin, timeline, breakpoints);
    }

    /// `None` while there is more to search.
    pub(crate) fn proceed(
        &mut self,
        timeline: &mut Timeline,
        breakpoints: &mut Breakpoints,
    ) -> Result<Option<Arrival>, CutShort> {
        let mut slice_end = Moment::start_of(timeline.now().tick + SLICE);
        loop {
            match self.phase {
                Phase::Rewinding(from) => {
                    self.begin_span(from, timeline)?;
                    slice_end = Moment::start_of(timeline.now().tick + SLICE);
                }
                Phase::Replaying if timeline.now() >= self.end => self.end_span(breakpoints),
                Phase::Replaying if timeline.now() >= slice_end => return Ok(None),
                Phase::Replaying => {
                    let from_tick = self.end.min(slice_end).tick;
                    let below_depth = if let Goal::Breakpoint = self.goal { 0 } else { usize::MAX };
                    self.phase = Phase::Testing(timeline.replay(Pace { from_tick, below_depth })?);
                }
                Phase::Testing(wrote) => {
                    self.test(wrote, timeline, breakpoints)?;
                    self.phase = Phase::Replaying;
                }
                Phase::Arriving => return self.arrive(timeline).map(Some),
            }
        }
    }

    fn begin_span(&mut self, from: Moment, timeline: &mut Timeline) -> Result<(), CutShort> {
        timeline.go_back_to(from)?;
        if let Goal::Change = self.goal {
            // A change shows only against the pause before, so the span's first pause is left to
            // the next span.
            go_on_to_first(timeline, self.start, |_| true)?;
            self.detector = Some(ChangeDetector::at(timeline.stack()));
        }
        self.end = self.start;
        self.start = timeline.now();
        self.is_last_span = from <= timeline.start();
        self.next_span = self.next_span.saturating_mul(4);
        self.phase = Phase::Replaying;
        Ok(())
    }

    fn end_span(&mut self, breakpoints: &mut Breakpoints) {
        if self.is_last_span && matches!(self.goal, Goal::Breakpoint) {
            breakpoints.note_hits_counted();
        }
        self.phase = if self.found.is_some() || self.is_last_span {
            Phase::Arriving
        } else {
            Phase::Rewinding(Moment::start_of(self.start.tick.saturating_sub(self.next_span)))
        };
    }

    fn test(
        &mut self,
        wrote: Option<WatchTarget>,
        timeline: &mut Timeline,
        breakpoints: &mut Breakpoints,
    ) -> Result<(), CutShort> {
        if timeline.now() > self.origin {
            return Ok(());
        }
        let mut logs = Vec::new();
        let reason = match self.goal {
            Goal::Pause(granularity) => {
                let pause = timeline.stack().shown_pause();
                pause.filter(|pause| granularity.stops_at(pause.kind)).map(|_| Reason::Step)
            }
            Goal::Breakpoint => {
                breakpoints.test(timeline, wrote, Direction::Backwards, &mut logs)?
            }
            Goal::Change => {
                let detector = self.detector.as_mut().expect("each span begins with one");
                detector.sees_change(timeline.stack()).then_some(Reason::Step)
            }
        };
        // A hit at the origin itself counts, though it is no place to go back to.
        if let Some(reason) = reason.filter(|_| timeline.now() < self.origin) {
            self.found = Some(Found { moment: timeline.now(), arrival: Arrival { reason, logs } });
        }
        Ok(())
    }

    fn arrive(&self, timeline: &mut Timeline) -> Result<Arrival, CutShort> {
        if let Some(Found { moment, arrival }) = &self.found {
            timeline.go_back_to(*moment)?;
            return Ok(arrival.clone());
        }
        match self.goal {
            Goal::Pause(_) => timeline.go_back_to(self.origin)?,
            Goal::Breakpoint | Goal::Change => {
                go_to_first_statement(timeline, timeline.start(), self.origin)?
            }
        }
        Ok(Reason::Entry.into())
    }
}

pub(crate) fn go_to_first_statement(
    timeline: &mut Timeline,
    from: Moment,
    at_latest: Moment,
) -> Result<(), CutShort> {
    timeline.go_back_to(from)?;
    go_on_to_first(timeline, at_latest, |kind| kind == PauseKind::Statement)
}

/// Replays up to a shown pause of a kind that is `wanted`, unless the run is at one.
pub(crate) fn go_on_to_first(
    timeline: &mut Timeline,
    at_latest: Moment,
    wanted: fn(PauseKind) -> bool,
) -> Result<(), CutShort> {
    while timeline.now() < at_latest && !shown_kind(timeline).is_some_and(wanted) {
        timeline.replay(Pace { from_tick: at_latest.tick, below_depth: usize::MAX })?;
    }
    Ok(())
}

/// Goes back from the end of a run that has finished. The machine may have passed its last pauses
/// at full speed, so `last_tick` is replayed. `earlier` is some pause that is shown.
pub(crate) fn go_to_last_pause(
    timeline: &mut Timeline,
    last_tick: u64,
    earlier: Moment,
) -> Result<(), CutShort> {
    let mut last = earlier;
    timeline.go_back_to(earlier.max(Moment::start_of(last_tick.saturating_sub(1))))?;
    loop {
        match timeline.advance(Pace::EVERY_SHOWN) {
            Progress::Paused(_) if shown_kind(timeline).is_some() => last = timeline.now(),
            Progress::Paused(_) => {}
            Progress::Finished => return timeline.go_back_to(last),
            Progress::Output(_)
            | Progress::Draw(_)
            | Progress::Prompt(_)
            | Progress::Interrupted
            | Progress::Failed(_) => return Err(CutShort),
        }
    }
}

/// `None` unless the run is at a pause that is shown.
fn shown_kind(timeline: &Timeline) -> Option<PauseKind> {
    let pause = timeline.stack().shown_pause().filter(|_| timeline.is_at_pause());
    pause.map(|pause| pause.kind)
}
