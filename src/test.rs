//! `sourcescope test`
//!
//! The files are tested on all cores, and reported in order as they become ready.

mod junit;
mod text;

use std::io::Write;
use std::path::PathBuf;

use analysis::{Cache, FileId, Program, file_of_tests};
use clap::{Args, ValueEnum};
use runner::Runner;
use serde::Serialize;
use testing::{Report, Test};

use crate::assessments;
use crate::options::LanguageFlags;
use crate::report::{ProblemJson, plain_note, printable};
use crate::sources::{Input, Sources, passed_over_note};
use crate::status::{Status, Trouble};
use crate::streams;
use crate::test_flags::TestLimits;
use crate::test_results::{TestJson, TestResult, TestResults};

const HOW_TO_WRITE_ONE: &str = "Found no tests. To write one, say in a comment what a statement \
                                should give:\n\n    factorial(5); // returns 120\n\nThe tests of \
                                NAME.js can also stand in a file of their own, NAME.test.js.";

#[derive(Args)]
pub(crate) struct Options {
    /// Files, folders to search for tests, an assessment in XML, or `-` for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageFlags,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    limits: TestLimits,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object, for programs
    Json,
    /// JUnit's XML, for a server that runs tests
    Junit,
}

/// A file whose tests have been run.
struct Tested {
    path: PathBuf,
    tests: Vec<Test>,
    report: Report,
    /// What an assessment has that is not tested.
    notes: Vec<String>,
}

impl Tested {
    fn results(&self) -> TestResults<'_> {
        TestResults { file: &self.path, tests: &self.tests, report: &self.report }
    }
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let sources = Sources::find(&options.paths, options.language.disk());
    let mut status =
        sources.unreadable.iter().map(Trouble::report).max().unwrap_or(Status::Success);
    let runner = options.limits.runner();
    let cache = Cache::default();
    let mut out = anstream::stdout();
    let mut all = Vec::new();
    runner::in_order(
        sources.programs.iter(),
        |input| test(input, options, &cache, &runner),
        |_| size_of::<Tested>(),
        |tested| {
            for note in tested.iter().flat_map(|tested| &tested.notes) {
                _ = writeln!(streams::stderr(), "{}", plain_note(note));
            }
            match tested {
                Ok(tested) if tested.tests.is_empty() => {}
                Ok(tested) => {
                    if options.format == Format::Text {
                        // The status still counts if the reader has gone.
                        let written = out.write_all(text::file(&tested.results()).as_bytes());
                        status = status.after_writing(written);
                    }
                    all.push(tested);
                }
                Err(trouble) => status = status.max(trouble.report()),
            }
            if runner.cancellation.is_cancelled() {
                Err(Trouble::Refused("The tests were interrupted.".to_owned()))
            } else {
                Ok(())
            }
        },
    )?;

    let results: Vec<TestResults<'_>> = all.iter().map(Tested::results).collect();
    if results.is_empty() && status == Status::Success {
        let mut note = HOW_TO_WRITE_ONE.to_owned();
        let disk = options.language.disk();
        if let Some(tests) = sources.programs.iter().find_map(|it| file_of_tests(&it.path, disk)) {
            note += &format!(
                "\n\nTo run those in {}, name that file.",
                printable(&tests.to_string_lossy())
            );
        }
        if !sources.passed_over.is_empty() {
            note = format!("{note}\n\n{}", passed_over_note(sources.passed_over.len()));
        }
        _ = match options.format {
            Format::Text => writeln!(out, "{note}"),
            Format::Json | Format::Junit => writeln!(streams::stderr(), "{}", plain_note(&note)),
        };
    }
    if results.iter().any(|file| file.count(testing::Status::Pass) < file.tests.len()) {
        status = status.max(Status::Failure);
    }
    let written = match options.format {
        Format::Text if results.is_empty() => Ok(()),
        Format::Text => writeln!(out, "{}", text::summary(&results)),
        Format::Json => writeln!(streams::stdout(), "{}", json(&results)),
        Format::Junit => write!(streams::stdout(), "{}", junit::document(&results)),
    };
    Ok(status.after_writing(written))
}

/// This runs on many threads at once. A file without tests is not run.
fn test(
    input: &Input,
    options: &Options,
    cache: &Cache,
    runner: &Runner,
) -> Result<Tested, Trouble> {
    let path = analysis::without_dots(&input.path);
    let input = Input { path: path.clone(), is_standard_input: input.is_standard_input };
    if assessments::is_assessment(&path) {
        let text = input.read(options.language.disk())?.source.text;
        let assessment = assessments::read(&path, &text, &options.language)?;
        return Ok(Tested {
            path,
            tests: assessment.tests().to_vec(),
            report: assessment.try_solutions(&mut runner.test_host()),
            notes: [assessment.notes(), &assessment.missing_solutions()].concat(),
        });
    }
    let program = Program::new(&options.language.link(&input, cache)?);
    let tests = testing::tests_of(&program[FileId::ENTRY]);
    let report = if tests.is_empty() {
        Report::default()
    } else {
        testing::run(&program, &tests, &mut runner.test_host())
    };
    Ok(Tested { path, tests, report, notes: Vec::new() })
}

fn json(files: &[TestResults<'_>]) -> String {
    #[derive(Serialize)]
    struct Json<'a> {
        tests: Vec<TestJson<'a>>,
        errors: Vec<ProblemJson>,
    }
    let tests = files.iter().flat_map(TestResults::each).map(TestResult::json).collect();
    let errors = files.iter().flat_map(TestResults::mistakes_in_json).collect();
    serde_json::to_string(&Json { tests, errors }).expect("it has no map")
}
