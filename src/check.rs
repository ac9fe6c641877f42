//! `sourcescope check`

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use analysis::{Files, Program};
use clap::Args;
use files::{Disk, ReadError};
use serde_json::json;
use syntax::Severity;

use crate::options::{Format, LanguageFlags};
use crate::report::{Problem, count};
use crate::{Status, Trouble, sources};

#[derive(Args)]
pub(crate) struct Options {
    /// Files, and folders to search for .sjs and .source files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageFlags,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(crate) fn main(options: &Options) -> Result<Status, Trouble> {
    let mut status = Status::Success;
    let mut found = Found::default();
    for path in sources::find(&options.paths) {
        match path.and_then(|path| options.language.load(&path)) {
            Ok(program) => found.add(&program),
            Err(Trouble::Read(path, ReadError::TooLarge)) => {
                found.problems.push(Problem::too_large(&path))
            }
            Err(trouble) => status = trouble.report(),
        }
    }
    if found.count(Severity::Error) > 0 {
        status = status.max(Status::Failure);
    }
    let written = match options.format {
        Format::Json => found.write_json(),
        Format::Text if found.files.is_empty() && status == Status::Trouble => Ok(()),
        Format::Text => found.write_text(),
    };
    Ok(written.map_or_else(|error| status.max(Trouble::Output(error).report()), |()| status))
}

#[derive(Default)]
struct Found {
    files: HashSet<PathBuf>,
    problems: Vec<Problem>,
}

impl Found {
    /// A file that is reached twice, by name or by import, is reported once.
    fn add(&mut self, program: &Program) {
        for &file in program.files() {
            let module = &program[file];
            if self.files.insert(Disk.identity(&module.path).unwrap_or_else(|| module.path.clone()))
            {
                let diagnostics = program.diagnostics(file).into_iter();
                self.problems.extend(diagnostics.map(|each| Problem::found(module, each.clone())));
            }
        }
    }

    fn count(&self, severity: Severity) -> usize {
        self.problems.iter().filter(|problem| problem.severity == severity).count()
    }

    fn write_json(&self) -> io::Result<()> {
        let diagnostics: Vec<_> = self.problems.iter().map(Problem::json).collect();
        writeln!(io::stdout(), "{}", json!({ "diagnostics": diagnostics }))
    }

    fn write_text(&self) -> io::Result<()> {
        let mut out = BufWriter::new(anstream::stdout());
        for problem in &self.problems {
            writeln!(out, "{}\n", problem.render())?;
        }
        let mut counts = vec![count(self.count(Severity::Error), "error")];
        for severity in [Severity::Warning, Severity::Hint] {
            let found = self.count(severity);
            counts.extend((found > 0).then(|| count(found, severity.as_str())));
        }
        writeln!(out, "Checked {}: {}.", count(self.files.len(), "file"), counts.join(", "))?;
        out.flush()
    }
}
