//! The steps of a reduction, each with what the program has displayed on the way to it.

use analysis::Program;
use clap::ValueEnum;
use evaluator::Ending;
use reduce::{Marked, Reduction, Step};

use crate::console::{self, Deadline, Transcript};
use crate::parallel;

/// How many steps are made before they are laid out together.
const BATCH: usize = 128;
/// How many of those a thread hands back at once. Waking the writer costs as much as a small step.
const SHARE: usize = 16;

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

    /// The steps with their programs as text. That takes several times as long as making them, so
    /// it is done on all cores.
    pub(super) fn laid_out(&mut self) -> impl Iterator<Item = LaidOut> {
        let next_batch = || {
            let batch: Vec<Shown> = self.take(BATCH).collect();
            if batch.is_empty() {
                return None;
            }
            let shares: Vec<&[Shown]> = batch.chunks(SHARE).collect();
            let mut programs = Vec::new();
            parallel::in_order(&shares, |share| programs_of(share), |some| programs.extend(some));
            Some(batch.into_iter().zip(programs).map(|(shown, program)| LaidOut { shown, program }))
        };
        std::iter::from_fn(next_batch).flatten()
    }

    /// Call this after the last step.
    pub(super) fn finish(self) -> Finished {
        Finished { output: self.transcript.text, ending: self.reduction.ending() }
    }
}

fn programs_of(steps: &[Shown]) -> Vec<Marked> {
    steps.iter().map(|shown| shown.step.program()).collect()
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
