//! Going back in time. The machine only runs forwards, so the last pause of some kind is found by
//! replaying ever longer spans of the past, each ending where the one before began.

use crate::breakpoints::{Breakpoints, Direction};
use crate::moment::Moment;
use crate::motion::{Granularity, Reason};
use crate::timeline::{CutShort, Pace, SLICE, Timeline};

/// In ticks.
const FIRST_SPAN: u64 = 64;

/// What a search looks for.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Pause(Granularity),
    Breakpoint,
}

/// A search for the last place to stop before `origin`. It goes a slice at a time, since it may
/// test a condition millions of times.
pub(crate) struct Search {
    goal: Goal,
    origin: Moment,
    /// The span that is being replayed. All after it has been searched.
    start: Moment,
    end: Moment,
    /// In ticks.
    next_span: u64,
    found: Option<Found>,
}

struct Found {
    moment: Moment,
    arrival: Arrival,
}

/// Why going back has ended where it has.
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
        // Hits can only be counted from the start.
        let counts_hits = matches!(goal, Goal::Breakpoint) && all.count_hits();
        let next_span = if counts_hits { u64::MAX } else { FIRST_SPAN };
        Search { goal, origin, start: origin, end: timeline.start(), next_span, found: None }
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
        let can_find = !matches!(self.goal, Goal::Breakpoint) || breakpoints.can_stop();
        loop {
            self.search_slice(timeline, breakpoints)?;
            if timeline.now() < self.end {
                return Ok(None);
            }
            if self.found.is_some() || !can_find || self.start <= timeline.start() {
                return self.arrive(timeline).map(Some);
            }
            timeline
                .go_back_to(Moment::start_of(self.start.tick.saturating_sub(self.next_span)))?;
            self.end = self.start;
            self.start = timeline.now();
            self.next_span = self.next_span.saturating_mul(4);
        }
    }

    fn search_slice(
        &mut self,
        timeline: &mut Timeline,
        breakpoints: &mut Breakpoints,
    ) -> Result<(), CutShort> {
        let end = self.end.min(Moment::start_of(timeline.now().tick + SLICE));
        let below_depth = if let Goal::Breakpoint = self.goal { 0 } else { usize::MAX };
        while timeline.now() < end {
            let wrote = timeline.replay(Pace { from_tick: end.tick, below_depth })?;
            if timeline.now() >= self.origin {
                continue;
            }
            let mut logs = Vec::new();
            let reason = match self.goal {
                Goal::Pause(granularity) => is_at(timeline, granularity).then_some(Reason::Step),
                Goal::Breakpoint => {
                    breakpoints.test(timeline, wrote, Direction::Backwards, &mut logs)?
                }
            };
            if let Some(reason) = reason {
                self.found =
                    Some(Found { moment: timeline.now(), arrival: Arrival { reason, logs } });
            }
        }
        Ok(())
    }

    fn arrive(&mut self, timeline: &mut Timeline) -> Result<Arrival, CutShort> {
        if let Some(Found { moment, arrival }) = self.found.take() {
            timeline.go_back_to(moment)?;
            return Ok(arrival);
        }
        match self.goal {
            Goal::Pause(_) => timeline.go_back_to(self.origin)?,
            Goal::Breakpoint => go_to_first_statement(timeline, timeline.start(), self.origin)?,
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
    while timeline.now() < at_latest
        && !(timeline.is_at_pause() && is_at(timeline, Granularity::Statement))
    {
        timeline.replay(Pace { from_tick: at_latest.tick, below_depth: usize::MAX })?;
    }
    Ok(())
}

fn is_at(timeline: &Timeline, granularity: Granularity) -> bool {
    timeline.stack().shown_pause().is_some_and(|pause| granularity.stops_at(pause.kind))
}
