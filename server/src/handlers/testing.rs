//! `sourcescope/tests` and `sourcescope/runTests`: a file's tests and their verdicts, with places.

use std::sync::Arc;
use std::time::Duration;

use analysis::{Document, Module, Program};
use evaluator::Failure;
use ide::Workspace as _;
use runner::{Budget, Cancellation, Runner};
use serde::Serialize;
use syntax::TextRange;
use testing::{Mistake, Status, Test, Verdict};
use tower_lsp::lsp_types::{Location, Range, Url};

use crate::abilities::Abilities;
use crate::convert;
use crate::view::View;
use crate::workspace::Workspace;

/// For each test, as `sourcescope test` has it by default.
const BUDGET: Budget = Budget {
    steps: None,
    time: Some(Duration::from_secs(5)),
    memory: 256 << 20,
    output: Some(32 << 20),
};

#[derive(Serialize)]
pub(crate) struct FileWithTests {
    uri: Url,
    tests: Vec<ListedTest>,
}

#[derive(Serialize)]
struct ListedTest {
    id: String,
    name: String,
    range: Range,
}

#[derive(Serialize)]
pub(crate) struct TestReport {
    verdicts: Vec<TestVerdict>,
    /// Those of the statements that belong to no test.
    errors: Vec<TestError>,
}

#[derive(Serialize)]
pub(crate) struct TestVerdict {
    #[serde(flatten)]
    test: ListedTest,
    status: &'static str,
    failures: Vec<UnmetExpectation>,
    errors: Vec<TestError>,
}

#[derive(Serialize)]
struct UnmetExpectation {
    range: Range,
    expected: String,
    actual: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<String>,
}

#[derive(Serialize)]
struct TestError {
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<Location>,
    /// From the inside out.
    calls: Vec<Note>,
    /// Newest first.
    origin: Vec<Note>,
}

#[derive(Serialize)]
struct Note {
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<Location>,
}

pub(crate) fn all_files_with_tests(
    workspace: &Workspace,
    client: &Abilities,
) -> Vec<FileWithTests> {
    let views = workspace.source_files().filter_map(|it| View::new(workspace, client, &it.module));
    views.filter_map(|view| file_with_tests(&view)).collect()
}

pub(crate) fn file_with_tests(view: &View<'_>) -> Option<FileWithTests> {
    let tests: Vec<ListedTest> =
        tests_with_ids(view).iter().map(|(id, test)| listed(view, id, test)).collect();
    (!tests.is_empty()).then(|| FileWithTests { uri: view.uri.clone(), tests })
}

fn tests_with_ids(view: &View<'_>) -> Vec<(String, Test)> {
    let tests = testing::tests_of(&view.module);
    testing::ids_of(&tests).into_iter().zip(tests).collect()
}

fn listed(view: &View<'_>, id: &str, test: &Test) -> ListedTest {
    ListedTest { id: id.to_owned(), name: test.name.clone(), range: view.range(test.range) }
}

/// `tell` gets each verdict as soon as the run has come to it.
pub(crate) fn run_tests(
    view: &View<'_>,
    program: &Program,
    wanted: Option<&[String]>,
    cancellation: Cancellation,
    tell: impl Fn(TestVerdict),
) -> TestReport {
    let is_wanted = |(id, _): &(String, Test)| wanted.is_none_or(|wanted| wanted.contains(id));
    let (ids, tests): (Vec<_>, Vec<_>) = tests_with_ids(view).into_iter().filter(is_wanted).unzip();
    if tests.is_empty() {
        return TestReport { verdicts: Vec::new(), errors: Vec::new() };
    }
    let mut host = Runner { budget: BUDGET, cancellation }.test_host();
    let mut untold = ids.iter();
    let report = testing::run_and_tell(program, &tests, &mut host, &mut |test, verdict| {
        tell(converted(view, untold.next().expect("each test is told once"), test, verdict));
    });
    let each = ids.iter().zip(&tests).zip(&report.verdicts);
    TestReport {
        verdicts: each.map(|((id, test), verdict)| converted(view, id, test, verdict)).collect(),
        errors: report.mistakes.iter().map(|mistake| test_error(view, mistake)).collect(),
    }
}

fn converted(view: &View<'_>, id: &str, test: &Test, verdict: &Verdict) -> TestVerdict {
    let outcomes = test.expectations.iter().zip(&verdict.outcomes);
    let mut failures = Vec::new();
    for (expectation, outcome) in outcomes.filter(|(_, it)| it.status == Status::Fail) {
        failures.push(UnmetExpectation {
            range: view.range(view.module.tree().range(expectation.statement)),
            expected: outcome.expected.clone(),
            actual: outcome.actual.clone().expect("a test fails by what it has done"),
            difference: outcome.difference.clone(),
        });
    }
    TestVerdict {
        test: listed(view, id, test),
        status: verdict.status().as_str(),
        failures,
        errors: verdict.errors.iter().map(|mistake| test_error(view, mistake)).collect(),
    }
}

fn test_error(view: &View<'_>, mistake: &Mistake) -> TestError {
    let error = mistake.diagnostic();
    let message = error.full_message();
    match mistake {
        Mistake::Found(finding) => {
            let location = location_in(view, &finding.document, error.range);
            TestError { message, location, calls: Vec::new(), origin: Vec::new() }
        }
        Mistake::Failed(failure) | Mistake::OutOf(_, failure) => TestError {
            message,
            location: location(view, &failure.module, error.range),
            calls: calls(view, failure),
            origin: origin(view, failure),
        },
    }
}

fn calls(view: &View<'_>, failure: &Failure) -> Vec<Note> {
    let mut notes = Vec::new();
    for caller in &failure.callers {
        let location = location(view, &caller.module, caller.range);
        notes.push(Note { message: caller.call.clone(), location });
        if caller.omitted > 0 {
            notes.push(Note { message: format!("... {} more", caller.omitted), location: None });
        }
    }
    notes
}

fn origin(view: &View<'_>, failure: &Failure) -> Vec<Note> {
    let mut notes = Vec::new();
    for step in &failure.origin.steps {
        let location = location(view, &step.module, step.range);
        notes.push(Note { message: step.explanation.clone(), location });
    }
    let gap = failure.origin.gap;
    notes.extend(gap.map(|gap| Note { message: gap.sentence().to_owned(), location: None }));
    notes
}

fn location(view: &View<'_>, module: &Arc<Module>, range: TextRange) -> Option<Location> {
    Some(view.of(module)?.location(range))
}

fn location_in(view: &View<'_>, document: &Document, range: TextRange) -> Option<Location> {
    if let Document::Module(module) = document {
        return location(view, module, range);
    }
    let range = convert::range(document.lines(), view.client, range);
    Some(Location::new(view.workspace.uri(document.path())?, range))
}
