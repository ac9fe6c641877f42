//! One budget for all the tests of a file.
//!
//! The first endless test spends it. That must not hide the verdicts of the others, so each of those
//! may still spend a small part more. Only the time is over for all at once.

use evaluator::{Machine, Options, Output, Stop};
use runner::{Budget, Io, Run, Runner};
use testing::{Halt, Host, Resource};

/// What is always left for a test is this many times less than the whole.
const PARTS: u64 = 50;

pub(super) struct TestBudget<I> {
    options: Options,
    /// It keeps the time and the memory.
    run: Run,
    io: I,
    budget: Budget,
    steps: Allowance,
    output: Allowance,
    /// How far the machine's clock has been counted.
    tick: u64,
    is_time_over: bool,
}

struct Allowance {
    left: u64,
    least: u64,
}

impl Allowance {
    fn new(whole: u64) -> Allowance {
        Allowance { left: whole, least: whole / PARTS }
    }

    fn renew(&mut self) {
        self.left = self.left.max(self.least);
    }

    fn spend(&mut self, amount: u64, resource: Resource) -> Result<(), Halt> {
        self.left = self.left.saturating_sub(amount);
        if self.left == 0 { Err(Halt::OutOf(resource)) } else { Ok(()) }
    }
}

impl<I> TestBudget<I> {
    pub(super) fn new(mut runner: Runner, options: Options, io: I) -> TestBudget<I> {
        let budget = runner.budget;
        runner.budget = Budget { steps: None, output: None, ..budget };
        TestBudget {
            run: runner.begin(&options),
            options,
            io,
            budget,
            steps: Allowance::new(budget.steps.expect("unasked work has every limit")),
            output: Allowance::new(budget.output.expect("unasked work has every limit") as u64),
            tick: 0,
            is_time_over: false,
        }
    }
}

impl<I: Io> Host for TestBudget<I> {
    fn options(&self) -> Options {
        self.options.clone()
    }

    fn renew(&mut self, machine: &Machine) {
        self.tick = machine.tick();
        self.steps.renew();
        self.output.renew();
        // The run counts from the first tick that it sees, and a later test may go back before that.
        _ = self.run.check::<I::Error>(machine);
    }

    fn attend(&mut self, machine: &mut Machine, stop: Stop) -> Result<(), Halt> {
        if self.is_time_over {
            return Err(Halt::Cancelled);
        }
        if let Stop::Output(Output::Text(text)) = &stop {
            self.output.spend(text.len() as u64, Resource::Output)?;
        }
        let steps = machine.tick() - std::mem::replace(&mut self.tick, machine.tick());
        let spent = self.steps.spend(steps, Resource::Steps);
        match self.run.attend(machine, stop, &mut self.io) {
            Ok(()) => spent,
            Err(runner::Halt::Failed(failure)) => Err(Halt::Failed(failure)),
            Err(runner::Halt::OutOfTime) => {
                self.is_time_over = true;
                Err(Halt::OutOf(Resource::Time(self.budget.time.expect("it is over"))))
            }
            // A `prompt` ends the run quietly.
            Err(runner::Halt::Cancelled | runner::Halt::Io(_)) => Err(Halt::Cancelled),
            Err(runner::Halt::OutOfSteps | runner::Halt::TooMuchOutput) => {
                unreachable!("the run has no such limit")
            }
        }
    }
}
