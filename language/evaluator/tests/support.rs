//! Runs a program, and says in a few words what happened.

use analysis::{InMemory, Program};
use evaluator::{Failure, Interrupt, Machine, Options, Origin, Output, Stop, Subject};

/// Files by name.
pub(crate) struct Folder<'a>(pub(crate) &'a [(&'a str, &'a str)]);

impl Folder<'_> {
    /// `text` as the file `main.sjs` of this folder.
    pub(crate) fn program(&self, text: &str) -> Program {
        let program = Program::in_memory(text, &InMemory::new(self.0));
        assert!(program.obstacles().is_empty(), "{text:.2000}");
        program
    }

    pub(crate) fn run(&self, text: &str, options: Options) -> Outcome {
        Outcome::of(&mut load(&self.program(text), options), |machine| machine.run(u64::MAX, 0))
    }
}

pub(crate) fn load(program: &Program, options: Options) -> Machine {
    let mut machine = Machine::new(options);
    machine.load(program);
    machine
}

pub(crate) fn origin_of(machine: &mut Machine, subject: Subject<'_>, steps: u64) -> Option<Origin> {
    Some(machine.inquire(subject, Interrupt::default()).ok()?.answer(steps, &mut |_| {}))
}

/// Runs a program that fails, and looks for the origin within so many steps.
pub(crate) fn fail(program: &Program, options: Options, steps: u64) -> Failure {
    let mut machine = load(program, options);
    let outcome = Outcome::of(&mut machine, |machine| machine.run(u64::MAX, 0));
    let mut failure = outcome.failure().expect("the program fails").clone();
    failure.origin = origin_of(&mut machine, Subject::Culprit(&failure), steps).unwrap_or_default();
    failure
}

pub(crate) struct Outcome {
    pub(crate) output: String,
    /// The value as it is printed, or why there is none.
    pub(crate) ending: Result<String, Stop>,
}

impl Outcome {
    /// Goes on until `advance` stops for a reason other than output.
    pub(crate) fn of(
        machine: &mut Machine,
        mut advance: impl FnMut(&mut Machine) -> Stop,
    ) -> Outcome {
        let mut output = String::new();
        loop {
            match advance(machine) {
                Stop::Output(Output::Text(text)) => output += &text,
                Stop::Draw(_) => {}
                Stop::Finished => return Outcome { output, ending: machine.printed_value() },
                stop => return Outcome { output, ending: Err(stop) },
            }
        }
    }

    pub(crate) fn failure(&self) -> Option<&Failure> {
        match &self.ending {
            Err(Stop::Failed(failure)) => Some(failure),
            _ => None,
        }
    }

    /// The output, and then the value or the likes of "type-error on line 2".
    pub(crate) fn summary(&self) -> String {
        let ending = match &self.ending {
            Ok(value) => value.clone(),
            Err(Stop::Failed(failure)) => {
                format!("{} on line {}", failure.diagnostic.code.as_str(), line_of(failure))
            }
            Err(stop) => format!("{stop:?}"),
        };
        self.output.clone() + &ending
    }

    /// All that a student is told of a failure.
    pub(crate) fn report(&self) -> Option<String> {
        let failure @ Failure { module, diagnostic, .. } = self.failure()?;
        let code = diagnostic.code.as_str();
        let text = &module.text[diagnostic.range];
        let mut lines = vec![
            format!("{code}: {}", diagnostic.message),
            format!("at {}:{}: {text}", module.path.display(), line_of(failure)),
        ];
        lines.extend(diagnostic.hint.iter().map(|hint| format!("help: {hint}")));
        lines.extend(failure.trace());
        Some(lines.join("\n    "))
    }
}

pub(crate) fn line_of(failure: &Failure) -> u32 {
    failure.module.parse.lines.line(failure.diagnostic.range.start()) + 1
}

pub(crate) fn run(text: &str) -> Outcome {
    Folder(&[]).run(text, Options::default())
}

/// Each program with the summary of its outcome.
#[track_caller]
pub(crate) fn check(cases: &[(&str, &str)]) {
    check_after("", cases);
}

/// The same, with `opening` before each program.
#[track_caller]
pub(crate) fn check_after(opening: &str, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(text, expected)| {
        let found = run(&format!("{opening}{text}")).summary();
        (found != *expected).then(|| format!("{text:.500}\ngave {found:.500?}\n not {expected:?}"))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}
