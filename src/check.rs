//! `sourcescope check`
//!
//! The files are analysed on all cores, and reported in order as they become ready.

use std::collections::HashSet;
use std::convert::Infallible;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, RwLock};

use analysis::{Cache, Document, Files, LinkedFile, Settings, Survey};
use clap::Args;
use files::{Disk, ReadError};
use serde_json::json;
use syntax::{Diagnostic, Severity};

use crate::options::{Format, LanguageFlags};
use crate::parallel;
use crate::progress::Progress;
use crate::report::{Problem, count};
use crate::sources::{Input, Sources, passed_over_note};
use crate::status::{Status, Trouble};

#[derive(Args)]
pub(crate) struct Options {
    /// Files, folders to search for Source files, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageFlags,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let disk = options.language.disk();
    let sources = Sources::find(&options.paths, disk);
    let checker = Checker { options, cache: Cache::default(), reported: RwLock::default() };
    let mut report = Report::new(options.format, sources.programs.len());
    for trouble in sources.unreadable.iter().chain(&sources.insist_on_a_program().err()) {
        report.add_trouble(trouble);
    }
    for path in &sources.settings {
        report.add_settings(&Arc::new(Settings::load(path, disk)), disk);
    }
    let Ok(()) = parallel::in_order(
        sources.programs.iter(),
        |input| checker.check(input),
        |checked| {
            checker.report(checked, &mut report);
            Ok::<(), Infallible>(())
        },
    );

    let reported = checker.reported.into_inner().expect("no thread has panicked");
    // A `.js` file that a Source file imports has been checked after all.
    let is_passed_over = |path: &&PathBuf| !reported.has_seen(&identity(path, disk));
    let passed_over = sources.passed_over.iter().filter(is_passed_over).count();
    Ok(report.finish(reported.count(), passed_over))
}

struct Checker<'a> {
    options: &'a Options,
    cache: Cache,
    /// A file that is reached twice, by name or by import, is reported once.
    reported: RwLock<Survey>,
}

enum Checked {
    /// With the file's own problems. To lay those out takes as long as to find them.
    File(Arc<LinkedFile>, Vec<Entry>),
    /// An earlier file imports it.
    Already,
    Unread(Trouble),
}

impl Checker<'_> {
    /// This runs on many threads at once.
    fn check(&self, input: &Input) -> Checked {
        let Options { language, format, .. } = self.options;
        let identity = identity(&input.path, language.disk());
        if self.reported.read().expect("no thread has panicked").has_seen(&identity) {
            return Checked::Already;
        }
        match language.link(input, &self.cache) {
            Ok(file) => Checked::File(file.clone(), Entry::all_in(&file, *format)),
            Err(trouble) => Checked::Unread(trouble),
        }
    }

    fn report(&self, checked: Checked, report: &mut Report) {
        match checked {
            Checked::File(file, entries) => {
                let mut reported = self.reported.write().expect("no thread has panicked");
                let new_files = reported.new_files(&file);
                drop(reported);
                for settings in new_files.iter().rev().filter_map(|it| it.settings.as_ref()) {
                    report.add_settings(settings, self.options.language.disk());
                }
                // Unless it has been reported already, the file itself is the last of them.
                if let Some((_, needed)) = new_files.split_last() {
                    for other in needed {
                        report.add(Entry::all_in(other, self.options.format));
                    }
                    report.add(entries);
                }
            }
            Checked::Already => {}
            Checked::Unread(Trouble::Read(path, ReadError::TooLarge)) => {
                report.add(vec![Entry::new(&Problem::too_large(&path), self.options.format)]);
            }
            Checked::Unread(trouble) => report.add_trouble(&trouble),
        }
        report.progress.advance();
    }
}

/// A problem as it is printed. It no longer keeps its file in memory.
struct Entry {
    severity: Severity,
    text: String,
}

impl Entry {
    fn new(problem: &Problem, format: Format) -> Entry {
        let text = match format {
            Format::Text => problem.render(),
            Format::Json => json!(problem.json()).to_string(),
        };
        Entry { severity: problem.severity, text }
    }

    fn of(document: &Document, found: &Diagnostic, format: Format) -> Entry {
        Entry::new(&Problem::found(document.clone(), found.clone()), format)
    }

    fn all_in(file: &LinkedFile, format: Format) -> Vec<Entry> {
        let document = Document::Module(file.module.clone());
        file.diagnostics().iter().map(|found| Entry::of(&document, found, format)).collect()
    }
}

struct Report {
    format: Format,
    progress: Progress,
    status: Status,
    /// That of each problem so far.
    severities: Vec<Severity>,
    /// The problems so far, which are printed at the end as one object.
    json: Vec<String>,
    /// By identity, those that have been reported.
    settings: HashSet<PathBuf>,
    /// After output has failed the checking goes on, since the exit status still tells its result.
    written: io::Result<()>,
}

impl Report {
    fn new(format: Format, files: usize) -> Report {
        Report {
            format,
            progress: Progress::new(files),
            status: Status::Success,
            severities: Vec::new(),
            json: Vec::new(),
            settings: HashSet::new(),
            written: Ok(()),
        }
    }

    fn add_trouble(&mut self, trouble: &Trouble) {
        self.progress.hide();
        self.status = self.status.max(trouble.report());
    }

    fn add_settings(&mut self, settings: &Arc<Settings>, disk: &Disk) {
        if self.settings.insert(identity(&settings.path, disk)) {
            let document = Document::Settings(settings.clone());
            let entry = |found| Entry::of(&document, found, self.format);
            self.add(settings.diagnostics.iter().map(entry).collect());
        }
    }

    fn add(&mut self, entries: Vec<Entry>) {
        self.severities.extend(entries.iter().map(|entry| entry.severity));
        let texts = entries.into_iter().map(|entry| entry.text);
        match self.format {
            Format::Json => self.json.extend(texts),
            Format::Text => self.print(&texts.map(|text| text + "\n\n").collect::<String>()),
        }
    }

    fn print(&mut self, text: &str) {
        if self.written.is_ok() && !text.is_empty() {
            self.progress.hide();
            self.written = match self.format {
                // `anstream` takes the colours out for a file or a pipe.
                Format::Text => anstream::stdout().write_all(text.as_bytes()),
                Format::Json => io::stdout().write_all(text.as_bytes()),
            };
        }
    }

    fn count(&self, wanted: Severity) -> usize {
        self.severities.iter().filter(|&&severity| severity == wanted).count()
    }

    fn finish(mut self, programs: usize, passed_over: usize) -> Status {
        self.progress.hide();
        let has_nothing_to_say = programs == 0 && self.severities.is_empty();
        match self.format {
            Format::Json => self.print(&self.as_json(passed_over)),
            Format::Text if has_nothing_to_say && self.status == Status::Trouble => {}
            Format::Text => self.print(&self.summary(programs, passed_over)),
        }
        if self.count(Severity::Error) > 0 {
            self.status = self.status.max(Status::Failure);
        }
        self.status.after_writing(self.written)
    }

    fn as_json(&self, passed_over: usize) -> String {
        let mut text = format!(r#"{{"diagnostics":[{}]"#, self.json.join(","));
        if passed_over > 0 {
            text += &format!(r#","passedOver":{passed_over}"#);
        }
        text + "}\n"
    }

    fn summary(&self, programs: usize, passed_over: usize) -> String {
        let mut counts = vec![count(self.count(Severity::Error), "error")];
        for severity in [Severity::Warning, Severity::Hint] {
            if self.count(severity) > 0 {
                counts.push(count(self.count(severity), severity.as_str()));
            }
        }
        // The settings are not counted beside the programs, unless they are all that there is.
        let files = if programs == 0 { self.settings.len() } else { programs };
        let mut text = format!("Checked {}: {}.\n", count(files, "file"), counts.join(", "));
        if passed_over > 0 {
            text += &format!("{}\n", passed_over_note(passed_over));
        }
        text
    }
}

fn identity(path: &Path, disk: &Disk) -> PathBuf {
    disk.identity(path).unwrap_or_else(|| path.to_owned())
}
