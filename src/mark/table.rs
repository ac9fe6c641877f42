//! The sheet as a table of students by tests. The tests are numbered, and named below it.

use std::fmt::Write;

use testing::{Status, Test};
use unicode_width::UnicodeWidthStr;

use super::names::Student;
use super::row::Row;
use crate::test_results::{Marks, one_line};

const STUDENT: &str = "Student";
const MARKS: &str = "Marks";
/// A longer name moves only its own row.
const WIDEST_NAME: usize = 40;

/// The widths of the columns, which are known before anybody is marked.
pub(super) struct Table {
    name: usize,
    total: usize,
    tests: Vec<usize>,
    students: usize,
}

impl Table {
    pub(super) fn new(students: &[Student], tests: &[Test]) -> Table {
        let widest = students.iter().map(|student| one_line(&student.name).width()).max();
        let out_of: Marks = tests.iter().map(Marks::of).sum();
        let decimals =
            |test: &Test| Marks::of(test).to_string().split_once('.').map(|it| it.1.len() + 1);
        let decimals = tests.iter().filter_map(decimals).max().unwrap_or(0);
        let width = |(number, test): (usize, &Test)| {
            number.to_string().len().max(Marks::of(test).to_string().len())
        };
        Table {
            name: widest.unwrap_or(0).clamp(STUDENT.len(), WIDEST_NAME),
            total: MARKS.len().max(2 * out_of.to_string().len() + 1 + decimals),
            tests: (1..).zip(tests).map(width).collect(),
            students: students.len(),
        }
    }

    pub(super) fn heading(&self) -> String {
        self.line(STUDENT, MARKS, (1..=self.tests.len()).map(|number| number.to_string()), "")
    }

    pub(super) fn row(&self, row: &Row<'_>) -> String {
        let cells = row.results().each().map(|result| match result.verdict.status() {
            _ if row.unmarked.is_some() => String::new(),
            Status::Pass => result.marks().to_string(),
            Status::Fail => "-".to_owned(),
            Status::Error => "!".to_owned(),
        });
        let total = format!("{}/{}", row.marks(), row.out_of());
        self.line(
            &one_line(&row.student.name),
            &total,
            cells,
            &one_line(&row.note().unwrap_or_default()),
        )
    }

    fn line(
        &self,
        name: &str,
        total: &str,
        cells: impl Iterator<Item = String>,
        note: &str,
    ) -> String {
        let padding = " ".repeat(self.name.saturating_sub(name.width()));
        let mut line = format!("{name}{padding}  {total:>0$} ", self.total);
        for (cell, &width) in cells.zip(&self.tests) {
            _ = write!(line, " {cell:>width$}");
        }
        format!("{line}  {note}").trim_end().to_owned() + "\n"
    }

    /// `passes` says how many students have passed each test.
    pub(super) fn legend(&self, tests: &[Test], passes: &[usize]) -> String {
        let mut text = "\n`-` is a wrong result, and `!` an error.\n\nTest  Passed by\n".to_owned();
        let width = self.students.to_string().len();
        for (number, (test, passed)) in (1..).zip(tests.iter().zip(passes)) {
            let share = format!("{passed:>width$} of {}", self.students);
            let hidden = if test.is_hidden { " (hidden)" } else { "" };
            _ = writeln!(text, "{number:>4}  {share:<9}  {}{hidden}", one_line(&test.name));
        }
        text
    }
}
