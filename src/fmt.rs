//! `sourcescope fmt`

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Files, Module};
use clap::Args;
use files::{Decoded, Disk, ReadError};
use syntax::MAX_FILE_BYTES;

use crate::options::LanguageFlags;
use crate::report::{Problem, count, plain_error, printable};
use crate::{Status, Trouble, sources};

#[derive(Args)]
pub(crate) struct Options {
    /// Files, folders to search for .sjs and .source files, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: name the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    language: LanguageFlags,
}

const STANDARD_INPUT: &str = "<stdin>";

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    match &options.paths[..] {
        [only] if only == "-" => Ok(standard_input(options)),
        paths if paths.iter().any(|path| path == "-") => {
            complain("`-` stands for standard input, and cannot be given with other paths.");
            Ok(Status::Trouble)
        }
        _ => Ok(in_place(options)),
    }
}

/// What became of a program.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Unchanged,
    /// With `--check`, it would have been.
    Changed,
    /// For a reason that has been reported.
    LeftAlone(Status),
}

impl Outcome {
    fn status(self, options: &Options) -> Status {
        match self {
            Outcome::Changed if options.check => Status::Failure,
            Outcome::Changed | Outcome::Unchanged => Status::Success,
            Outcome::LeftAlone(status) => status,
        }
    }
}

fn standard_input(options: &Options) -> Status {
    let name = Path::new(STANDARD_INPUT);
    let input = match files::read_from(io::stdin().lock()) {
        Ok(input) => input,
        Err(error) => return unreadable(name, error),
    };
    let (outcome, bytes) = match formatted(name, &input, options) {
        Ok(bytes) => (Outcome::Changed, Some(bytes)),
        // The program goes through as it is, since an editor will put the output in its place.
        Err(outcome) => (outcome, input.encoding.encode(&input.text)),
    };
    let mut out = io::stdout().lock();
    let written = match outcome {
        _ if !options.check => out.write_all(&bytes.unwrap_or_default()),
        Outcome::Changed => writeln!(out, "Would format {STANDARD_INPUT}"),
        _ => Ok(()),
    };
    with_output(outcome.status(options), written.and_then(|()| out.flush()))
}

fn in_place(options: &Options) -> Status {
    let verb = if options.check { "Would format" } else { "Formatted" };
    let (mut outcomes, mut seen, mut written) = (Vec::new(), HashSet::new(), Ok(()));
    for path in sources::find(&options.paths) {
        match path {
            Ok(path) if Disk.identity(&path).is_some_and(|file| !seen.insert(file)) => {}
            Ok(path) => {
                let outcome = format_file(&path, options);
                if outcome == Outcome::Changed {
                    let name = path.to_string_lossy();
                    written = written.and(writeln!(io::stdout(), "{verb} {}", printable(&name)));
                }
                outcomes.push(outcome);
            }
            Err(trouble) => outcomes.push(Outcome::LeftAlone(trouble.report())),
        }
    }
    let written = written.and(writeln!(io::stdout(), "{}", summary(&outcomes, options)));
    let status = outcomes.iter().map(|outcome| outcome.status(options)).max();
    with_output(status.unwrap_or(Status::Success), written)
}

fn format_file(path: &Path, options: &Options) -> Outcome {
    let input = match files::read(path) {
        Ok(input) => input,
        Err(error) => return Outcome::LeftAlone(unreadable(path, error)),
    };
    match formatted(path, &input, options) {
        Ok(_) if options.check => Outcome::Changed,
        Ok(bytes) => files::replace(path, &bytes).map_or_else(
            |error| {
                complain(&format!("{} cannot be written: {error}.", path.display()));
                Outcome::LeftAlone(Status::Trouble)
            },
            |()| Outcome::Changed,
        ),
        Err(outcome) => outcome,
    }
}

/// The program's new bytes, or why it has none.
fn formatted(path: &Path, input: &Decoded, options: &Options) -> Result<Vec<u8>, Outcome> {
    let parse = syntax::parse(&input.text);
    let text = format::format(&input.text, &parse);
    if text.as_ref() == Some(&input.text) {
        return Err(Outcome::Unchanged);
    }
    let bytes = text.and_then(|text| input.encoding.encode(&text));
    bytes.filter(|bytes| bytes.len() <= MAX_FILE_BYTES).ok_or_else(|| {
        let reason = match parse.errors.first() {
            Some(first) => {
                let module = Module::new(path, input.text.clone(), options.language.settings());
                let problem = Problem::found(&Arc::new(module), first.clone());
                _ = writeln!(anstream::stderr(), "{}\n", problem.render());
                format!("it has {}", count(parse.errors.len(), "syntax error"))
            }
            None => format!(
                "formatting would take it past the limit of {} MiB, or could not be done safely",
                MAX_FILE_BYTES >> 20
            ),
        };
        complain(&format!("{} is left as it is: {reason}.", path.display()));
        Outcome::LeftAlone(Status::Failure)
    })
}

/// As for `check`, passing the limit of size is the program's fault and not the caller's.
fn unreadable(path: &Path, error: ReadError) -> Status {
    match error {
        ReadError::TooLarge => {
            _ = writeln!(anstream::stderr(), "{}", Problem::too_large(path).render());
            Status::Failure
        }
        _ => Trouble::Read(path.to_owned(), error).report(),
    }
}

/// Such as "3 files: 1 changed, 2 already formatted."
fn summary(outcomes: &[Outcome], options: &Options) -> String {
    let number = |wanted| outcomes.iter().filter(|&&outcome| outcome == wanted).count();
    let (changed, unchanged) = (number(Outcome::Changed), number(Outcome::Unchanged));
    let parts = [
        (changed, if options.check { "to change" } else { "changed" }),
        (unchanged, "already formatted"),
        (outcomes.len() - changed - unchanged, "skipped"),
    ];
    let parts: Vec<_> = parts
        .iter()
        .filter(|(number, _)| *number > 0)
        .map(|(n, what)| format!("{n} {what}"))
        .collect();
    match outcomes.len() {
        0 => "Found no Source files.".to_owned(),
        total => format!("{}: {}.", count(total, "file"), parts.join(", ")),
    }
}

fn with_output(status: Status, written: io::Result<()>) -> Status {
    written.map_or_else(|error| status.max(Trouble::Output(error).report()), |()| status)
}

fn complain(message: &str) {
    _ = writeln!(anstream::stderr(), "{}", plain_error(message));
}
