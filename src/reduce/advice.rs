//! What to advise when a reduction has used up its steps.
//!
//! The steps so far cannot tell a long process from an endless one: `factorial(400)` has as many
//! pending calls as one without a base case. But an ordinary run is thousands of times as quick as
//! substitution, so the program is run once more, unseen and for a moment, to see whether it ends.

use std::time::Duration;

use analysis::Program;
use evaluator::{Failure, Interrupt, Machine, Value};
use media::Media;
use runner::{Budget, Halt, Io, Runner};
use syntax::Code;

use crate::report::Problem;
use crate::world;

/// Nobody would step through a process that makes more calls and returns than this.
const MOST_TICKS: u64 = 1_000_000;
/// These are for a program whose every call does more work than the one before.
const MOST_TIME: Duration = Duration::from_secs(1);
const MOST_OUTPUT: usize = 1 << 20;

/// `options` are those of the reduction's machine, so that chance is the same.
pub(super) fn out_of_steps(
    mut failure: Failure,
    program: &Program,
    options: evaluator::Options,
    runner: &Runner,
) -> Problem {
    let hint = &mut failure.diagnostic.hint;
    if may_end(program, options, runner) {
        *hint = Some("If it is long and not endless, raise the limit with `--steps`.".to_owned());
        return Problem::failed(failure).advising(Some("--steps"));
    }
    hint.get_or_insert_with(|| {
        "It is endless, or far too long to show. Look for a call that gets no closer to a base \
         case, or try smaller arguments."
            .to_owned()
    });
    Problem::failed(failure)
}

fn may_end(program: &Program, options: evaluator::Options, runner: &Runner) -> bool {
    let budget = Budget {
        steps: Some(MOST_TICKS),
        time: Some(MOST_TIME),
        output: Some(MOST_OUTPUT),
        ..runner.budget
    };
    let mut machine = Machine::new(options);
    machine.load(program);
    match (Runner { budget, ..runner.clone() }).run(&mut machine, &mut Unseen) {
        Ok(_) | Err(Halt::Io(NeedsAnswer) | Halt::Cancelled) => true,
        Err(Halt::Failed(failure)) => failure.diagnostic.code != Code::Limit,
        Err(Halt::OutOfSteps | Halt::OutOfTime | Halt::TooMuchOutput) => false,
    }
}

struct Unseen;

/// The user is not asked again, so there is no knowing how the program goes on.
struct NeedsAnswer;

impl Io for Unseen {
    type Error = NeedsAnswer;

    fn display(&mut self, _: &str, _: &Machine) -> Result<(), NeedsAnswer> {
        Ok(())
    }

    fn show(&mut self, _: &Media, _: &Machine) -> Result<(), NeedsAnswer> {
        Ok(())
    }

    fn draw_data(&mut self, _: &[Value], _: &Machine) -> Result<(), NeedsAnswer> {
        Ok(())
    }

    fn prompt(&mut self, _: &str, _: &Interrupt) -> Result<Option<String>, NeedsAnswer> {
        Err(NeedsAnswer)
    }

    fn now(&mut self) -> f64 {
        world::now()
    }

    fn refresh(&mut self, _: &Machine) -> Result<(), NeedsAnswer> {
        Ok(())
    }
}
