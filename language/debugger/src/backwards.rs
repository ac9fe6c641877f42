//! Going back in time. The machine only runs forwards, so the last pause of some kind is found by
//! replaying ever longer stretches of the past.

use crate::breakpoints::Direction;
use crate::execution::SLICE;
use crate::timeline::{CutShort, Moment, Pace};
use crate::{Debugger, Event, Granularity, Motion, Reason};

/// In ticks.
const FIRST_STRETCH: u64 = 64;

/// A search for the last place to stop before `origin`. It goes a slice at a time, since it may
/// test a condition millions of times.
pub(crate) struct Search {
    /// The kind of pause to find, or else a breakpoint.
    granularity: Option<Granularity>,
    origin: Moment,
    /// The stretch that is being replayed. All after it has been searched.
    start: Moment,
    end: Moment,
    /// In ticks.
    next_stretch: u64,
    /// With what testing the breakpoints there had to say.
    found: Option<(Moment, Reason, Vec<Event>)>,
}

pub(crate) enum Backwards {
    Arrived(Reason),
    Searching(Search),
}

impl Debugger {
    pub(crate) fn go_backwards(&mut self, motion: Motion) -> Result<Backwards, CutShort> {
        let (last_step, now) = (self.undoable.pop_back(), self.timeline.now());
        if !matches!(motion, Motion::StepBack(_)) {
            self.undoable.clear();
        }
        match (motion, last_step) {
            (Motion::StepBack(_), Some(moment)) => {
                self.timeline.go_back_to(moment).map(|()| Backwards::Arrived(Reason::Step))
            }
            (Motion::StepBack(granularity), None) => {
                self.search(self.search_from(now, Some(granularity)))
            }
            (Motion::RestartCall(depth), _) => {
                let began = Moment::start_of(self.machine().began(depth));
                self.go_to_first_statement(began, now).map(|()| Backwards::Arrived(Reason::Restart))
            }
            _ => self.search(self.search_from(now, None)),
        }
    }

    fn search_from(&self, origin: Moment, granularity: Option<Granularity>) -> Search {
        // Hits can only be counted from the start.
        let counts_hits = granularity.is_none() && self.breakpoints.count_hits();
        let next_stretch = if counts_hits { u64::MAX } else { FIRST_STRETCH };
        let end = self.timeline.start();
        Search { granularity, origin, start: origin, end, next_stretch, found: None }
    }

    pub(crate) fn search_again(&self, search: &Search) -> Search {
        self.search_from(search.origin, search.granularity)
    }

    pub(crate) fn search(&mut self, mut search: Search) -> Result<Backwards, CutShort> {
        let can_find = search.granularity.is_some() || self.breakpoints.can_stop();
        loop {
            self.search_slice(&mut search)?;
            if self.timeline.now() < search.end {
                return Ok(Backwards::Searching(search));
            }
            if search.found.is_some() || !can_find || search.start <= self.timeline.start() {
                return self.go_to_result(search).map(Backwards::Arrived);
            }
            let tick = search.start.tick.saturating_sub(search.next_stretch);
            self.timeline.go_back_to(Moment::start_of(tick))?;
            (search.start, search.end) = (self.timeline.now(), search.start);
            search.next_stretch = search.next_stretch.saturating_mul(4);
        }
    }

    fn go_to_result(&mut self, search: Search) -> Result<Reason, CutShort> {
        match (search.found, search.granularity) {
            (Some((moment, reason, events)), _) => {
                self.events.extend(events);
                self.timeline.go_back_to(moment).map(|()| reason)
            }
            (None, Some(_)) => self.timeline.go_back_to(search.origin).map(|()| Reason::Entry),
            (None, None) => self
                .go_to_first_statement(self.timeline.start(), search.origin)
                .map(|()| Reason::Entry),
        }
    }

    fn search_slice(&mut self, search: &mut Search) -> Result<(), CutShort> {
        let end = search.end.min(Moment::start_of(self.timeline.now().tick + SLICE));
        let below_depth = if search.granularity.is_some() { usize::MAX } else { 0 };
        while self.timeline.now() < end {
            let wrote = self.timeline.replay(Pace { from_tick: end.tick, below_depth })?;
            let reason = match search.granularity {
                _ if self.timeline.now() >= search.origin => None,
                Some(granularity) => self.is_at(granularity).then_some(Reason::Step),
                None => self.test_breakpoints(wrote, Direction::Backwards)?,
            };
            if let Some(reason) = reason {
                search.found = Some((self.timeline.now(), reason, self.events.drain(..).collect()));
            }
        }
        Ok(())
    }

    fn is_at(&self, granularity: Granularity) -> bool {
        let here = self.running_call();
        self.is_visible(here.depth) && granularity.stops_at(self.machine().pause(here.pause).kind)
    }

    fn go_to_first_statement(&mut self, from: Moment, at_latest: Moment) -> Result<(), CutShort> {
        self.timeline.go_back_to(from)?;
        while self.timeline.now() < at_latest
            && !(self.timeline.is_at_pause() && self.is_at(Granularity::Statement))
        {
            self.timeline.replay(Pace { from_tick: at_latest.tick, below_depth: usize::MAX })?;
        }
        Ok(())
    }
}
