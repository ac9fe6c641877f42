//! The steps of a reduction, each with what the program has displayed on the way to it.

use analysis::Program;
use clap::ValueEnum;
use evaluator::Ending;
use reduce::{Reduction, Step};

use crate::console::{self, Deadline, Transcript};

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

    /// Call this after the last step.
    pub(super) fn finish(self) -> Finished {
        Finished { output: self.transcript.text, ending: self.reduction.ending() }
    }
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
