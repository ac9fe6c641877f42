//! Running the tests of a folder in memory, within a budget of steps.

use std::path::Path;

use analysis::{Cache, FileId, Files, InMemory, Preferences, Program};
use evaluator::{Input, Machine, Options, Stop, Subject};
use testing::{Halt, Host, Outcome, Report, Resource};

const STEPS: u64 = 600_000;

#[derive(Default)]
pub(crate) struct StepHost {
    last_tick: u64,
    pub(crate) budgets: usize,
}

impl Host for StepHost {
    fn options(&self) -> Options {
        Options { max_memory: 16 << 20, ..Options::default() }
    }

    fn renew(&mut self, machine: &Machine) {
        self.last_tick = machine.tick() + STEPS;
        self.budgets += 1;
    }

    fn attend(&mut self, machine: &mut Machine, stop: Stop) -> Result<(), Halt> {
        match stop {
            Stop::Failed(mut failure) => {
                if let Ok(inquiry) = machine.inquire(Subject::Culprit(&failure), Default::default())
                {
                    failure.origin = inquiry.answer(STEPS, &mut |_| {});
                }
                return Err(Halt::Failed(failure));
            }
            Stop::Prompt(_) => machine.supply(Input::Answer(None)),
            Stop::Clock => machine.supply(Input::Time(0.0)),
            _ => {}
        }
        if machine.tick() > self.last_tick { Err(Halt::OutOf(Resource::Steps)) } else { Ok(()) }
    }
}

/// The first file is the entry.
pub(crate) fn program(files: &[(&str, &str)]) -> Program {
    let folder = InMemory::new(files);
    let path = Path::new(files[0].0);
    Program::load(
        path,
        folder.read(path).unwrap(),
        Preferences::default(),
        &folder,
        &Cache::default(),
    )
}

pub(crate) fn report(files: &[(&str, &str)]) -> Report {
    let program = program(files);
    testing::run(&program, &testing::tests_of(&program[FileId::ENTRY]), &mut StepHost::default())
}

pub(crate) fn of_file(text: &str) -> Report {
    report(&[("a.sjs", text)])
}

pub(crate) fn of_tests(subject: &str, tests: &str) -> Report {
    report(&[("a.test.sjs", tests), ("a.sjs", subject)])
}

/// Such as "pass fail".
pub(crate) fn statuses(report: &Report) -> String {
    let all: Vec<&str> = report.verdicts.iter().map(|verdict| verdict.status().as_str()).collect();
    all.join(" ")
}

pub(crate) fn outcome(text: &str) -> Outcome {
    of_file(text).verdicts.remove(0).outcomes.remove(0)
}
