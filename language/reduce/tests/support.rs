//! Reduces or runs a program, and keeps all that came of it.

use analysis::{InMemory, Program};
use evaluator::{Ending, Failure, Machine, Output, Stop};
use reduce::{Marked, Options, Reduction, Step};

pub(crate) struct Reduced {
    pub(crate) steps: Vec<Step>,
    pub(crate) output: String,
    pub(crate) ending: Ending,
}

pub(crate) fn program(text: &str, files: &[(&str, &str)]) -> Program {
    let program = Program::in_memory(text, &InMemory::new(files));
    assert!(program.obstacles().is_empty(), "{text:.2000}\n{:?}", program.obstacles());
    program
}

pub(crate) fn options() -> Options {
    Options {
        machine: Default::default(),
        most_steps: 1000,
        most_statements_ahead: usize::MAX,
        shows_list_functions: false,
    }
}

pub(crate) fn reduce(text: &str) -> Reduced {
    reduce_with(&program(text, &[]), options())
}

pub(crate) fn reduce_with(program: &Program, options: Options) -> Reduced {
    let mut output = String::new();
    let host = &mut |_: &mut Machine, stop| attend(stop, &mut output);
    let mut reduction = Reduction::new(program, options, host);
    let steps = std::iter::from_fn(|| reduction.next_step(host)).collect();
    let ending = reduction.ending();
    Reduced { steps, output, ending }
}

pub(crate) fn run(program: &Program) -> Reduced {
    let mut output = String::new();
    let mut machine = Machine::new(Default::default());
    machine.load(program);
    let ending = loop {
        match machine.run(u64::MAX, 0) {
            Stop::Finished => break Ok(machine.printed_value().unwrap()),
            stop => {
                if let Err(failure) = attend(stop, &mut output) {
                    break Err(failure);
                }
            }
        }
    };
    Reduced { steps: Vec::new(), output, ending }
}

fn attend(stop: Stop, output: &mut String) -> Result<(), Box<Failure>> {
    match stop {
        Stop::Output(Output::Text(text)) => *output += &text,
        Stop::Failed(failure) => return Err(failure),
        _ => {}
    }
    Ok(())
}

impl Reduced {
    /// Each program on one line, with its redex in `«»` and the last results in `‹›`.
    pub(crate) fn programs(&self) -> Vec<String> {
        self.steps.iter().map(|step| with_marks(&step.program())).collect()
    }

    pub(crate) fn by_call(&self) -> Vec<String> {
        self.steps.iter().flat_map(Step::by_call).map(|line| line.statement.text).collect()
    }

    /// The value, or the error with its place.
    pub(crate) fn end(&self) -> String {
        match &self.ending {
            Ok(value) => value.clone(),
            Err(failure) => {
                let error = &failure.diagnostic;
                let culprit = &failure.module.text[error.range];
                format!("{} at `{culprit}` ({:?}): {}", error.code, error.range, error.message)
            }
        }
    }
}

fn with_marks(marked: &Marked) -> String {
    let mut text = String::new();
    for (at, character) in marked.text.char_indices() {
        let end = at + character.len_utf8();
        text.extend(marked.results.iter().filter(|it| it.start == at).map(|_| '‹'));
        text.extend(marked.redex.iter().filter(|it| it.start == at).map(|_| '«'));
        text.push(character);
        text.extend(marked.redex.iter().filter(|it| it.end == end).map(|_| '»'));
        text.extend(marked.results.iter().filter(|it| it.end == end).map(|_| '›'));
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
