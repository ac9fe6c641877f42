//! The steps of a reduction, each with what the program has displayed on the way to it.

use std::io;

use analysis::Program;
use clap::ValueEnum;
use evaluator::Ending;
use reduce::{Marked, Reduction, Step};

use crate::console::{self, Deadline, Transcript};
use crate::parallel;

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
    transcript: Transcript,
    /// How much of the transcript has been given out with a step.
    given: usize,
    deadline: Option<Deadline>,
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
    pub(super) ending: Ending,
}

impl Steps {
    pub(super) fn new(
        program: &Program,
        options: reduce::Options,
        deadline: Option<Deadline>,
    ) -> Steps {
        let mut transcript = Transcript::new(options.machine.max_memory);
        let reduction = Reduction::new(program, options, &mut |machine, stop| {
            console::host(machine, stop, &mut transcript, deadline)
        });
        Steps { reduction, transcript, given: 0, deadline }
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
        parallel::in_order(shares, with_programs, |share| share.into_iter().try_for_each(&mut take))
    }

    /// Call this after the last step.
    pub(super) fn finish(self) -> Finished {
        Finished { output: self.transcript.text, ending: self.reduction.ending() }
    }
}

fn with_programs(steps: Vec<Shown>) -> Vec<LaidOut> {
    steps.into_iter().map(|shown| LaidOut { program: shown.step.program(), shown }).collect()
}

impl Iterator for Steps {
    type Item = Shown;

    fn next(&mut self) -> Option<Shown> {
        let before = self.transcript.text.len();
        let step = self.reduction.next_step(&mut |machine, stop| {
            console::host(machine, stop, &mut self.transcript, self.deadline)
        })?;
        let end = if step.is_last { self.transcript.text.len() } else { before };
        let displayed = self.transcript.text[self.given..end].to_owned();
        self.given = end;
        Some(Shown { step, displayed })
    }
}
