//! Resuming a program, and taking it to its next stop a slice at a time.

use evaluator::{Failure, Input, Output, PauseKind, Stop, WatchTarget};

use super::{Activity, Debugger, Error};
use crate::backwards::{
    Arrival, Goal, Search, go_on_to_first, go_to_first_statement, go_to_last_pause,
};
use crate::breakpoints::Direction;
use crate::moment::Moment;
use crate::motion::{Event, Granularity, Motion, Reason};
use crate::stepping::Step;
use crate::test_start::TestStart;
use crate::timeline::{CutShort, Pace, Progress, SLICE};

/// How many steps can be undone. Before those, a step back goes one pause or statement back.
const MOST_UNDOABLE: usize = 100_000;

const ENTERS_NO_FUNCTION: &str =
    "This test calls no function of the program, so the debugger has stopped at its beginning.";

impl Debugger {
    pub fn resume(&mut self, motion: Motion) {
        if !self.is_stopped() {
            return;
        }
        self.diagrams.note_state_before_step(&self.timeline);
        if self.stack().has_finished {
            self.leave_end(motion);
        } else {
            self.set_off(motion);
        }
    }

    /// The end is no pause, so a motion that looks backwards starts from the last one that is.
    fn leave_end(&mut self, motion: Motion) {
        let last_tick = self.machine().tick();
        self.activity = match motion {
            Motion::Continue
            | Motion::StepIn(_)
            | Motion::Next(_)
            | Motion::StepOut
            | Motion::NextPause => Activity::Finishing,
            Motion::StepBack(_) if let Some(moment) = self.undoable.pop_back() => {
                Activity::Undoing(moment)
            }
            Motion::StepBack(Granularity::Component) => Activity::Rebounding(last_tick, None),
            Motion::StepBack(Granularity::Statement)
            | Motion::ReverseContinue
            | Motion::RestartCall(_)
            | Motion::NextChange
            | Motion::PreviousChange
            | Motion::Seek(_)
            | Motion::GoTo(_) => Activity::Rebounding(last_tick, Some(motion)),
        };
    }

    fn set_off(&mut self, motion: Motion) {
        let stack = self.timeline.stack();
        let now = self.timeline.now();
        self.departure = now;
        self.slice_end = now.tick + SLICE;
        let forwards = |step| Activity::Forwards(step, Reason::Step);
        let search =
            |goal| Activity::Searching(Search::new(goal, now, &self.timeline, &self.breakpoints));
        self.activity = match motion {
            Motion::Continue => forwards(Step::ENDLESS),
            Motion::StepIn(granularity) => forwards(Step::inwards(granularity)),
            Motion::Next(granularity) => forwards(Step::over(stack, granularity)),
            Motion::StepOut => forwards(Step::outwards(stack)),
            Motion::NextPause => forwards(Step::TO_NEXT_PAUSE),
            Motion::StepBack(granularity) => match self.undoable.pop_back() {
                Some(moment) => Activity::Undoing(moment),
                None => search(Goal::Pause(granularity)),
            },
            Motion::ReverseContinue => search(Goal::Breakpoint),
            Motion::RestartCall(depth) => {
                Activity::Restarting(Moment::start_of(stack.machine.calls().began(depth)))
            }
            Motion::NextChange => forwards(Step::to_change(stack)),
            Motion::PreviousChange => search(Goal::Change),
            Motion::Seek(position) => match self.scale.moment_at(position, &self.timeline) {
                moment if moment > now => forwards(Step::to_moment(moment)),
                moment => Activity::Rewinding(moment),
            },
            Motion::GoTo(bookmark) => Activity::Undoing(bookmark.0),
        };
        match motion {
            Motion::StepIn(_)
            | Motion::Next(_)
            | Motion::StepOut
            | Motion::NextPause
            | Motion::NextChange => {
                if self.undoable.len() == MOST_UNDOABLE {
                    self.undoable.pop_front();
                }
                self.undoable.push_back(now);
            }
            Motion::StepBack(_) => {}
            Motion::Continue
            | Motion::ReverseContinue
            | Motion::RestartCall(_)
            | Motion::PreviousChange
            | Motion::Seek(_)
            | Motion::GoTo(_) => self.undoable.clear(),
        }
        if let Some(error @ Error { may_retry: false, .. }) = self.error.take()
            && let Activity::Forwards(step, _) = self.activity
        {
            if step.is_browsing() {
                self.error = Some(error);
                self.stop(Reason::Error);
            } else {
                self.activity = Activity::Ending(error.failure);
            }
        }
    }

    /// Stops a running program at once, even inside the library.
    pub fn pause(&mut self) {
        if !matches!(
            self.activity,
            Activity::Ending(_) | Activity::Finishing | Activity::Stopped | Activity::Ended
        ) {
            self.activity = Activity::Pausing;
            self.is_prompting = false;
        }
    }

    /// `None` stands for the end of the input.
    pub fn answer(&mut self, answer: Option<String>) {
        if std::mem::take(&mut self.is_prompting) {
            self.timeline.supply(Input::Answer(answer));
        }
    }

    /// `None` when it is the front end's turn.
    pub fn proceed(&mut self) -> Option<Event> {
        while self.events.is_empty() && self.is_busy() && !self.timeline.is_interrupted() {
            match &mut self.activity {
                Activity::Forwards(..) | Activity::EnteringTest(_)
                    if self.timeline.machine.tick() >= self.slice_end =>
                {
                    self.slice_end = self.timeline.machine.tick() + SLICE;
                    break;
                }
                Activity::Forwards(step, _) => {
                    let pace = step.pace(self.timeline.machine.tick(), self.slice_end);
                    self.advance(pace);
                }
                Activity::EnteringTest(start) => {
                    let below_depth = if start.began.is_some() { usize::MAX } else { 1 };
                    self.advance(Pace { from_tick: self.slice_end, below_depth });
                }
                Activity::Pausing => self.pause_soon(),
                &mut Activity::Undoing(moment) => {
                    let arrived = self.timeline.go_back_to(moment);
                    self.arrive(arrived.map(|()| Reason::Step.into()));
                }
                &mut Activity::Restarting(began) => {
                    let arrived = go_to_first_statement(&mut self.timeline, began, self.departure);
                    self.arrive(arrived.map(|()| Reason::Restart.into()));
                }
                &mut Activity::Rewinding(moment) => {
                    let arrived = (self.timeline.go_back_to(moment)).and_then(|()| {
                        go_on_to_first(&mut self.timeline, self.departure, |_| true)
                    });
                    self.arrive(arrived.map(|()| Reason::Step.into()));
                }
                &mut Activity::Rebounding(last_tick, next) => {
                    let arrived = go_to_last_pause(&mut self.timeline, last_tick, self.departure);
                    match (arrived, next) {
                        (Ok(()), Some(motion)) => self.set_off(motion),
                        (arrived, _) => self.arrive(arrived.map(|()| Reason::End.into())),
                    }
                }
                Activity::Finishing => self.finish(),
                Activity::Searching(search) => {
                    match search.proceed(&mut self.timeline, &mut self.breakpoints).transpose() {
                        Some(arrived) => self.arrive(arrived),
                        None => break,
                    }
                }
                Activity::Ending(failure) => {
                    let failure = failure.clone();
                    self.end(Err(failure));
                }
                Activity::Stopped | Activity::Ended => unreachable!("it would not be busy"),
            }
        }
        self.events.pop_front()
    }

    fn pause_soon(&mut self) {
        let pause = self.machine().bytecode().pause(self.stack().running().pause);
        let is_fit = self.timeline.is_at_pause() && pause.kind != PauseKind::After;
        if is_fit && self.untested.is_none() {
            self.stop(Reason::Pause);
        } else {
            self.advance(Pace { from_tick: 0, below_depth: 0 });
        }
    }

    fn arrive(&mut self, arrived: Result<Arrival, CutShort>) {
        match arrived {
            Ok(Arrival { reason, logs }) => {
                self.events.extend(logs.into_iter().map(Event::Log));
                self.stop(reason);
            }
            // It goes on at the next turn, unless the front end pauses it.
            Err(CutShort) if self.timeline.is_interrupted() => {}
            // The replay has failed for want of memory, and so ends wherever it has got to.
            Err(CutShort) => self.activity = Activity::Pausing,
        }
    }

    fn advance(&mut self, pace: Pace) {
        let mut progress = self.untested.take().unwrap_or_else(|| self.timeline.advance(pace));
        match &mut progress {
            Progress::Output(Output::Text(text)) => {
                self.displayed.add(text, self.timeline.machine.tick())
            }
            Progress::Failed(failure) => self.find_origin(failure),
            _ => {}
        }
        match progress {
            Progress::Paused(wrote) => self.consider_stopping(wrote),
            Progress::Output(output) => self.events.push_back(Event::Output(output)),
            Progress::Draw(drawing) => {
                let is_to_save = self.timeline.record_drawing();
                self.events.push_back(Event::Draw { drawing, is_to_save });
            }
            Progress::Prompt(_) if self.is_pausing() => {
                self.stop(Reason::Pause);
            }
            Progress::Prompt(question) => {
                self.is_prompting = true;
                self.events.push_back(Event::Prompt(question));
            }
            Progress::Interrupted => {}
            Progress::Failed(failure) if self.stop_on_error || self.is_browsing() => {
                self.error = Some(Error { failure, may_retry: false });
                self.stop(Reason::Error);
            }
            Progress::Failed(failure) => self.end(Err(failure)),
            Progress::Finished
                if let Activity::EnteringTest(TestStart { began: Some(began), .. }) =
                    self.activity =>
            {
                self.events.push_back(Event::Log(ENTERS_NO_FUNCTION.to_owned()));
                self.activity = Activity::Undoing(began);
            }
            Progress::Finished if self.is_browsing() => {
                self.activity = Activity::Rebounding(self.machine().tick(), None)
            }
            Progress::Finished if self.stop_at_end && self.has_stopped => {
                self.timeline.rest_at_end();
                self.stop(Reason::Finished);
            }
            Progress::Finished => self.finish(),
        }
    }

    fn finish(&mut self) {
        if !self.print_value {
            return self.end(Ok(String::new()));
        }
        match self.machine().printed_value() {
            Ok(value) => self.end(Ok(value)),
            Err(Stop::Failed(failure)) => self.end(Err(failure)),
            // It was interrupted, and is tried again at the next turn.
            Err(Stop::Interrupted) => {}
            Err(
                stop @ (Stop::Reached
                | Stop::Trap
                | Stop::Wrote(_)
                | Stop::Output(_)
                | Stop::Draw(_)
                | Stop::Prompt(_)
                | Stop::Clock
                | Stop::Finished),
            ) => unreachable!("printing a value has stopped for {stop:?}"),
        }
    }

    fn consider_stopping(&mut self, wrote: Option<WatchTarget>) {
        let mut logs = Vec::new();
        let mut has_entered_test = false;
        let mut passes_by = self.is_browsing();
        if let Activity::EnteringTest(start) = &mut self.activity {
            has_entered_test = start.is_reached(self.timeline.stack(), self.timeline.now());
            passes_by = start.began.is_none();
        }
        // Breakpoints that are passed by must still count their hits.
        let direction = if passes_by { Direction::PassingBy } else { Direction::Forwards };
        let tested = self.breakpoints.test(&mut self.timeline, wrote, direction, &mut logs);
        self.events.extend(logs.into_iter().map(Event::Log));
        let Ok(mut reason) = tested else {
            self.untested = Some(Progress::Paused(wrote));
            return;
        };
        if let Activity::Forwards(step, own_reason) = &mut self.activity
            && step.ends_here(self.timeline.stack())
        {
            reason = Some(own_reason.clone());
        }
        if let Some(reason) = reason.or(has_entered_test.then_some(Reason::Step)) {
            self.stop(reason);
        }
    }

    fn is_browsing(&self) -> bool {
        matches!(self.activity, Activity::Forwards(step, _) if step.is_browsing())
    }

    fn stop(&mut self, reason: Reason) {
        // A step that has gone nowhere is not worth undoing.
        if self.undoable.back() == Some(&self.timeline.now()) && reason == Reason::End {
            self.undoable.pop_back();
        }
        self.activity = Activity::Stopped;
        self.has_stopped = true;
        self.events.push_back(Event::Stopped(reason));
    }

    fn end(&mut self, result: Result<String, Box<Failure>>) {
        self.activity = Activity::Ended;
        self.events.push_back(Event::Ended(result));
    }
}
