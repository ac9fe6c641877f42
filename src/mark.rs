//! `sourcescope mark`
//!
//! The submissions are marked on all cores. Each comes back as the text of its row, so nothing else
//! of it stays in memory, and the rows wait in a temporary file until the sheet is whole.

mod csv;
mod feedback;
mod gradescope;
mod handed_in;
mod json;
mod names;
mod row;
mod scheme;
mod table;
mod unmarked;

use std::io::{self, Seek, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use clap::{Args, ValueEnum};
use runner::Runner;
use testing::Status as TestStatus;

use crate::destination::Destination;
use crate::options::LanguageFlags;
use crate::progress::Progress;
use crate::report::plain_note;
use crate::status::{Status, Trouble};
use crate::streams;
use crate::test_flags::TestLimits;
use names::Student;
use row::Row;
use scheme::Scheme;
use table::Table;
use unmarked::Unmarked;

/// A larger sheet waits on the disk.
const MOST_BYTES_IN_MEMORY: usize = 1 << 20;

#[derive(Args)]
pub(crate) struct Options {
    /// A file of tests, or an assessment in Source Academy's XML
    tests: PathBuf,
    /// Each student's file or folder
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// [default: by the end of OUT, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to this file, or with `-` to standard output, which is the default
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write a file of feedback for each student into this folder
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    limits: TestLimits,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A table of students by tests
    Text,
    /// One JSON object, for programs
    Json,
    /// A sheet for a spreadsheet
    Csv,
    /// Gradescope's results.json, for one submission
    Gradescope,
}

impl Options {
    fn format(&self) -> Result<Format, Trouble> {
        let ending = self.output.as_deref().and_then(Path::extension).unwrap_or_default();
        match (self.format, &*ending.to_string_lossy().to_lowercase()) {
            (Some(format), _) => Ok(format),
            (None, "csv") => Ok(Format::Csv),
            (None, "json") => Ok(Format::Json),
            (None, ending @ ("xls" | "xlsx" | "ods" | "xml" | "html" | "pdf")) => {
                Err(Trouble::Refused(format!(
                    "This command cannot make a `.{ending}` file. It can make `.txt`, `.json` or \
                     `.csv`, which any spreadsheet opens."
                )))
            }
            (None, _) => Ok(Format::Text),
        }
    }
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let format = options.format()?;
    let scheme = Scheme::load(&options.tests, &options.language)?;
    let paths = options.submissions.iter().flat_map(|path| files::expand_wildcards(path));
    let students =
        names::students(paths.filter(|path| !scheme.is_own_file(path)).collect(), scheme.name());
    if format == Format::Gradescope && students.len() != 1 {
        return Err(Trouble::Refused(
            "Gradescope's results are those of one submission.".to_owned(),
        ));
    }
    let destination = Destination::named(options.output.as_deref(), &scheme.as_program())?;
    if let Destination::File(out) = &destination
        && out.exists()
        && students.iter().any(|student| files::canonical(&student.path) == files::canonical(out))
    {
        return Err(Trouble::Refused("The sheet would overwrite a submission.".to_owned()));
    }
    if let Some(folder) = &options.feedback {
        std::fs::create_dir_all(folder)
            .map_err(|error| Trouble::Write(folder.clone(), error.into()))?;
    }
    let marker = Marker {
        table: Table::new(&students, scheme.tests()),
        progress: Mutex::new(Progress::of("Marking", students.len(), "submissions")),
        runner: options.limits.runner(),
        scheme,
        options,
        format,
    };

    // A file that cannot be written is found out before the class is marked.
    let mut trouble = None;
    let written = destination.write(|out| {
        let mut sheet = tempfile::spooled_tempfile(MOST_BYTES_IN_MEMORY);
        let marked = marker.write_sheet(&students, &mut sheet);
        marker.progress().hide();
        let status = marked.map_err(|cause| io::Error::other(trouble.insert(cause).to_string()))?;
        sheet.rewind()?;
        io::copy(&mut sheet, out)?;
        Ok(status)
    });
    trouble.map_or(written, Err)
}

struct Marker<'a> {
    options: &'a Options,
    format: Format,
    scheme: Scheme,
    table: Table,
    runner: Runner,
    progress: Mutex<Progress>,
}

/// What is kept of a submission once it has been marked.
struct Marked {
    row: String,
    /// By test.
    has_passed: Vec<bool>,
    status: Status,
}

impl Marker<'_> {
    fn write_sheet(&self, students: &[Student], sheet: &mut dyn Write) -> Result<Status, Trouble> {
        let tests = self.scheme.tests();
        let (opening, between) = match self.format {
            Format::Text => (self.table.heading(), ""),
            Format::Json => (json::OPENING.to_owned(), ","),
            Format::Csv => (csv::heading(tests), ""),
            Format::Gradescope => (String::new(), ""),
        };
        sheet.write_all(opening.as_bytes())?;
        self.progress().show();
        let mut status = Status::Success;
        let mut passes = vec![0; tests.len()];
        let mut before = "";
        let bytes_of = |marked: &Result<Marked, _>| marked.as_ref().map_or(0, |it| it.row.len());
        runner::in_order(
            students.iter(),
            |it| self.mark(it),
            bytes_of,
            |marked| {
                let marked = marked.inspect_err(|_| self.runner.cancellation.cancel())?;
                status = status.max(marked.status);
                for (count, has_passed) in passes.iter_mut().zip(marked.has_passed) {
                    *count += usize::from(has_passed);
                }
                Ok::<(), Trouble>(write!(
                    sheet,
                    "{}{}",
                    std::mem::replace(&mut before, between),
                    marked.row
                )?)
            },
        )?;
        match self.format {
            Format::Text => sheet.write_all(self.table.legend(tests, &passes).as_bytes())?,
            Format::Json => sheet.write_all(json::CLOSING.as_bytes())?,
            Format::Csv | Format::Gradescope => {}
        }
        Ok(status)
    }

    /// This runs on many threads at once.
    fn mark(&self, student: &Student) -> Result<Marked, Trouble> {
        let mut status = Status::Success;
        let disk = self.options.language.disk();
        let marking = || Row::marked(student, &self.scheme, disk, &self.runner);
        let row = catch_unwind(AssertUnwindSafe(marking)).unwrap_or_else(|_| {
            status = Status::Trouble;
            Row::unmarked(student, &student.path, &self.scheme, Unmarked::Bug)
        });
        if self.runner.cancellation.is_cancelled() {
            return Err(Trouble::Refused(
                "Marking was interrupted, so there is no sheet.".to_owned(),
            ));
        }
        if let Some(folder) = &self.options.feedback {
            feedback::write(&row, &folder.join(&student.feedback_file))?;
        }
        if self.options.submissions.len() == 1
            && matches!(row.unmarked, Some(Unmarked::Ambiguous(_)))
        {
            self.progress().hide();
            let each = student.path.join("*");
            let note = format!("If this folder holds a whole class, name `{}`.", each.display());
            _ = writeln!(streams::stderr(), "{}", plain_note(&note));
        }
        self.progress().advance();
        let text = match self.format {
            Format::Text => self.table.row(&row),
            Format::Json => json::row(&row),
            Format::Csv => csv::row(&row),
            Format::Gradescope => gradescope::results(&row),
        };
        let has_passed = row.results().each().map(|it| it.verdict.status() == TestStatus::Pass);
        Ok(Marked { row: text, has_passed: has_passed.collect(), status })
    }

    fn progress(&self) -> std::sync::MutexGuard<'_, Progress> {
        self.progress.lock().expect("nothing panics while it holds the lock")
    }
}
