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
    let mut findings = Findings::new(options.format, sources.programs.len());
    for trouble in sources.unreadable.iter().chain(&sources.insist_on_a_program().err()) {
        findings.add_trouble(trouble);
    }
    for path in &sources.settings {
        findings.add_settings(&Arc::new(Settings::load(path, disk)), disk);
    }
    let Ok(()) = runner::in_order(
        sources.programs.iter(),
        |input| checker.check(input),
        Checked::bytes,
        |checked| {
            checker.report(checked, &mut findings);
            Ok::<(), Infallible>(())
        },
    );

    let reported = checker.reported.into_inner().expect("no thread has panicked");
    // A `.js` file that a Source file imports has been checked after all.
    let is_passed_over = |path: &&PathBuf| !reported.has_seen(&identity(path, disk));
    let passed_over = sources.passed_over.iter().filter(is_passed_over).count();
    Ok(findings.finish(reported.count(), passed_over))
}

struct Checker<'a> {
    options: &'a Options,
    cache: Cache,
    /// A file that is reached twice, by name or by import, is reported once.
    reported: RwLock<Survey>,
}

enum Checked {
    /// With the file's own problems. To lay those out takes as long as to find them.
    File(Arc<LinkedFile>, Vec<PrintedProblem>),
    /// An earlier file imports it.
    Already,
    Unread(Trouble),
}

impl Checked {
    /// Roughly how much memory it holds.
    fn bytes(&self) -> usize {
        /// A file's tokens, tree and scopes take about this many times as much as its text.
        const ANALYSED: usize = 20;
        const LEAST: usize = 1 << 10;
        match self {
            Checked::File(file, problems) => {
                let printed: usize = problems.iter().map(|problem| problem.text.len()).sum();
                LEAST + ANALYSED * file.module.text.len() + printed
            }
            Checked::Already | Checked::Unread(_) => LEAST,
        }
    }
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
            Ok(file) => Checked::File(file.clone(), PrintedProblem::all_in(&file, *format)),
            Err(trouble) => Checked::Unread(trouble),
        }
    }

    fn report(&self, checked: Checked, findings: &mut Findings) {
        match checked {
            Checked::File(file, problems) => {
                let mut reported = self.reported.write().expect("no thread has panicked");
                let new_files = reported.new_files(&file);
                drop(reported);
                for settings in new_files.iter().rev().filter_map(|it| it.settings.as_ref()) {
                    findings.add_settings(settings, self.options.language.disk());
                }
                // Unless it has been reported already, the file itself is the last of them.
                if let Some((_, needed)) = new_files.split_last() {
                    for other in needed {
                        findings.add(PrintedProblem::all_in(other, self.options.format));
                    }
                    findings.add(problems);
                }
            }
            Checked::Already => {}
            Checked::Unread(Trouble::Read(path, ReadError::TooLarge)) => {
                findings.add(vec![PrintedProblem::new(
                    &Problem::too_large(&path),
                    self.options.format,
                )]);
            }
            Checked::Unread(trouble) => findings.add_trouble(&trouble),
        }
        findings.progress.advance();
    }
}

/// A problem as it is printed. It no longer keeps its file in memory.
struct PrintedProblem {
    severity: Severity,
    text: String,
}

impl PrintedProblem {
    fn new(problem: &Problem, format: Format) -> PrintedProblem {
        let text = match format {
            Format::Text => problem.render(),
            Format::Json => json!(problem.json()).to_string(),
        };
        PrintedProblem { severity: problem.severity, text }
    }

    fn of(document: &Document, found: &Diagnostic, format: Format) -> PrintedProblem {
        PrintedProblem::new(&Problem::found(document.clone(), found.clone()), format)
    }

    fn all_in(file: &LinkedFile, format: Format) -> Vec<PrintedProblem> {
        let document = Document::Module(file.module.clone());
        file.diagnostics()
            .iter()
            .map(|found| PrintedProblem::of(&document, found, format))
            .collect()
    }
}

struct Findings {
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

impl Findings {
    fn new(format: Format, files: usize) -> Findings {
        Findings {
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
            let problem = |found| PrintedProblem::of(&document, found, self.format);
            self.add(settings.diagnostics.iter().map(problem).collect());
        }
    }

    fn add(&mut self, problems: Vec<PrintedProblem>) {
        self.severities.extend(problems.iter().map(|problem| problem.severity));
        let texts = problems.into_iter().map(|problem| problem.text);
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
