//! The type that a front end holds: starting, resuming and stopping a program.

mod moving;

use std::collections::VecDeque;

use analysis::Program;
use diagram::Viewpoint;
use evaluator::{Activation, Effects, Failure, Inquiry, Interrupt, Machine, Subject, Type, Value};
use syntax::{TextRange, quoted};

use crate::backwards::Search;
use crate::breakpoints::{Breakpoint, Breakpoints};
use crate::diagrams::{DiagramOptions, Diagrams, Draft};
use crate::displayed::{Displayed, DisplayedLine};
use crate::evaluate::{self, Evaluated, Figure};
use crate::explanation::Explanation;
use crate::locations::Locator;
use crate::moment::{Bookmark, Moment};
use crate::motion::{BreakpointId, Event, Motion, Reason};
use crate::origins::Question;
use crate::scale::{Measurement, Scale};
use crate::stack::CallStack;
use crate::stepping::Step;
use crate::test_start::TestStart;
use crate::timeline::{Progress, SLICE, Timeline};
use crate::variables::{Container, Variables};

/// What the search for the origin of an error may spend unasked, in ticks. A user can ask for more.
const STEPS_OF_UNASKED_ORIGIN: u64 = 4_000_000;

const TOO_LATE_TO_CHANGE: &str = "The program has finished. Step back to change a value.";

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
    stop_at_end: bool,
    has_stopped: bool,
    displayed: Displayed,
    /// How often the user has changed the program's state.
    edits: u64,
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
    /// Going to where a test first enters a function of the program under test.
    EnteringTest(TestStart),
    /// Going back to a moment that is known.
    Undoing(Moment),
    /// Going back to the first statement after a moment.
    Restarting(Moment),
    /// Going back to the first pause from a moment on.
    Rewinding(Moment),
    /// Going back from the end of the run, which came at this tick, to its last pause. A motion
    /// may then go on from there.
    Rebounding(u64, Option<Motion>),
    /// A program that has finished is about to give its value.
    Finishing,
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
            stop_at_end: false,
            has_stopped: false,
            displayed: Displayed::default(),
            edits: 0,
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

    /// Whether a run that has stopped before stops once more when it has finished.
    pub fn set_stop_at_end(&mut self, stop: bool) {
        self.stop_at_end = stop;
    }

    /// Before the program starts, makes it stop first in the call that begins at a tick.
    pub fn start_at_call(&mut self, tick: u64) {
        self.activity = Activity::Forwards(Step::to_moment(Moment::start_of(tick)), Reason::Step);
    }

    /// Before the program starts, makes it stop first where the test with this range enters a
    /// function of the program under test. It passes the breakpoints before the test by.
    pub fn start_at_test(&mut self, program: &Program, test: TextRange) {
        let start = TestStart::new(program, self.machine().bytecode(), test);
        self.activity = Activity::EnteringTest(start);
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
        let viewpoint = self.viewpoint(depth);
        self.diagrams.draft(&self.timeline, viewpoint, options)
    }

    pub(crate) fn viewpoint(&self, selected: Option<usize>) -> Viewpoint {
        let running =
            (self.is_stopped() && !self.stack().has_finished).then(|| self.stack().running());
        Viewpoint { running, selected }
    }

    /// How often a breakpoint that has a hit count has been reached, up to that count.
    pub fn hits(&self, id: BreakpointId) -> usize {
        self.breakpoints.hits(id)
    }

    /// How many pictures, animations, sounds and drawings to save the program has made up to this
    /// moment. Each comes as an [`Event`] only the first time.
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

// The past.
impl Debugger {
    /// Makes ready to find out where a value came from, which moves nothing. The search heeds
    /// `interrupt`. An error is a sentence to show.
    pub fn inquire(
        &mut self,
        question: Question<'_>,
        interrupt: Interrupt,
    ) -> Result<Inquiry, String> {
        let failure = self.error.as_ref().map(|error| &*error.failure);
        let subject = question.subject(self.stack(), failure)?;
        self.timeline.inquire(subject, interrupt)
    }

    /// Oldest first, and also those that come after this moment. Of a flood, only both ends.
    pub fn displayed(&self) -> impl DoubleEndedIterator<Item = &DisplayedLine> {
        self.displayed.lines.iter()
    }

    /// When the line of this number was displayed. An error is a sentence to show.
    pub fn bookmark_of_line(&self, number: u64) -> Result<Bookmark, String> {
        let line = self.displayed().find(|line| line.number == number);
        line.map(|line| line.bookmark)
            .ok_or_else(|| format!("No displayed line is kept under the number {number}."))
    }

    /// The steps of an origin are good for as long as this count stays the same.
    pub fn edits(&self) -> u64 {
        self.edits
    }

    fn find_origin(&mut self, failure: &mut Failure) {
        let interrupt = self.machine().options().interrupt.clone();
        if let Ok(inquiry) = self.timeline.inquire(Subject::Culprit(failure), interrupt) {
            failure.origin = inquiry.answer(STEPS_OF_UNASKED_ORIGIN, &mut |_| {});
        }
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
        // A run that has finished has no future that a change could be part of.
        let possible = if self.stack().has_finished { Effects::Undo } else { effects };
        let evaluation = evaluate::evaluate(&mut self.timeline, call, text, possible)?;
        if evaluation.is_undone && effects != possible {
            return Err(TOO_LATE_TO_CHANGE.to_owned());
        }
        if evaluation.changed {
            self.begin_new_future();
        }
        Ok(Evaluated::new(text, evaluation, self.machine()))
    }

    pub fn can_view(&self, value: Value) -> bool {
        evaluate::can_view(self.machine(), value)
    }

    /// Draws a pair, an array, a rune or a curve, or records a sound, without changing the program.
    pub fn view(&mut self, value: Value) -> Result<Figure, String> {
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
        if self.stack().has_finished {
            return Err(TOO_LATE_TO_CHANGE.to_owned());
        }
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
        self.edits += 1;
        self.displayed.forget_after(self.timeline.now());
        self.timeline.begin_new_future();
        self.breakpoints.forget_after(self.timeline.now());
    }
}
