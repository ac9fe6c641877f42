//! The launch option `test`: making a program that comes to one test.
//!
//! What stands before the test may fail or never end, and must not keep the debugger from it. So
//! that is tried first, and left out if it does.

use std::time::{Duration, Instant};

use analysis::{FileId, Program};
use evaluator::{Input, Machine, Options, Stop};
use syntax::{TextRange, TextSize};
use testing::{Halt, Host, Mistake, Resource, Test};

/// As for `sourcescope test`.
const LONGEST_STATEMENT: Duration = Duration::from_secs(5);
const MOST_MEMORY: usize = 256 << 20;
/// If one test is endless, those before it often are too. The user waits, and seldom needs them.
const LONGEST_OTHER_TEST: Duration = Duration::from_secs(1);

pub(crate) struct OneTest {
    pub(crate) program: Program,
    pub(crate) range: TextRange,
    pub(crate) id: String,
    /// A sentence for each statement that would have been evaluated before the test, and is not.
    pub(crate) notes: Vec<String>,
}

/// `line` counts from 1. Before a restart, the user may have moved the test by editing what is above it,
/// so the `id` that it had counts first. An error is a text to show.
pub(crate) fn prepare(
    whole: &Program,
    line: u32,
    id: Option<&str>,
    options: &Options,
    clock: fn() -> f64,
) -> Result<OneTest, String> {
    let module = &whole[FileId::ENTRY];
    let line_of = |offset: TextSize| module.parse.lines.line(offset) + 1;
    let tests = testing::tests_of(module);
    let ids = testing::ids_of(&tests);
    let is_on_line = |test: &Test| (test.line..=line_of(test.range.end())).contains(&line);
    let as_before = ids.iter().position(|each| Some(each.as_str()) == id);
    let Some(index) = as_before.or_else(|| tests.iter().position(is_on_line)) else {
        return Err(format!(
            "There is no test on line {line} of {}. A test is a statement with a comment such as \
             `// returns 120`.",
            module.file_name()
        ));
    };
    let test = &tests[index];
    let mut host = Trial {
        options: Options { max_memory: options.max_memory.min(MOST_MEMORY), ..options.clone() },
        tests: &tests,
        clock,
        began: Instant::now(),
    };
    let program = testing::program_of_test(whole, test, &mut host).map_err(|mistake| {
        mistake.map_or("The launch was interrupted.".to_owned(), |it| cannot_start(&it))
    })?;
    // A function with an error is left out, and to call it would look like a use before declaration.
    if !program.obstacles().is_empty() {
        let report = testing::run(&program, std::slice::from_ref(test), &mut host);
        let first = report.verdicts.first().and_then(|verdict| verdict.errors.first());
        if let Some(error) = first.filter(|error| matches!(***error, Mistake::Found(_))) {
            return Err(cannot_start(error));
        }
    }
    Ok(OneTest { notes: notes(&program, test), program, range: test.range, id: ids[index].clone() })
}

fn cannot_start(mistake: &Mistake) -> String {
    let error = mistake.diagnostic();
    let (path, line) = (mistake.path().display(), mistake.line());
    format!("The test cannot start.\n{path}:{line}: {} [{}]", error.full_message(), error.code)
}

fn notes(program: &Program, test: &Test) -> Vec<String> {
    let first_heading = program[FileId::ENTRY].tests().next().map(|(_, it)| it.comment.start());
    let end_of_shared = first_heading.unwrap_or(test.range.start()).min(test.range.start());
    let mut places = Vec::new();
    for (file, statement) in program.left_out() {
        let module = &program[file];
        let start = module.tree().range(statement).start();
        if file != FileId::ENTRY || start < end_of_shared {
            places.push((module.file_name(), module.parse.lines.line(start) + 1));
        }
    }
    places.sort();
    let note = |(file, line)| {
        format!(
            "The statement on line {line} of {file} is left out, as it fails or takes too long."
        )
    };
    places.into_iter().map(note).collect()
}

/// The host of the run that tries what stands before the test.
struct Trial<'a> {
    options: Options,
    tests: &'a [Test],
    clock: fn() -> f64,
    /// When the present statement began.
    began: Instant,
}

impl Host for Trial<'_> {
    fn options(&self) -> Options {
        self.options.clone()
    }

    fn renew(&mut self, _: &Machine) {
        self.began = Instant::now();
    }

    fn note_end_of_statement(&mut self, machine: &Machine) {
        self.renew(machine);
    }

    fn attend(&mut self, machine: &mut Machine, stop: Stop) -> Result<(), Halt> {
        match stop {
            Stop::Failed(failure) => return Err(Halt::Failed(failure)),
            Stop::Interrupted => return Err(Halt::Cancelled),
            Stop::Clock => machine.supply(Input::Time((self.clock)())),
            Stop::Prompt(_) => machine.supply(Input::Answer(None)),
            Stop::Reached
            | Stop::Trap
            | Stop::Wrote(_)
            | Stop::Output(_)
            | Stop::Draw(_)
            | Stop::Finished => {}
        }
        let limit = if self.is_in_test(machine) { LONGEST_OTHER_TEST } else { LONGEST_STATEMENT };
        if self.options.interrupt.is_raised() {
            Err(Halt::Cancelled)
        } else if self.began.elapsed() >= limit {
            Err(Halt::OutOf(Resource::Time(limit)))
        } else {
            Ok(())
        }
    }
}

impl Trial<'_> {
    fn is_in_test(&self, machine: &Machine) -> bool {
        let bytecode = machine.bytecode();
        let pause = bytecode.pause(machine.calls().activation(0).pause);
        let place = bytecode.module(pause.unit).tree().range(pause.node);
        pause.unit == bytecode.entry() && self.tests.iter().any(|it| it.range.contains_range(place))
    }
}
