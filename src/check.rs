//! `sourcescope check`

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Cache, Document, FileId, Files, Module, Program, Settings};
use clap::Args;
use files::{Disk, ReadError};
use serde_json::json;
use syntax::Severity;

use crate::options::{Format, LanguageFlags};
use crate::report::{Problem, count};
use crate::sources::{Sources, passed_over_note};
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
    let sources = Sources::find(&options.paths);
    let mut status = Status::Success;
    for trouble in sources.unreadable.iter().chain(&sources.insist_on_a_program().err()) {
        status = trouble.report();
    }
    let cache = Cache::default();
    let mut found = Found::default();
    for path in &sources.settings {
        found.add_settings(&Arc::new(Settings::load(path, &Disk)));
    }
    for input in &sources.programs {
        match options.language.load_with(input, &cache) {
            Ok(program) => found.add_program(&program),
            Err(Trouble::Read(path, ReadError::TooLarge)) => {
                found.problems.push(Problem::too_large(&path));
            }
            Err(trouble) => status = trouble.report(),
        }
    }
    // A `.js` file that a Source file imports has been checked after all.
    found.passed_over =
        sources.passed_over.iter().filter(|path| !found.programs.contains(&identity(path))).count();

    if found.count(Severity::Error) > 0 {
        status = status.max(Status::Failure);
    }
    let has_nothing_to_say = found.programs.is_empty() && found.problems.is_empty();
    let written = match options.format {
        Format::Json => found.write_json(),
        Format::Text if has_nothing_to_say && status == Status::Trouble => Ok(()),
        Format::Text => found.write_text(),
    };
    Ok(status.after_writing(written))
}

/// A file that is reached twice, by name or by import, is reported once.
#[derive(Default)]
struct Found {
    /// By identity, as are the settings.
    programs: HashSet<PathBuf>,
    settings: HashSet<PathBuf>,
    problems: Vec<Problem>,
    passed_over: usize,
    /// Preludes and imported files. While they are held here, the cache spares analysing them again.
    shared: Vec<Arc<Module>>,
}

impl Found {
    fn add_settings(&mut self, settings: &Arc<Settings>) {
        if self.settings.insert(identity(&settings.path)) {
            self.add(Document::Settings(settings.clone()), settings.diagnostics.iter());
        }
    }

    fn add_program(&mut self, program: &Program) {
        for settings in program.settings() {
            self.add_settings(settings);
        }
        for &file in program.files() {
            let module = &program[file];
            if self.programs.insert(identity(&module.path)) {
                self.add(Document::Module(module.clone()), program.diagnostics(file).into_iter());
            }
            if file != FileId::ENTRY {
                self.shared.push(module.clone());
            }
        }
    }

    fn add<'a>(&mut self, document: Document, found: impl Iterator<Item = &'a syntax::Diagnostic>) {
        self.problems.extend(found.map(|each| Problem::found(document.clone(), each.clone())));
    }

    fn count(&self, severity: Severity) -> usize {
        self.problems.iter().filter(|problem| problem.severity == severity).count()
    }

    fn write_json(&self) -> io::Result<()> {
        let diagnostics: Vec<_> = self.problems.iter().map(Problem::json).collect();
        let mut report = json!({ "diagnostics": diagnostics });
        if self.passed_over > 0 {
            report["passedOver"] = self.passed_over.into();
        }
        writeln!(io::stdout(), "{report}")
    }

    fn write_text(&self) -> io::Result<()> {
        let mut out = BufWriter::new(anstream::stdout());
        for problem in &self.problems {
            writeln!(out, "{}\n", problem.render())?;
        }
        let mut counts = vec![count(self.count(Severity::Error), "error")];
        for severity in [Severity::Warning, Severity::Hint] {
            if self.count(severity) > 0 {
                counts.push(count(self.count(severity), severity.as_str()));
            }
        }
        // The settings are not counted beside the programs, unless they are all that there is.
        let files = if self.programs.is_empty() { &self.settings } else { &self.programs };
        writeln!(out, "Checked {}: {}.", count(files.len(), "file"), counts.join(", "))?;
        if self.passed_over > 0 {
            writeln!(out, "{}", passed_over_note(self.passed_over))?;
        }
        out.flush()
    }
}

fn identity(path: &Path) -> PathBuf {
    Disk.identity(path).unwrap_or_else(|| path.to_owned())
}
