//! One student's results, or the reason that there are none.

use std::path::{Path, PathBuf};

use files::Disk;
use runner::Runner;
use testing::{Report, Submission, Verdict};

use super::handed_in::{self, HandedIn};
use super::names::Student;
use super::scheme::Scheme;
use super::unmarked::Unmarked;
use crate::test_results::{Marks, TestResults};

/// Nobody reads more, and a file that is no program at all may have thousands.
const MOST_MISTAKES: usize = 20;

pub(super) struct Row<'a> {
    pub(super) student: &'a Student,
    /// The program that has been marked, or else the submission.
    pub(super) file: PathBuf,
    pub(super) unmarked: Option<Unmarked>,
    scheme: &'a Scheme,
    report: Report,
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

    /// The program's path within its student's folder, unless it is the file that was asked for.
    pub(super) fn surprising_file(&self) -> Option<&Path> {
        let inside = self.file.strip_prefix(&self.student.path).ok()?;
        let stem = inside.with_extension("").into_os_string();
        (!stem.is_empty() && !self.scheme.asks_for(&stem)).then_some(inside)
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
