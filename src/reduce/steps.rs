//! The steps of a reduction, each with what the program has displayed on the way to it.

use std::io;

use analysis::Program;
use clap::ValueEnum;
use reduce::{Marked, Reduction, Step};
use runner::Runner;

use crate::console::Transcript;
use crate::running::{Conclusion, HostedRun};

/// How many steps a thread is given at once. Waking one costs as much as a small step.
const SHARE: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum By {
    /// The whole program before each step
    #[default]
    Step,
    /// Only the lines that the book prints, which show the shape of the process
    Call,
}

pub(super) struct Steps {
    reduction: Reduction,
    run: HostedRun<Transcript>,
    /// How much of the transcript has been given out with a step.
    given: usize,
}

pub(super) struct Shown {
    pub(super) step: Step,
    /// By the step before. The last step also has what was displayed as the program got stuck.
    pub(super) displayed: String,
}

pub(super) struct LaidOut {
    pub(super) shown: Shown,
    pub(super) program: Marked,
}

pub(super) struct Finished {
    pub(super) output: String,
    pub(super) conclusion: Conclusion,
}

impl Steps {
    pub(super) fn new(program: &Program, options: reduce::Options, runner: &Runner) -> Steps {
        let mut run = HostedRun::begin(runner, &options.machine, Transcript::default());
        let reduction =
            Reduction::new(program, options, &mut |machine, stop| run.attend(machine, stop));
        Steps { reduction, run, given: 0 }
    }

    /// Calls `take` for each step with its program as text. That takes several times as long as
    /// making the step, so it is done on all cores.
    pub(super) fn lay_out(
        &mut self,
        mut take: impl FnMut(LaidOut) -> io::Result<()>,
    ) -> io::Result<()> {
        let shares = std::iter::from_fn(|| {
            let share: Vec<Shown> = self.take(SHARE).collect();
            if share.is_empty() { None } else { Some(share) }
        });
        let bytes_of = |share: &Vec<LaidOut>| share.iter().map(|it| it.program.text.len()).sum();
        runner::in_order(shares, with_programs, bytes_of, |share| {
            share.into_iter().try_for_each(&mut take)
        })
    }

    /// Call this after the last step.
    pub(super) fn finish(self) -> Finished {
        let conclusion = self.run.conclude(self.reduction.ending());
        Finished { output: self.run.console.text, conclusion }
    }
}

fn with_programs(steps: Vec<Shown>) -> Vec<LaidOut> {
    steps.into_iter().map(|shown| LaidOut { program: shown.step.program(), shown }).collect()
}

impl Iterator for Steps {
    type Item = Shown;

    fn next(&mut self) -> Option<Shown> {
        let before = self.run.console.text.len();
        let step = self.reduction.next_step(&mut |machine, stop| self.run.attend(machine, stop))?;
        let end = if step.is_last { self.run.console.text.len() } else { before };
        let displayed = self.run.console.text[self.given..end].to_owned();
        self.given = end;
        Some(Shown { step, displayed })
    }
}
