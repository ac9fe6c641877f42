//! Going back in time. The machine only runs forwards, so the last pause of some kind is found by
//! replaying ever longer stretches of the past.

use evaluator::Place;

use crate::breakpoints::Direction;
use crate::timeline::{CutShort, Moment, Pace};
use crate::{Debugger, Granularity, Motion, Reason};

/// In ticks.
const FIRST_STRETCH: u64 = 64;

impl Debugger {
    pub(crate) fn go_backwards(&mut self, motion: Motion) -> Result<Reason, CutShort> {
        let last_step = self.undoable.pop_back();
        if !matches!(motion, Motion::StepBack(_)) {
            self.undoable.clear();
        }
        match (motion, last_step) {
            (Motion::StepBack(_), Some(moment)) => {
                self.timeline.go_back_to(moment).map(|()| Reason::Step)
            }
            (Motion::StepBack(granularity), None) => self.step_back(granularity),
            (Motion::RestartCall(depth), _) => {
                let began = Moment::start_of(self.machine().began(depth));
                self.go_to_first_statement(began, self.timeline.now()).map(|()| Reason::Restart)
            }
            _ => self.reverse_continue(),
        }
    }

    fn step_back(&mut self, granularity: Granularity) -> Result<Reason, CutShort> {
        let origin = self.timeline.now();
        let found = self.find_last(usize::MAX, FIRST_STRETCH, |debugger, _| {
            Ok(debugger.is_at(granularity).then_some(Reason::Step))
        })?;
        let (moment, reason) = found.unwrap_or((origin, Reason::Entry));
        self.timeline.go_back_to(moment).map(|()| reason)
    }

    fn reverse_continue(&mut self) -> Result<Reason, CutShort> {
        let origin = self.timeline.now();
        // Hits can only be counted from the start.
        let stretch = if self.breakpoints.count_hits() { u64::MAX } else { FIRST_STRETCH };
        let test =
            |debugger: &mut Debugger, wrote| debugger.test_breakpoints(wrote, Direction::Backwards);
        let found =
            if self.breakpoints.can_stop() { self.find_last(0, stretch, test)? } else { None };
        match found {
            Some((moment, reason)) => self.timeline.go_back_to(moment).map(|()| reason),
            None => {
                self.go_to_first_statement(self.timeline.start(), origin).map(|()| Reason::Entry)
            }
        }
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

    /// The last moment before now for which `test` gives a reason to stop. It is asked at the
    /// traps, and at the pauses with fewer than `below_depth` pending calls.
    fn find_last(
        &mut self,
        below_depth: usize,
        mut stretch: u64,
        mut test: impl FnMut(&mut Debugger, Option<Place>) -> Result<Option<Reason>, CutShort>,
    ) -> Result<Option<(Moment, Reason)>, CutShort> {
        let origin = self.timeline.now();
        let (mut end, mut found) = (origin, None);
        while found.is_none() && end > self.timeline.start() {
            self.timeline.go_back_to(Moment::start_of(end.tick.saturating_sub(stretch)))?;
            let start = self.timeline.now();
            while self.timeline.now() < end {
                let wrote = self.timeline.replay(Pace { from_tick: end.tick, below_depth })?;
                if self.timeline.now() < origin
                    && let Some(reason) = test(self, wrote)?
                {
                    found = Some((self.timeline.now(), reason));
                }
            }
            (end, stretch) = (start, stretch.saturating_mul(4));
        }
        Ok(found)
    }
}
