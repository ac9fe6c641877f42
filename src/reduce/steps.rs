//! The steps of a reduction, each with what the program has displayed on the way to it.

use std::io;

use analysis::Program;
use clap::ValueEnum;
use reduce::{Marked, Reduction, Step};
use runner::Runner;

use super::advice;
use crate::console::Transcript;
use crate::running::{Conclusion, HostedRun};

/// How many steps a thread is given at once. Waking one costs as much as a small step.
const SHARE: usize = 8;
/// The terms that are being laid out at one time take about this much, or a part of the memory limit.
const BYTES_OF_BATCH: usize = 16 << 20;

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
    /// These three are for running the program once more, if its steps run out.
    program: Program,
    machine_options: evaluator::Options,
    runner: Runner,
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
    pub(super) fn new(program: &Program, options: reduce::Options, runner: Runner) -> Steps {
        let machine_options = options.machine.clone();
        let mut run = HostedRun::begin(&runner, &machine_options, Transcript::default());
        let reduction =
            Reduction::new(program, options, &mut |machine, stop| run.attend(machine, stop));
        Steps { reduction, run, given: 0, program: program.clone(), machine_options, runner }
    }

    /// Calls `take` for each step with its program as text. That takes longer than making the step,
    /// so it is done on all cores, in batches that bound the memory however many cores there are.
    pub(super) fn lay_out(
        &mut self,
        mut take: impl FnMut(LaidOut) -> io::Result<()>,
    ) -> io::Result<()> {
        let bytes_of_batch = BYTES_OF_BATCH.min(self.runner.budget.memory / 4);
        while !self.reduction.has_ended() {
            let end = self.reduction.bytes_so_far().saturating_add(bytes_of_batch);
            let shares = std::iter::from_fn(|| self.share(end));
            // The batch bounds the memory already, so the results need not be weighed.
            runner::in_order(
                shares,
                with_programs,
                |_| 0,
                |share| share.into_iter().try_for_each(&mut take),
            )?;
        }
        Ok(())
    }

    /// `None` at the end of the steps, or once they have taken `end` bytes in all.
    fn share(&mut self, end: usize) -> Option<Vec<Shown>> {
        let mut share = Vec::new();
        while share.len() < SHARE
            && self.reduction.bytes_so_far() <= end
            && let Some(shown) = self.next()
        {
            share.push(shown);
        }
        (!share.is_empty()).then_some(share)
    }

    /// Call this after the last step.
    pub(super) fn finish(self) -> Finished {
        let is_out_of_steps = self.reduction.is_out_of_steps();
        let (Transcript { text: output }, conclusion) = match self.reduction.ending() {
            Err(failure) if is_out_of_steps => {
                let transcript = self.run.end();
                let problem = advice::out_of_steps(
                    *failure,
                    &self.program,
                    self.machine_options,
                    &self.runner,
                );
                (transcript, Err(vec![problem]))
            }
            ending => {
                let conclusion = self.run.conclude(ending);
                (self.run.end(), conclusion)
            }
        };
        Finished { output, conclusion }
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
