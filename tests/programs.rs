//! Runs the programs in `tests/programs`, and compares what happens with what their comments expect.
//!
//! Both sides are written out in the notation of those comments, so that a failure is shown as a
//! difference between two short texts.

mod expectations;
#[expect(dead_code, reason = "it is shared with the other black-box tests")]
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};
use serde::Deserialize;
use serde_json::Value;
use similar::TextDiff;

use crate::expectations::{Case, Check, Problem, Run};
use crate::support::{Folder, Outcome};

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
    let mut trials = vec![Trial::test("a_wrong_missing_or_misspelt_expectation_fails", || {
        a_wrong_missing_or_misspelt_expectation_fails();
        Ok(())
    })];
    for test in tests_below(&root) {
        trials.push(Trial::test(test.name.clone(), move || Ok(test.run()?)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

struct File {
    /// From the root of the programs, with `/` between its parts.
    path: String,
    bytes: Vec<u8>,
}

/// One program. A file may have several.
struct Test {
    /// Such as `library/lists.sjs:12`.
    name: String,
    path: String,
    /// An error if the file's comments cannot be understood.
    case: Result<Case, String>,
    files: Arc<[File]>,
}

fn tests_below(root: &Path) -> Vec<Test> {
    let read = |path: PathBuf| File {
        bytes: fs::read(&path).unwrap(),
        path: path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/"),
    };
    let files: Arc<[File]> = files_below(root).into_iter().map(read).collect();
    let mut tests = Vec::new();
    for File { path, bytes } in files.iter() {
        if ![".sjs", ".source", ".js"].iter().any(|end| path.ends_with(end)) {
            continue;
        }
        let mut add = |name: String, case: Result<Case, String>| {
            tests.push(Test { name, path: path.clone(), case, files: files.clone() });
        };
        let file_name = path.rsplit('/').next().unwrap();
        match expectations::cases(file_name, str::from_utf8(bytes).unwrap()) {
            Ok(cases) => {
                for case in cases {
                    add(format!("{path}:{}", case.line), Ok(case));
                }
            }
            Err(why) => add(path.clone(), Err(why)),
        }
    }
    assert!(!tests.is_empty(), "there are no programs in {}", root.display());
    tests
}

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_below(&path));
        } else {
            files.push(path);
        }
    }
    files.sort();
    files
}

impl Test {
    /// The program takes the place of its file, in a copy of the topmost folder that it is in.
    fn run(self) -> Result<(), String> {
        let case = self.case?;
        let top = Path::new(&self.path).iter().next().unwrap();
        let mut copy = Folder::new();
        for file in self.files.iter().filter(|file| Path::new(&file.path).starts_with(top)) {
            copy = copy.with(&file.path, &file.bytes);
        }
        let copy = copy.with(&self.path, &case.text);

        let program = Program { copy: &copy, path: copy.path(&self.path) };
        let mut comparison = Comparison::default();
        if let Some(expected) = &case.run {
            program.run(expected, &mut comparison);
        }
        if let Some(expected) = &case.check {
            program.check(expected, &mut comparison);
        }
        comparison.difference().map_or(Ok(()), Err)
    }
}

/// A problem as `--format json` has it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Reported {
    severity: String,
    code: String,
    message: String,
    file: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

struct Program<'a> {
    copy: &'a Folder,
    path: PathBuf,
}

impl Program<'_> {
    fn name(&self) -> &str {
        self.path.file_name().unwrap().to_str().unwrap()
    }

    /// Runs the binary on the program, from the program's own folder.
    fn command(&self, arguments: &str) -> Outcome {
        let mut command = self.copy.command(arguments);
        command.arg(self.name()).current_dir(self.path.parent().unwrap());
        Outcome::of(command, "")
    }

    /// The report of a command, or `None` if it made none, which is noted as a difference.
    fn report(&self, arguments: &str, comparison: &mut Comparison) -> Option<(i32, Value)> {
        let outcome = self.command(&format!("{arguments} --format json"));
        let Ok(report) = serde_json::from_str(&outcome.stdout) else {
            comparison.add("no report", None, Some(&format!("{outcome:?}")));
            return None;
        };
        Some((outcome.status, report))
    }

    fn run(&self, expected: &Run, comparison: &mut Comparison) {
        // The timeout turns a program that never ends into a failure.
        let Some((status, mut report)) = self.report("run --timeout 120", comparison) else {
            return;
        };
        let errors: Vec<Reported> = serde_json::from_value(report["errors"].take()).unwrap();
        comparison.add_output(&expected.output, report["output"].as_str().unwrap());
        if expected.value.is_some() || !expected.errors.is_empty() {
            comparison.add("value", expected.value.as_deref(), report["value"].as_str());
        }
        self.compare_problems("error", &expected.errors, &errors, comparison);
        if let Some(error) = expected.errors.last()
            && (error.message.is_some() || error.trace.is_some())
        {
            comparison.add("trace", error.trace.as_deref(), self.trace().as_deref());
        }
        comparison.add_status(!errors.is_empty(), status);
    }

    fn check(&self, expected: &Check, comparison: &mut Comparison) {
        let Some((status, mut report)) = self.report("check", comparison) else { return };
        let mut found: Vec<Reported> =
            serde_json::from_value(report["diagnostics"].take()).unwrap();
        let is_named = |code: &str| expected.problems.iter().any(|problem| problem.code == code);
        found
            .retain(|it| it.severity != "hint" || expected.counts_every_hint || is_named(&it.code));
        self.compare_problems("check", &expected.problems, &found, comparison);
        comparison.add_status(found.iter().any(|problem| problem.severity == "error"), status);
    }

    fn compare_problems(
        &self,
        key: &str,
        expected: &[Problem],
        found: &[Reported],
        comparison: &mut Comparison,
    ) {
        for index in 0..expected.len().max(found.len()) {
            let expected = expected.get(index);
            let found = found.get(index);
            let expected_title = expected.map(|it| format!("{} at {}", it.code, it.place));
            let found_title = found
                .map(|it| format!("{} at {}:{}", it.code, it.file.replace('\\', "/"), it.line));
            comparison.add(key, expected_title.as_deref(), found_title.as_deref());

            if let Some(underlined) = expected.and_then(|it| it.underlined.as_deref()) {
                let found = found.map(|it| self.underlined(it));
                comparison.add("underlined", Some(underlined), found.as_deref());
            }
            // The message of a problem that comes as a surprise helps to understand it.
            let message = expected.and_then(|it| it.message.as_deref());
            if message.is_some() || expected_title != found_title {
                comparison.add("message", message, found.map(|it| it.message.as_str()));
            }
        }
    }

    fn underlined(&self, problem: &Reported) -> String {
        let text = fs::read_to_string(self.path.with_file_name(&problem.file)).unwrap();
        let characters_before = |line: usize, column: usize| {
            let earlier_lines = text.split_inclusive('\n').take(line - 1);
            earlier_lines.flat_map(str::chars).count() + column - 1
        };
        let start = characters_before(problem.line, problem.column);
        let end = characters_before(problem.end_line, problem.end_column);
        text.chars().take(end).skip(start).collect()
    }

    /// The pending calls of a failed run. Only the report for people has them.
    fn trace(&self) -> Option<String> {
        let stderr = self.command("run --timeout 120").stderr;
        // The notes on where a value came from stand before it.
        let note = stderr.rsplit("= note: ").next().filter(|note| note.starts_with("in "))?;
        Some(note.trim_end().lines().map(str::trim_start).collect::<Vec<_>>().join("\n"))
    }
}

#[derive(Default)]
struct Comparison {
    expected: String,
    found: String,
}

impl Comparison {
    fn add(&mut self, key: &str, expected: Option<&str>, found: Option<&str>) {
        let comments = |text: Option<&str>| -> String {
            let lines = text.into_iter().flat_map(|text| text.split('\n'));
            lines.map(|line| format!("{key}: {line}\n")).collect()
        };
        self.expected += &comments(expected);
        self.found += &comments(found);
    }

    fn add_output(&mut self, expected: &str, found: &str) {
        let comments = |output: &str| -> String {
            output.split_inclusive('\n').map(|line| format!("expect: {line}")).collect()
        };
        self.expected += &comments(expected);
        self.found += &comments(found);
    }

    /// The exit status must be 1 after an error, and 0 otherwise.
    fn add_status(&mut self, has_error: bool, status: i32) {
        let expected = i32::from(has_error);
        if status != expected {
            self.add("exit status", Some(&expected.to_string()), Some(&status.to_string()));
        }
    }

    fn difference(&self) -> Option<String> {
        if self.expected == self.found {
            return None;
        }
        let difference = TextDiff::from_lines(&self.expected, &self.found);
        Some(difference.unified_diff().header("expected", "found").to_string())
    }
}

fn a_wrong_missing_or_misspelt_expectation_fails() {
    let wrong = [
        ("1;", "expects nothing"),
        ("// ---\n1; // value: 1\n// ---\n2;", "line 3: this program expects nothing"),
        ("1; // vlaue: 1", "`vlaue` is not a kind of expectation"),
        ("display(1); // expect: 2", "-expect: 2\n+expect: 1"),
        ("display(1); // value: 1", "+expect: 1"),
        ("1; // value: 2", "-value: 2\n+value: 1"),
        ("1; // error: limit", "-error: limit at main.sjs:1"),
        ("display(1); // expect: 1\n-true;", "+error: type-error at main.sjs:2"),
        ("1; // error: type-error\n-true;", "+error: type-error at main.sjs:2"),
        ("1 + -true; // error: type-error\n// underlined: true", "+underlined: -true"),
        ("error(1); // error: user-error\n// message: No.", "+message: Error: 1"),
        ("1 + (() => error(1))(); // error: user-error\n// message: Error: 1", "+trace: in"),
        ("missing; // check: nothing", "+check: unbound-name at main.sjs:1"),
        ("() => { const a = 1; }; // check: with hints", "+check: unused-name"),
    ];
    for (text, complaint) in wrong {
        let tests = tests_below(&Folder::with_main(text).path(""));
        let found: Vec<String> = tests.into_iter().filter_map(|test| test.run().err()).collect();
        assert!(matches!(&found[..], [only] if only.contains(complaint)), "{text}: {found:?}");
    }
}
