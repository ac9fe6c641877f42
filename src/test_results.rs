//! How some tests have gone, in the words and the JSON that `test` and `mark` share.

use std::fmt::{self, Write};
use std::iter::Sum;
use std::path::Path;
use std::sync::Arc;

use serde::{Serialize, Serializer};
use testing::{Mistake, Outcome, Report, Status, Test, Verdict};

use crate::report::{Problem, ProblemJson, printable};

/// Some tests of one file, with their verdicts.
pub(crate) struct TestResults<'a> {
    pub(crate) file: &'a Path,
    pub(crate) tests: &'a [Test],
    pub(crate) report: &'a Report,
}

#[derive(Clone, Copy)]
pub(crate) struct TestResult<'a> {
    pub(crate) file: &'a Path,
    pub(crate) test: &'a Test,
    pub(crate) verdict: &'a Verdict,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct TestJson<'a> {
    name: &'a str,
    file: String,
    line: u32,
    status: &'static str,
    marks: Marks,
    out_of: Marks,
    hidden: bool,
    expected: Option<&'a str>,
    actual: Option<&'a str>,
    difference: Option<&'a str>,
    errors: Vec<ProblemJson>,
}

/// A number of marks. It is kept in millionths, so that 0.1 and 0.2 make 0.3.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Marks(u64);

const PARTS_OF_MARK: u64 = 1_000_000;

impl Marks {
    pub(crate) fn of(test: &Test) -> Marks {
        Marks((test.marks * PARTS_OF_MARK as f64).round() as u64)
    }

    fn as_number(self) -> f64 {
        self.0 as f64 / PARTS_OF_MARK as f64
    }
}

impl Sum for Marks {
    fn sum<I: Iterator<Item = Marks>>(all: I) -> Marks {
        Marks(all.map(|marks| marks.0).sum())
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_number().fmt(formatter)
    }
}

impl Serialize for Marks {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(PARTS_OF_MARK) {
            serializer.serialize_u64(self.0 / PARTS_OF_MARK)
        } else {
            serializer.serialize_f64(self.as_number())
        }
    }
}

impl<'a> TestResults<'a> {
    pub(crate) fn each(&self) -> impl Iterator<Item = TestResult<'a>> + use<'a> {
        let file = self.file;
        let pairs = self.tests.iter().zip(&self.report.verdicts);
        pairs.map(move |(test, verdict)| TestResult { file, test, verdict })
    }

    pub(crate) fn count(&self, status: Status) -> usize {
        self.each().filter(|result| result.verdict.status() == status).count()
    }

    pub(crate) fn mistakes_in_json(&self) -> Vec<ProblemJson> {
        self.report.mistakes.iter().map(|mistake| problem(mistake).json()).collect()
    }
}

impl<'a> TestResult<'a> {
    pub(crate) fn marks(self) -> Marks {
        if self.verdict.status() == Status::Pass { Marks::of(self.test) } else { Marks::default() }
    }

    pub(crate) fn json(self) -> TestJson<'a> {
        let outcome = self.verdict.main_outcome();
        TestJson {
            name: &self.test.name,
            file: self.file.display().to_string(),
            line: self.test.line,
            status: self.verdict.status().as_str(),
            marks: self.marks(),
            out_of: Marks::of(self.test),
            hidden: self.test.is_hidden,
            expected: outcome.map(|outcome| outcome.expected.as_str()),
            actual: outcome.and_then(|outcome| outcome.actual.as_deref()),
            difference: outcome.and_then(|outcome| outcome.difference.as_deref()),
            errors: self.verdict.errors.iter().map(|error| problem(error).json()).collect(),
        }
    }

    /// Why the test has not passed, in lines that may have colours. `shown` has the mistakes that
    /// have been shown in full already, and gains this test's.
    pub(crate) fn explanation(
        self,
        shown: &mut Vec<Arc<Mistake>>,
        render: fn(&Mistake) -> String,
    ) -> String {
        let mut text = String::new();
        for outcome in self.verdict.outcomes.iter().filter(|it| it.status == Status::Fail) {
            if outcome.statement != self.test.name {
                _ = writeln!(text, "{}", printable(&outcome.statement));
            }
            text += &comparison(outcome);
        }
        for error in &self.verdict.errors {
            if shown.iter().any(|known| Arc::ptr_eq(known, error)) {
                let (path, line) = (error.path().display(), error.line());
                let place = format!("{path}:{line}");
                _ = writeln!(text, "It is stopped by the error at {}.", printable(&place));
            } else {
                _ = writeln!(text, "{}", render(error));
                shown.push(error.clone());
            }
        }
        text
    }
}

fn comparison(outcome: &Outcome) -> String {
    let actual = outcome.actual.as_deref().expect("a test fails by what it has done");
    let [expected, actual] =
        [&*outcome.expected, actual].map(|it| it.replace('\n', "\n          "));
    let mut text = format!("expected: {expected}\n  actual: {actual}\n");
    if let Some(difference) = &outcome.difference {
        _ = writeln!(text, "{difference}");
    }
    printable(&text).into_owned()
}

pub(crate) fn problem(mistake: &Mistake) -> Problem {
    match mistake {
        Mistake::Found(found) => Problem::found(found.document.clone(), found.diagnostic.clone()),
        Mistake::Failed(failure) | Mistake::OutOf(_, failure) => {
            Problem::failed((**failure).clone())
        }
    }
}

pub(crate) fn in_full(mistake: &Mistake) -> String {
    problem(mistake).render()
}

pub(crate) fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect()
}

pub(crate) fn without_colours(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// A name in one line that cannot command a terminal.
pub(crate) fn one_line(name: &str) -> String {
    printable(name).replace('\n', "\\n").replace('\t', "\\t")
}
