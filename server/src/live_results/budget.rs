//! Runs that nobody has asked for, and what they may spend.
//!
//! Steps, memory and output are counted, and chance and the clock are fixed, so a text has the same
//! results on any computer. The time limits are only for work that takes few steps and yet long,
//! such as finding the length of a huge list again and again.

use std::time::Duration;

use analysis::{FileId, Program};
use evaluator::{Interrupt, Machine, Options, Value};
use live::{Description, Ending, Host, Resource, Results, Setup, Subject};
use media::{Camera, Media};
use runner::{Budget, Cancellation, Halt, Io, Runner};

use super::test_budget::TestBudget;

/// A machine holds up to about twice this limit of memory, garbage included.
const RUN: Budget = Budget {
    steps: Some(10_000_000),
    time: Some(Duration::from_secs(2)),
    memory: 32 << 20,
    output: Some(256 << 10),
};
/// Someone waits for a hover, and a watched place costs much more than a step.
const WATCH: Budget =
    Budget { steps: Some(1_000_000), time: Some(Duration::from_millis(500)), ..RUN };
/// For a hover in a program that is not known to end. It is spent before anyone notices.
const GLIMPSE: Budget =
    Budget { steps: Some(500), memory: 12 << 20, output: Some(4 << 10), ..WATCH };

const MOST_PICTURES: usize = 12;
/// The start of 2000, in milliseconds since 1970.
const FIRST_TIME: f64 = 946_684_800_000.0;

pub(super) fn run(program: &Program, has_pictures: bool, cancellation: Cancellation) -> Results {
    let runner = Runner { budget: RUN, cancellation };
    let module = &program[FileId::ENTRY];
    let tests = testing::tests_of(module);
    if tests.is_empty() && !module.context.is_tests {
        return within(runner, program, has_pictures, live::results);
    }
    let options = machine_options(&runner);
    let mut budget = TestBudget::new(runner, options, Unattended { time: FIRST_TIME });
    live::results_of_tests(program, &tests, most_pictures(has_pictures), &mut budget)
}

/// `results` are those of the same program, if it has any yet.
pub(crate) fn watch(
    program: &Program,
    subject: Subject,
    results: Option<&Results>,
    has_pictures: bool,
    cancellation: Cancellation,
) -> Description {
    let ends = results.is_some_and(|results| !results.is_unfinished);
    let runner = Runner { budget: if ends { WATCH } else { GLIMPSE }, cancellation };
    within(runner, program, has_pictures, |setup, host| live::watch(setup, subject, host))
}

fn within<T>(
    runner: Runner,
    program: &Program,
    has_pictures: bool,
    question: impl FnOnce(Setup<'_>, &mut Host<'_>) -> T,
) -> T {
    // This lets the tests see what a bug costs. A release does not have it.
    debug_assert!(!program[FileId::ENTRY].text.starts_with("// sourcescope/panic"));
    let options = machine_options(&runner);
    let mut run = runner.begin(&options);
    let mut io = Unattended { time: FIRST_TIME };
    let pictures = most_pictures(has_pictures);
    question(Setup { program, options, pictures }, &mut |machine, stop| {
        run.attend(machine, stop, &mut io).map_err(ending)
    })
}

fn machine_options(runner: &Runner) -> Options {
    Options { camera: Some(Camera::START_OF_CLIP), ..runner.machine_options() }
}

fn most_pictures(has_pictures: bool) -> usize {
    if has_pictures { MOST_PICTURES } else { 0 }
}

fn ending(halt: Halt<Unanswered>) -> Ending {
    match halt {
        Halt::Failed(failure) => Ending::Failed(failure),
        Halt::OutOfSteps => Ending::OutOf(Resource::Steps),
        Halt::OutOfTime => Ending::OutOf(Resource::Time),
        Halt::TooMuchOutput => Ending::OutOf(Resource::Output),
        Halt::Cancelled => Ending::Cancelled,
        Halt::Io(Unanswered) => Ending::Asked,
    }
}

/// The world of a run that nobody looks at. `live` has taken what it wants of the output already.
struct Unattended {
    time: f64,
}

struct Unanswered;

impl Io for Unattended {
    type Error = Unanswered;

    fn display(&mut self, _: &str, _: &Machine) -> Result<(), Unanswered> {
        Ok(())
    }

    fn show(&mut self, _: &Media, _: &Machine) -> Result<(), Unanswered> {
        Ok(())
    }

    fn draw_data(&mut self, _: &[Value], _: &Machine) -> Result<(), Unanswered> {
        Ok(())
    }

    fn prompt(&mut self, _: &str, _: &Interrupt) -> Result<Option<String>, Unanswered> {
        Err(Unanswered)
    }

    /// Each reading is a millisecond later, so that a program which waits for a time goes on.
    fn now(&mut self) -> f64 {
        self.time += 1.0;
        self.time
    }

    fn refresh(&mut self, _: &Machine) -> Result<(), Unanswered> {
        Ok(())
    }
}
