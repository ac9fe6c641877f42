//! How a test has gone. Nothing here holds anything of the machine.

use std::path::Path;
use std::sync::Arc;

use analysis::{Document, Finding};
use evaluator::Failure;
use syntax::Diagnostic;

use crate::host::Resource;

#[derive(Debug, Default)]
pub struct Report {
    /// One for each test that was asked for, in order. There are fewer if the run was cancelled.
    pub verdicts: Vec<Verdict>,
    /// Those of the statements that belong to no test, each once. A test that has needed such a
    /// statement has the very same mistake among its errors.
    pub mistakes: Vec<Arc<Mistake>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Pass,
    /// The program has done something other than what is expected.
    Fail,
    /// The program has not come far enough to tell.
    Error,
}

#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// One for each of the test's expectations.
    pub outcomes: Vec<Outcome>,
    /// Those of all its statements, each once.
    pub errors: Vec<Arc<Mistake>>,
}

/// How one expectation has fared.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    /// The text of the expression that it is about, in one short line.
    pub statement: String,
    /// In list notation, such as `list(1, 2)` or `about 1.41`. Very long data is cut short.
    pub expected: String,
    /// Likewise. There is none after an error.
    pub actual: Option<String>,
    /// A sentence that says where the two first differ, unless they differ as a whole.
    pub difference: Option<String>,
    pub error: Option<Arc<Mistake>>,
}

#[derive(Debug)]
pub enum Mistake {
    /// The analysis has found it, so its statement has not been evaluated.
    Found(Finding),
    Failed(Box<Failure>),
    /// The failure says where the machine was, and advises no higher limit.
    OutOf(Resource, Box<Failure>),
}

impl Report {
    /// Adds a mistake outside the tests, unless it has the same already, and gives the one that it has.
    pub(crate) fn once(&mut self, new: Arc<Mistake>) -> Arc<Mistake> {
        let is_same = |known: &&Arc<Mistake>| {
            known.diagnostic().message == new.diagnostic().message
                && (known.path(), known.line()) == (new.path(), new.line())
        };
        self.mistakes.iter().find(is_same).cloned().unwrap_or_else(|| {
            self.mistakes.push(new.clone());
            new
        })
    }
}

impl Status {
    pub fn as_str(self) -> &'static str {
        match self {
            Status::Pass => "pass",
            Status::Fail => "fail",
            Status::Error => "error",
        }
    }
}

impl Verdict {
    pub fn status(&self) -> Status {
        let worst = self.outcomes.iter().map(|outcome| outcome.status).max();
        worst.filter(|_| self.errors.is_empty()).unwrap_or(Status::Error)
    }

    /// The one that says most: the first that has not passed, or else the first of all.
    pub fn main_outcome(&self) -> Option<&Outcome> {
        self.outcomes.iter().find(|it| it.status != Status::Pass).or(self.outcomes.first())
    }

    pub(crate) fn add_error(&mut self, error: &Arc<Mistake>) {
        if !self.errors.iter().any(|known| Arc::ptr_eq(known, error)) {
            self.errors.push(error.clone());
        }
    }
}

impl Mistake {
    /// `None` if it was found without a run.
    pub fn failure(&self) -> Option<&Failure> {
        match self {
            Mistake::Found(_) => None,
            Mistake::Failed(failure) | Mistake::OutOf(_, failure) => Some(failure),
        }
    }

    /// In marking, whether it stands in the submission, and not in a file of the teacher's.
    pub fn is_students(&self) -> bool {
        match self {
            Mistake::Found(Finding { document: Document::Module(module), .. }) => {
                module.context.is_submission
            }
            Mistake::Found(Finding { document: Document::Settings(_), .. }) => false,
            Mistake::Failed(failure) | Mistake::OutOf(_, failure) => {
                failure.module.context.is_submission
            }
        }
    }

    pub fn path(&self) -> &Path {
        match self {
            Mistake::Found(finding) => finding.document.path(),
            Mistake::Failed(failure) | Mistake::OutOf(_, failure) => &failure.module.path,
        }
    }

    /// Counted from 1.
    pub fn line(&self) -> u32 {
        let lines = match self {
            Mistake::Found(finding) => finding.document.lines(),
            Mistake::Failed(failure) | Mistake::OutOf(_, failure) => &failure.module.parse.lines,
        };
        lines.line(self.diagnostic().range.start()) + 1
    }

    pub fn diagnostic(&self) -> &Diagnostic {
        match self {
            Mistake::Found(finding) => &finding.diagnostic,
            Mistake::Failed(failure) | Mistake::OutOf(_, failure) => &failure.diagnostic,
        }
    }
}
