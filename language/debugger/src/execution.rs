//! Starting, resuming and stopping a program.

use std::collections::VecDeque;

use analysis::Program;
use evaluator::{Failure, Input, Machine, PauseKind, Place, Stop};

use crate::backwards::{Backwards, Search};
use crate::breakpoints::{Breakpoints, Direction};
use crate::diagrams::Drawn;
use crate::stepping::Step;
use crate::timeline::{Moment, Pace, Progress, Timeline};
use crate::{BreakpointId, Granularity};

/// How many ticks may pass before the front end has its turn.
pub(crate) const SLICE: u64 = 8192;
/// How many steps can be undone. Before those, a step back goes one pause or statement back.
const MOST_UNDOABLE: usize = 100_000;

#[derive(Clone)]
pub struct Options {
    /// Its `label_library_frames` also lets steps go into the library, and shows its calls.
    pub machine: evaluator::Options,
    /// Milliseconds since 1970.
    pub clock: fn() -> f64,
    pub stop_on_entry: bool,
    /// Whether `debugger;` stops the program.
    pub stop_at_debugger: bool,
    /// Whether [`Event::Ended`] has the program's value, which can take long to print.
    pub print_value: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Continue,
    StepIn(Granularity),
    Next(Granularity),
    StepOut,
    StepBack(Granularity),
    ReverseContinue,
    /// Back to the beginning of the call at this depth.
    RestartCall(usize),
}

#[derive(Debug)]
pub enum Event {
    /// What the program displayed, line end included.
    Output(String),
    /// What `draw_data` has drawn, as lines of text.
    Draw(String),
    /// A line from a log point, or about a broken condition.
    Log(String),
    /// The program waits for [`Debugger::answer`].
    Prompt(String),
    Stopped(Reason),
    /// With the program's value, as Source prints it.
    Ended(Result<String, Box<Failure>>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Also where going back finds nothing earlier.
    Entry,
    Step,
    Pause,
    Restart,
    Breakpoints(Vec<BreakpointId>),
    DebuggerStatement,
    /// See [`Debugger::failure`].
    Error,
}

/// What the debugger is doing.
enum Activity {
    /// With the reason to give if the step ends by itself.
    Forwards(Step, Reason),
    Turning(Motion),
    Searching(Search),
    Pausing,
    /// A program that has failed goes no further forwards.
    Ending,
    Stopped,
    Ended,
}

pub struct Debugger {
    pub(crate) program: Program,
    pub(crate) timeline: Timeline,
    pub(crate) breakpoints: Breakpoints,
    pub(crate) events: VecDeque<Event>,
    /// Where each of the latest steps began.
    pub(crate) undoable: VecDeque<Moment>,
    pub(crate) drawn: Drawn,
    activity: Activity,
    failure: Option<Box<Failure>>,
    /// The user has changed a value since, so what failed may now succeed.
    may_retry: bool,
    stop_on_error: bool,
    print_value: bool,
    is_prompting: bool,
    slice_end: u64,
    /// A pause whose breakpoints were being tested when an interrupt came.
    untested: Option<Option<Place>>,
}

impl Debugger {
    /// The program must have no [obstacles](Program::obstacles). It starts with the first `proceed`.
    pub fn new(program: &Program, options: Options) -> Debugger {
        let mut machine = Machine::new(options.machine);
        machine.load(program);
        let step = match machine.files().next_back() {
            Some(main) if options.stop_on_entry => Step::to_entry(main),
            _ => Step::ENDLESS,
        };
        let mut debugger = Debugger {
            breakpoints: Breakpoints::new(&machine, options.stop_at_debugger),
            slice_end: machine.tick() + SLICE,
            timeline: Timeline::new(machine, options.clock),
            program: program.clone(),
            drawn: Drawn::default(),
            print_value: options.print_value,
            events: VecDeque::new(),
            undoable: VecDeque::new(),
            activity: Activity::Forwards(step, Reason::Entry),
            failure: None,
            may_retry: false,
            stop_on_error: true,
            is_prompting: false,
            untested: None,
        };
        debugger.set_breakpoints(Vec::new());
        debugger
    }

    pub fn machine(&self) -> &Machine {
        &self.timeline.machine
    }

    /// Only then can it be inspected or resumed.
    pub fn is_stopped(&self) -> bool {
        matches!(self.activity, Activity::Stopped) && self.events.is_empty()
    }

    /// Whether [`proceed`](Self::proceed) has anything to do.
    pub fn is_busy(&self) -> bool {
        let is_idle = matches!(self.activity, Activity::Stopped | Activity::Ended);
        !self.events.is_empty() || !is_idle && !self.is_prompting
    }

    pub fn is_prompting(&self) -> bool {
        self.is_prompting
    }

    /// The error that the program is stopped at.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_deref()
    }

    pub fn set_stop_on_error(&mut self, stop: bool) {
        self.stop_on_error = stop;
    }

    /// `None` stands for the end of the input.
    pub fn answer(&mut self, answer: Option<String>) {
        if std::mem::take(&mut self.is_prompting) {
            self.timeline.supply(Input::Answer(answer));
        }
    }

    pub fn resume(&mut self, motion: Motion) {
        if !self.is_stopped() {
            return;
        }
        self.note_state_before_step();
        let step = match motion {
            Motion::Continue => Step::ENDLESS,
            Motion::StepIn(granularity) => Step::inwards(granularity),
            Motion::Next(granularity) => Step::over(self, granularity),
            Motion::StepOut => Step::outwards(self),
            Motion::StepBack(_) | Motion::ReverseContinue | Motion::RestartCall(_) => {
                (self.activity, self.failure) = (Activity::Turning(motion), None);
                return;
            }
        };
        if motion == Motion::Continue {
            self.undoable.clear();
        } else {
            self.undoable.drain(..self.undoable.len().saturating_sub(MOST_UNDOABLE - 1));
            self.undoable.push_back(self.timeline.now());
        }
        self.slice_end = self.machine().tick() + SLICE;
        self.failure.take_if(|_| self.may_retry);
        self.activity = match self.failure {
            Some(_) => Activity::Ending,
            None => Activity::Forwards(step, Reason::Step),
        };
    }

    /// Stops a running program at once, even inside the library.
    pub fn pause(&mut self) {
        if let Activity::Forwards(..) | Activity::Turning(_) | Activity::Searching(_) =
            self.activity
        {
            (self.activity, self.is_prompting) = (Activity::Pausing, false);
        }
    }

    /// `None` when it is the front end's turn.
    pub fn proceed(&mut self) -> Option<Event> {
        while self.events.is_empty() && self.is_busy() {
            if self.machine().options().interrupt.is_raised() {
                return None;
            }
            match self.activity {
                Activity::Forwards(..) if self.machine().tick() >= self.slice_end => {
                    self.slice_end = self.machine().tick() + SLICE;
                    return None;
                }
                Activity::Forwards(step, _) => {
                    self.advance(Pace { from_tick: self.slice_end, below_depth: step.below_depth });
                }
                Activity::Pausing if self.untested.is_none() && self.is_fit_to_pause() => {
                    self.stop(Reason::Pause);
                }
                Activity::Pausing => self.advance(Pace { from_tick: 0, below_depth: 0 }),
                Activity::Turning(_) | Activity::Searching(_) => {
                    self.retreat();
                    if let Activity::Searching(_) = self.activity {
                        break;
                    }
                }
                Activity::Ending => {
                    let failure = self.failure.take()?;
                    self.end(Err(failure));
                }
                Activity::Stopped | Activity::Ended => {}
            }
        }
        self.events.pop_front()
    }

    fn retreat(&mut self) {
        let progress = match std::mem::replace(&mut self.activity, Activity::Pausing) {
            Activity::Turning(motion) => self.go_backwards(motion),
            Activity::Searching(search) => self.search(search),
            _ => return,
        };
        match progress {
            Ok(Backwards::Arrived(reason)) => self.stop(reason),
            Ok(Backwards::Searching(search)) => self.activity = Activity::Searching(search),
            Err(_) => {}
        }
    }

    /// A search of the past starts afresh, since a new breakpoint may stop in what it has passed.
    pub(crate) fn note_new_breakpoints(&mut self) {
        if let Activity::Searching(search) = &self.activity {
            self.activity = Activity::Searching(self.search_again(search));
        }
    }

    fn is_fit_to_pause(&self) -> bool {
        self.timeline.is_at_pause()
            && self.machine().pause(self.running_call().pause).kind != PauseKind::After
    }

    fn advance(&mut self, pace: Pace) {
        let untested = self.untested.take().map(Progress::Paused);
        match untested.unwrap_or_else(|| self.timeline.advance(pace)) {
            Progress::Paused(wrote) => self.consider_stopping(wrote),
            Progress::Output(text) => self.events.push_back(Event::Output(text)),
            Progress::Draw(text) => self.events.push_back(Event::Draw(text)),
            Progress::Prompt(_) if matches!(self.activity, Activity::Pausing) => {
                self.stop(Reason::Pause)
            }
            Progress::Prompt(question) => {
                self.is_prompting = true;
                self.events.push_back(Event::Prompt(question));
            }
            Progress::Interrupted => {}
            Progress::Failed(failure) if self.stop_on_error => {
                (self.failure, self.may_retry) = (Some(failure), false);
                self.stop(Reason::Error);
            }
            Progress::Failed(failure) => self.end(Err(failure)),
            Progress::Finished if !self.print_value => self.end(Ok(String::new())),
            Progress::Finished => match self.machine().printed_value() {
                Ok(value) => self.end(Ok(value)),
                Err(Stop::Failed(failure)) => self.end(Err(failure)),
                Err(_) => {}
            },
        }
    }

    fn consider_stopping(&mut self, wrote: Option<Place>) {
        let Ok(mut reason) = self.test_breakpoints(wrote, Direction::Forwards) else {
            self.untested = Some(wrote);
            return;
        };
        if let Activity::Forwards(mut step, ref own_reason) = self.activity {
            if step.ends_here(self) {
                reason = Some(own_reason.clone());
            }
            self.activity = Activity::Forwards(step, own_reason.clone());
        }
        if let Some(reason) = reason {
            self.stop(reason);
        }
    }

    fn stop(&mut self, reason: Reason) {
        self.activity = Activity::Stopped;
        self.events.push_back(Event::Stopped(reason));
    }

    fn end(&mut self, result: Result<String, Box<Failure>>) {
        self.activity = Activity::Ended;
        self.events.push_back(Event::Ended(result));
    }

    /// Call after changing the program's state.
    pub(crate) fn begin_new_future(&mut self) {
        // A library function that is half done would go on with the old values.
        self.may_retry = !self.machine().is_in_library();
        self.timeline.begin_new_future();
        self.breakpoints.forget_after(self.timeline.now());
    }
}
