//! What a student is told.
//!
//! Of a hidden test, that is only whether it has passed. Even for the others, no line of the
//! teacher's files is quoted, since a helper there may well be the model answer.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::Path;

use evaluator::Failure;
use testing::{Mistake, Status};

use super::row::Row;
use crate::report::Problem;
use crate::status::Trouble;
use crate::test_results::{Marks, indented, one_line, problem, without_colours};

pub(super) struct Feedback {
    /// Why nothing was marked, or the mistakes outside the tests. It may be empty.
    pub(super) opening: String,
    pub(super) tests: Vec<ToldTest>,
}

pub(super) struct ToldTest {
    pub(super) name: String,
    pub(super) explanation: String,
}

impl Feedback {
    pub(super) fn of(row: &Row<'_>) -> Feedback {
        let results = row.results();
        // The folders above the file are the teacher's, and mean nothing to the student.
        let (path, name) = (row.file.to_string_lossy(), row.file.file_name().unwrap_or_default());
        let plain = |text: &str| without_colours(text).replace(&*path, &name.to_string_lossy());
        let mut opening = String::new();
        if let Some(why) = &row.unmarked {
            _ = writeln!(
                opening,
                "This submission could not be marked: {}.",
                one_line(&why.clause())
            );
        } else if let Some(file) = row.surprising_file() {
            _ = writeln!(
                opening,
                "The file that was marked is {}.\n",
                one_line(&file.to_string_lossy())
            );
        }
        let mut shown = results.report.mistakes.clone();
        shown.retain(|mistake| is_of_submission_alone(mistake));
        for mistake in &shown {
            _ = writeln!(opening, "{}\n", render(mistake));
        }
        let mut hidden = 0;
        let mut tests = Vec::new();
        for result in results.each() {
            tests.push(if result.test.is_hidden {
                hidden += 1;
                ToldTest { name: format!("Hidden test {hidden}"), explanation: String::new() }
            } else {
                let explanation = plain(&result.explanation(&mut shown, render));
                ToldTest { name: one_line(&result.test.name), explanation }
            });
        }
        Feedback { opening: plain(opening.trim_end()), tests }
    }
}

pub(super) fn write(row: &Row<'_>, path: &Path) -> Result<(), Trouble> {
    if path.exists() && files::canonical(path) == files::canonical(&row.file) {
        let path = path.display();
        return Err(Trouble::Refused(format!(
            "The feedback would overwrite the submission {path}."
        )));
    }
    let written = files::create(path, |file| file.write_all(text(row).as_bytes()));
    written.map_err(|error| Trouble::Write(path.to_owned(), error.into()))
}

fn text(row: &Row<'_>) -> String {
    let feedback = Feedback::of(row);
    let mut text =
        format!("{}: {} of {} marks\n\n", one_line(&row.student.name), row.marks(), row.out_of());
    if !feedback.opening.is_empty() {
        _ = writeln!(text, "{}\n", feedback.opening);
    }
    for (result, told) in row.results().each().zip(&feedback.tests) {
        let word = if result.verdict.status() == Status::Pass { "passed" } else { "FAILED" };
        _ = writeln!(text, "{word}  {}/{}  {}", result.marks(), Marks::of(result.test), told.name);
        text += &indented(&told.explanation);
    }
    text
}

/// Otherwise the teacher's code has led to it, perhaps with data that only a hidden test needs.
fn is_of_submission_alone(mistake: &Mistake) -> bool {
    let outermost = mistake.failure().and_then(|failure| failure.callers.last());
    mistake.is_students() && outermost.is_none_or(|caller| caller.module.context.is_submission)
}

/// A mistake, with only those of its places that are in the student's own files.
fn render(mistake: &Mistake) -> String {
    let failure = mistake.failure().map(in_students_files);
    let mut notes = Vec::new();
    let mut text = if mistake.is_students() {
        failure.clone().map_or_else(|| problem(mistake), Problem::failed).render()
    } else {
        notes.extend(failure.iter().flat_map(|it| [it.notes_on_origin(), it.trace()].concat()));
        let error = mistake.diagnostic();
        format!("error[{}] in the test: {}", error.code, one_line(&error.message))
    };
    // A list of calls is left out if it has only one, since that is otherwise the program itself.
    if let Some([only]) = failure.as_ref().map(|failure| &failure.callers[..])
        && only.call != "Program"
    {
        let line = only.module.parse.lines.line(only.range.start()) + 1;
        notes.push(format!("in {}, at {}:{line}", only.call, only.module.path.display()));
    }
    for note in notes {
        _ = write!(text, "\n  = note: {}", one_line(&note));
    }
    text
}

fn in_students_files(failure: &Failure) -> Failure {
    let mut failure = failure.clone();
    failure.callers.retain(|caller| caller.module.context.is_submission);
    failure.origin.steps.retain(|step| step.module.context.is_submission);
    failure
}
