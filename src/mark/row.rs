//! One student's results, or the reason that there are none.

use std::path::{Path, PathBuf};

use files::{Disk, ReadError};
use runner::Runner;
use testing::{Report, Submission, Verdict};

use super::handed_in::{self, HandedIn, MOST_BYTES};
use super::names::Student;
use super::scheme::Scheme;
use crate::test_results::{Marks, TestResults};

/// Nobody reads more, and a file that is no program at all may have thousands.
const MOST_MISTAKES: usize = 20;
const MOST_NAMED_FILES: usize = 4;

pub(super) struct Row<'a> {
    pub(super) student: &'a Student,
    /// The program that has been marked, or else the submission.
    pub(super) file: PathBuf,
    pub(super) unmarked: Option<Unmarked>,
    scheme: &'a Scheme,
    report: Report,
}

pub(super) enum Unmarked {
    Unread(ReadError),
    NoProgram,
    Empty,
    /// With the files that might be meant.
    Ambiguous(Vec<PathBuf>),
    Link,
    Bug,
}

impl From<ReadError> for Unmarked {
    fn from(error: ReadError) -> Unmarked {
        Unmarked::Unread(error)
    }
}

impl Unmarked {
    /// One word for programs.
    pub(super) fn kind(&self) -> &'static str {
        match self {
            Unmarked::Unread(ReadError::Missing) | Unmarked::NoProgram => "missing",
            Unmarked::Empty => "empty",
            Unmarked::Unread(ReadError::Binary) => "binary",
            Unmarked::Unread(ReadError::TooLarge) => "huge",
            Unmarked::Ambiguous(_) => "ambiguous",
            Unmarked::Unread(_) | Unmarked::Link => "unreadable",
            Unmarked::Bug => "bug",
        }
    }

    pub(super) fn clause(&self) -> String {
        match self {
            Unmarked::Unread(ReadError::TooLarge) => {
                format!(
                    "it is larger than {} MiB, which is too large for an answer",
                    MOST_BYTES >> 20
                )
            }
            Unmarked::Unread(error) => error.to_string(),
            Unmarked::NoProgram => "the folder has no Source file".to_owned(),
            Unmarked::Empty => "the file has nothing in it".to_owned(),
            Unmarked::Ambiguous(files) => {
                let named = files.iter().take(MOST_NAMED_FILES).map(|file| file.to_string_lossy());
                let more = if files.len() > MOST_NAMED_FILES { ", ..." } else { "" };
                format!(
                    "any of several files may be meant: {}{more}",
                    named.collect::<Vec<_>>().join(", ")
                )
            }
            Unmarked::Link => "it is a link, which may lead to somebody else's file".to_owned(),
            Unmarked::Bug => "sourcescope has a bug, so this one needs marking by hand".to_owned(),
        }
    }
}

impl<'a> Row<'a> {
    pub(super) fn marked(
        student: &'a Student,
        scheme: &'a Scheme,
        disk: &Disk,
        runner: &Runner,
    ) -> Row<'a> {
        let file = match handed_in::find(&student.path, scheme, disk) {
            Ok(file) => file,
            Err(why) => return Row::unmarked(student, &student.path, scheme, why),
        };
        let (files, text) = match HandedIn::open(&student.path, &file, scheme) {
            Ok(opened) => opened,
            Err(why) => return Row::unmarked(student, &file, scheme, why),
        };
        let submission = Submission { path: &file, text, files: &files };
        let mut report = scheme.mark(&submission, disk, &mut runner.test_host());
        report.mistakes.truncate(MOST_MISTAKES);
        report.verdicts.iter_mut().for_each(|verdict| verdict.errors.truncate(MOST_MISTAKES));
        Row { student, file, unmarked: None, scheme, report }
    }

    /// Each test is an error, and gives no marks.
    pub(super) fn unmarked(
        student: &'a Student,
        file: &Path,
        scheme: &'a Scheme,
        why: Unmarked,
    ) -> Row<'a> {
        let verdicts = vec![Verdict::default(); scheme.tests().len()];
        let report = Report { verdicts, mistakes: Vec::new() };
        Row { student, file: file.to_owned(), unmarked: Some(why), scheme, report }
    }

    pub(super) fn results(&self) -> TestResults<'_> {
        TestResults { file: &self.scheme.path, tests: self.scheme.tests(), report: &self.report }
    }

    pub(super) fn marks(&self) -> Marks {
        self.results().each().map(|result| result.marks()).sum()
    }

    pub(super) fn out_of(&self) -> Marks {
        self.scheme.tests().iter().map(Marks::of).sum()
    }

    /// What its teacher should know beside the marks, such as "empty: the file has nothing in it".
    pub(super) fn note(&self) -> Option<String> {
        if let Some(why) = &self.unmarked {
            return Some(format!("{}: {}", why.kind(), why.clause()));
        }
        let first = self.report.mistakes.iter().find(|mistake| mistake.is_students())?;
        Some(format!("error[{}] on line {}", first.diagnostic().code, first.line()))
    }
}
