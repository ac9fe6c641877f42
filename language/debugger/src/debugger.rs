//! The type that a front end holds: starting, resuming and stopping a program.

use std::collections::VecDeque;
use std::sync::Arc;

use analysis::Program;
use diagram::Viewpoint;
use evaluator::{
    Activation, Effects, Failure, Input, Machine, PauseKind, Stop, Type, Value, WatchTarget,
};
use media::Media;
use syntax::quoted;

use crate::backwards::{
    Arrival, Goal, Search, go_on_to_first, go_to_first_statement, go_to_last_pause,
};
use crate::breakpoints::{Breakpoint, Breakpoints, Direction};
use crate::diagrams::{DiagramOptions, Diagrams, Draft};
use crate::evaluate::{self, Evaluated};
use crate::explanation::Explanation;
use crate::locations::Locator;
use crate::moment::Moment;
use crate::motion::{Event, Motion, Reason};
use crate::scale::{Measurement, Scale};
use crate::stack::CallStack;
use crate::stepping::Step;
use crate::timeline::{CutShort, Pace, Progress, SLICE, Timeline};
use crate::variables::{Container, Variables};

/// How many steps can be undone. Before those, a step back goes one pause or statement back.
const MOST_UNDOABLE: usize = 100_000;

#[derive(Clone)]
pub struct Options {
    /// Its `show_hidden` also lets steps go into the library, and shows its calls.
    pub machine: evaluator::Options,
    /// Milliseconds since 1970.
    pub clock: fn() -> f64,
    pub stop_on_entry: bool,
    /// Whether the control has an `env` even where nothing below it needs an environment.
    pub show_every_env: bool,
    /// Whether `debugger;` stops the program.
    pub stop_at_debugger: bool,
    /// Whether [`Event::Ended`] has the program's value, which can take long to print.
    pub print_value: bool,
}

pub struct Debugger {
    timeline: Timeline,
    breakpoints: Breakpoints,
    diagrams: Diagrams,
    scale: Scale,
    activity: Activity,
    events: VecDeque<Event>,
    /// Where the program was last resumed.
    departure: Moment,
    /// Where each of the latest steps began.
    undoable: VecDeque<Moment>,
    error: Option<Error>,
    stop_on_error: bool,
    print_value: bool,
    is_prompting: bool,
    /// The tick at which the front end next has its turn.
    slice_end: u64,
    /// A pause whose breakpoints were being tested when an interrupt came.
    untested: Option<Progress>,
}

/// What the debugger is doing.
enum Activity {
    /// With the reason to give if the step ends by itself.
    Forwards(Step, Reason),
    /// Going back to a moment that is known.
    Undoing(Moment),
    /// Going back to the first statement after a moment.
    Restarting(Moment),
    /// Going back to the first pause from a moment on.
    Rewinding(Moment),
    /// Going back from the end of the run, which came at this tick, to its last pause.
    Rebounding(u64),
    Searching(Search),
    Pausing,
    /// A program that has failed goes no further forwards.
    Ending(Box<Failure>),
    Stopped,
    Ended,
}

/// The error that the program is stopped at.
struct Error {
    failure: Box<Failure>,
    /// The user has changed a value since, so what failed may now succeed.
    may_retry: bool,
}

// Setting up, and looking.
impl Debugger {
    /// The program must have no [obstacles](Program::obstacles). It starts with the first `proceed`.
    pub fn new(program: &Program, options: Options) -> Debugger {
        let mut machine =
            Machine::new(evaluator::Options { notes_control: true, ..options.machine });
        machine.load(program);
        let entry = machine.bytecode().entry();
        let step = if options.stop_on_entry { Step::to_entry(entry) } else { Step::ENDLESS };
        let mut debugger = Debugger {
            breakpoints: Breakpoints::new(machine.bytecode(), options.stop_at_debugger),
            slice_end: machine.tick() + SLICE,
            departure: Moment::start_of(machine.tick()),
            timeline: Timeline::new(machine, options.clock),
            scale: Scale::new(program.clone()),
            diagrams: Diagrams::new(program.clone()),
            activity: Activity::Forwards(step, Reason::Entry),
            events: VecDeque::new(),
            undoable: VecDeque::new(),
            error: None,
            stop_on_error: true,
            print_value: options.print_value,
            is_prompting: false,
            untested: None,
        };
        debugger.timeline.shows_every_env = options.show_every_env;
        debugger.set_breakpoints(Vec::new());
        debugger
    }

    /// Replaces all breakpoints, at any time. One that is as before keeps its count of hits.
    pub fn set_breakpoints(&mut self, breakpoints: Vec<Breakpoint>) {
        self.breakpoints.set(breakpoints, &mut self.timeline);
        if let Activity::Searching(search) = &mut self.activity {
            search.start_afresh(&self.timeline, &self.breakpoints);
        }
    }

    pub fn set_stop_on_error(&mut self, stop: bool) {
        self.stop_on_error = stop;
    }

    pub fn machine(&self) -> &Machine {
        &self.timeline.machine
    }

    pub fn locator(&self) -> Locator<'_> {
        Locator { bytecode: self.machine().bytecode() }
    }

    pub fn stack(&self) -> CallStack<'_> {
        CallStack { failure: self.failure(), ..self.timeline.stack() }
    }

    pub fn variables(&self) -> Variables<'_> {
        Variables::of(self.stack())
    }

    /// Of a program that has stopped.
    pub fn explain(&self) -> Explanation {
        Explanation::of(self.stack())
    }

    /// Of a program that has stopped.
    pub fn measurement(&self) -> Measurement {
        self.scale.measurement(&self.timeline)
    }

    /// The error that the program is stopped at.
    pub fn failure(&self) -> Option<&Failure> {
        self.error.as_ref().map(|error| &*error.failure)
    }

    /// Of a program that has stopped or ended. `depth` chooses a call other than the top one.
    pub fn diagram(&mut self, depth: Option<usize>, options: DiagramOptions) -> String {
        self.draft(depth, options).draw(&self.machine().options().interrupt)
    }

    /// As [`diagram`](Self::diagram), for a front end that cannot wait for the drawing.
    pub fn draft(&mut self, depth: Option<usize>, options: DiagramOptions) -> Draft {
        let running = self.is_stopped().then(|| self.stack().running());
        self.diagrams.draft(&self.timeline, Viewpoint { running, selected: depth }, options)
    }

    /// How many pictures, animations and sounds the program has made up to this moment. Each comes
    /// as an [`Event::Output`] only the first time.
    pub fn media_so_far(&self) -> usize {
        self.timeline.media_so_far()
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

    /// Whether it has been asked to [pause](Self::pause), and has not yet stopped.
    pub fn is_pausing(&self) -> bool {
        matches!(self.activity, Activity::Pausing)
    }

    pub fn is_prompting(&self) -> bool {
        self.is_prompting
    }
}

// The user's own expressions. An error is a sentence to show.
impl Debugger {
    /// Evaluates in a call's environment, within a bound on time and memory.
    pub fn evaluate(
        &mut self,
        call: Activation,
        text: &str,
        effects: Effects,
    ) -> Result<Evaluated, String> {
        let evaluation = evaluate::evaluate(&mut self.timeline, call, text, effects)?;
        if evaluation.changed {
            self.begin_new_future();
        }
        Ok(Evaluated::new(text, evaluation, self.machine()))
    }

    /// Draws a rune or a curve, or records a sound, without changing the program.
    pub fn view(&mut self, value: Value) -> Result<Arc<Media>, String> {
        evaluate::view(&mut self.timeline, value)
    }

    /// Gives a member of a container the value that an expression has in a call.
    pub fn assign(
        &mut self,
        call: Activation,
        container: Container,
        name: &str,
        expression: &str,
    ) -> Result<Value, String> {
        let cell = evaluate::check_assignment(&self.timeline, container, name)?;
        let value = self.evaluate(call, expression, Effects::KeepWithValue)?.value;
        if value.type_of() == Type::Unassigned {
            return Err(format!("{} is used before its declaration.", quoted(expression)));
        }
        evaluate::assign(&mut self.timeline, cell, value)?;
        self.begin_new_future();
        Ok(value)
    }

    /// Call after changing the program's state.
    fn begin_new_future(&mut self) {
        if let Some(error) = &mut self.error {
            // A hidden function that is half done would go on with the old values.
            let calls = self.timeline.machine.calls();
            error.may_retry = !calls.is_hidden(calls.depth());
        }
        self.timeline.begin_new_future();
        self.breakpoints.forget_after(self.timeline.now());
    }
}

// Moving.
impl Debugger {
    pub fn resume(&mut self, motion: Motion) {
        if !self.is_stopped() {
            return;
        }
        self.diagrams.note_state_before_step(&self.timeline);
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
        };
        match motion {
            Motion::StepIn(_) | Motion::Next(_) | Motion::StepOut | Motion::NextChange => {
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
            | Motion::Seek(_) => self.undoable.clear(),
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
        if !matches!(self.activity, Activity::Ending(_) | Activity::Stopped | Activity::Ended) {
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
                Activity::Forwards(..) if self.timeline.machine.tick() >= self.slice_end => {
                    self.slice_end = self.timeline.machine.tick() + SLICE;
                    break;
                }
                Activity::Forwards(step, _) => {
                    let pace = step.pace(self.timeline.machine.tick(), self.slice_end);
                    self.advance(pace);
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
                &mut Activity::Rebounding(last_tick) => {
                    let arrived = go_to_last_pause(&mut self.timeline, last_tick, self.departure);
                    self.arrive(arrived.map(|()| Reason::End.into()));
                }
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
        match self.untested.take().unwrap_or_else(|| self.timeline.advance(pace)) {
            Progress::Paused(wrote) => self.consider_stopping(wrote),
            Progress::Output(output) => self.events.push_back(Event::Output(output)),
            Progress::Draw(text) => self.events.push_back(Event::Draw(text)),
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
            Progress::Finished if self.is_browsing() => {
                self.activity = Activity::Rebounding(self.machine().tick())
            }
            Progress::Finished if !self.print_value => self.end(Ok(String::new())),
            Progress::Finished => match self.machine().printed_value() {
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
            },
        }
    }

    fn consider_stopping(&mut self, wrote: Option<WatchTarget>) {
        let mut logs = Vec::new();
        // Breakpoints that are passed by must still count their hits.
        let direction = if self.is_browsing() { Direction::PassingBy } else { Direction::Forwards };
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
        if let Some(reason) = reason {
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
        self.events.push_back(Event::Stopped(reason));
    }

    fn end(&mut self, result: Result<String, Box<Failure>>) {
        self.activity = Activity::Ended;
        self.events.push_back(Event::Ended(result));
    }
}
