//! `sourcescope fmt`

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Context, Document, Files, Module, Settings, SourceText};
use clap::Args;
use files::{Decoded, Disk, ReadError};
use syntax::{MAX_FILE_BYTES, Parse};

use crate::options::LanguageFlags;
use crate::report::{Problem, complain, count, plain_error, printable};
use crate::sources::{Input, Sources, passed_over_note};
use crate::status::{Status, Trouble};

#[derive(Args)]
pub(crate) struct Options {
    /// Files, folders to search for Source files, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: name the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    language: LanguageFlags,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let sources = Sources::find(&options.paths, options.language.disk());
    match &sources.programs[..] {
        [only] if only.is_standard_input && options.paths.len() == 1 => {
            Ok(standard_input(only, options))
        }
        all if all.iter().any(|input| input.is_standard_input) => Err(Trouble::Refused(
            "`-` stands for standard input, and cannot be given with other paths.".to_owned(),
        )),
        _ => {
            sources.insist_on_a_program()?;
            if has_broken_settings(&sources, options.language.disk()) {
                return Ok(Status::Failure);
            }
            Ok(in_place(&sources, options))
        }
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

/// Reports the errors in the settings of the folders. With one of those, `exclude` may not be doing
/// what it was meant to, and files that are not Source would be rewritten.
fn has_broken_settings(sources: &Sources, disk: &Disk) -> bool {
    let mut paths = sources.settings.clone();
    for folder in &sources.folders {
        paths.extend(Settings::nearest(&folder.join("any.js"), disk));
    }
    let mut seen = HashSet::new();
    let mut problems = Vec::new();
    for path in paths.iter().filter(|path| seen.insert(disk.identity(path))) {
        let settings = Arc::new(Settings::load(path, disk));
        for error in settings.diagnostics.iter().filter(|found| found.is_error()) {
            problems.push(Problem::found(Document::Settings(settings.clone()), error.clone()));
        }
    }
    if !problems.is_empty() {
        complain(&problems);
        say("Nothing is formatted until the settings are right.");
    }
    !problems.is_empty()
}

fn standard_input(input: &Input, options: &Options) -> Status {
    let decoded = match input.read(options.language.disk()) {
        Ok(decoded) => decoded,
        Err(trouble) => return unreadable(trouble),
    };
    let formatted = format(&input.path, &decoded, options);
    let mut out = io::stdout().lock();
    let written = match &formatted {
        Formatted::Changed(_) if options.check => {
            writeln!(out, "Would format {}", input.path.display())
        }
        _ if options.check => Ok(()),
        Formatted::Changed(bytes) => out.write_all(bytes),
        // The program goes through as it is, since an editor will put the output in its place.
        Formatted::Unchanged | Formatted::Refused => out.write_all(&decoded.bytes),
    };
    formatted.outcome().status(options).after_writing(written.and_then(|()| out.flush()))
}

fn in_place(sources: &Sources, options: &Options) -> Status {
    let verb = if options.check { "Would format" } else { "Formatted" };
    let mut outcomes = Vec::new();
    let mut seen = HashSet::new();
    let mut written = Ok(());
    for trouble in &sources.unreadable {
        outcomes.push(Outcome::LeftAlone(trouble.report()));
    }
    for input in &sources.programs {
        if options.language.disk().identity(&input.path).is_some_and(|file| !seen.insert(file)) {
            continue;
        }
        let outcome = format_file(input, options);
        if outcome == Outcome::Changed {
            let name = input.path.to_string_lossy();
            written = written.and(writeln!(io::stdout(), "{verb} {}", printable(&name)));
        }
        outcomes.push(outcome);
    }
    written = written.and(writeln!(io::stdout(), "{}", summary(&outcomes, options)));
    if !sources.passed_over.is_empty() {
        let note = passed_over_note(sources.passed_over.len());
        written = written.and(writeln!(io::stdout(), "{note}"));
    }
    let status = outcomes.iter().map(|outcome| outcome.status(options)).max();
    status.unwrap_or(Status::Success).after_writing(written)
}

fn format_file(input: &Input, options: &Options) -> Outcome {
    let formatted = match input.read(options.language.disk()) {
        Ok(decoded) => format(&input.path, &decoded, options),
        Err(trouble) => return Outcome::LeftAlone(unreadable(trouble)),
    };
    if let Formatted::Changed(bytes) = &formatted
        && !options.check
        && let Err(error) = files::replace(&input.path, bytes)
    {
        return Outcome::LeftAlone(Trouble::Write(input.path.clone(), error).report());
    }
    formatted.outcome()
}

enum Formatted {
    /// With the program's new bytes.
    Changed(Vec<u8>),
    Unchanged,
    /// For a reason that has been reported.
    Refused,
}

impl Formatted {
    fn outcome(&self) -> Outcome {
        match self {
            Formatted::Changed(_) => Outcome::Changed,
            Formatted::Unchanged => Outcome::Unchanged,
            Formatted::Refused => Outcome::LeftAlone(Status::Failure),
        }
    }
}

fn format(path: &Path, decoded: &Decoded, options: &Options) -> Formatted {
    let old = &decoded.source.text;
    let parse = syntax::parse(old);
    let new = format::format(old, &parse);
    if new.as_ref() == Some(old) {
        return Formatted::Unchanged;
    }
    match new.and_then(|new| decoded.encode(&new)) {
        Some(bytes) if bytes.len() <= MAX_FILE_BYTES => Formatted::Changed(bytes),
        _ => {
            explain_refusal(path, &decoded.source, &parse, options);
            Formatted::Refused
        }
    }
}

fn explain_refusal(path: &Path, source: &SourceText, parse: &Parse, options: &Options) {
    let reason = match parse.errors.first() {
        Some(first) => {
            let context =
                Context { preferences: options.language.preferences(), ..Context::default() };
            let document = Document::Module(Arc::new(Module::new(path, source.clone(), context)));
            let problem = Problem::found(document, first.clone());
            _ = writeln!(anstream::stderr(), "{}\n", problem.render());
            format!("it has {}", count(parse.errors.len(), "syntax error"))
        }
        None if source.not_unicode.is_some() => {
            "it could not be written back exactly, so save it as UTF-8 first".to_owned()
        }
        None => format!(
            "formatting would take it past the limit of {} MiB, or could not be done safely",
            MAX_FILE_BYTES >> 20
        ),
    };
    say(&format!("{} is left as it is: {reason}.", path.display()));
}

/// As for `check`, passing the limit of size is the program's fault and not the caller's.
fn unreadable(trouble: Trouble) -> Status {
    match trouble {
        Trouble::Read(path, ReadError::TooLarge) => {
            complain(&[Problem::too_large(&path)]);
            Status::Failure
        }
        _ => trouble.report(),
    }
}

/// Such as "3 files: 1 changed, 2 already formatted."
fn summary(outcomes: &[Outcome], options: &Options) -> String {
    if outcomes.is_empty() {
        return "Found no Source files.".to_owned();
    }
    let number = |wanted: Outcome| outcomes.iter().filter(|&&outcome| outcome == wanted).count();
    let changed = number(Outcome::Changed);
    let unchanged = number(Outcome::Unchanged);
    let mut parts = Vec::new();
    for (number, what) in [
        (changed, if options.check { "to change" } else { "changed" }),
        (unchanged, "already formatted"),
        (outcomes.len() - changed - unchanged, "skipped"),
    ] {
        if number > 0 {
            parts.push(format!("{number} {what}"));
        }
    }
    format!("{}: {}.", count(outcomes.len(), "file"), parts.join(", "))
}

fn say(message: &str) {
    _ = writeln!(anstream::stderr(), "{}", plain_error(message));
}
