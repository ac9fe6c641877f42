//! The verdicts as a terminal shows them.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use testing::Status;

use crate::report::count;
use crate::test_results::{Marks, TestResults, in_full, indented, one_line};

const GOOD: Style = AnsiColor::Green.on_default();
const BAD: Style = AnsiColor::Red.on_default().bold();

/// The mistakes outside its tests, and then a line or more for each test.
pub(super) fn file(results: &TestResults<'_>) -> String {
    let mut text = String::new();
    let mut shown = results.report.mistakes.clone();
    for mistake in &shown {
        _ = writeln!(text, "{}\n", in_full(mistake));
    }
    let path = one_line(&results.file.to_string_lossy());
    for result in results.each() {
        let (style, word) = match result.verdict.status() {
            Status::Pass => (GOOD, "pass "),
            Status::Fail => (BAD, "FAIL "),
            Status::Error => (BAD, "ERROR"),
        };
        let name = one_line(&result.test.name);
        _ = writeln!(text, "{style}{word}{style:#} {path}:{}  {name}", result.test.line);
        text += &indented(&result.explanation(&mut shown, in_full));
    }
    text + "\n"
}

pub(super) fn summary(files: &[TestResults<'_>]) -> String {
    let all = || files.iter().flat_map(TestResults::each);
    let passed: usize = files.iter().map(|file| file.count(Status::Pass)).sum();
    let mut text = format!("{passed} of {} passed", count(all().count(), "test"));
    if all().any(|result| result.test.marks != 1.0) {
        let marks: Marks = all().map(|result| result.marks()).sum();
        let out_of: Marks = all().map(|result| Marks::of(result.test)).sum();
        _ = write!(text, ", for {marks} of {out_of} marks");
    }
    text + "."
}
