//! The quick fixes for a place in a file.
//!
//! A check proposes a fix from what it sees of one mistake, and cannot know all that follows from
//! it: `n++` becomes `n = n + 1`, which is no better if `n` is a constant. So each proposal is
//! tried on a copy of the program, and is offered only if it removes its diagnostic and brings no
//! new error.

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Files, LinkedFile, Module, SETTINGS_FILE, SettingsChange, SourceText};
use rustc_hash::FxHashMap;
use syntax::{Code, Diagnostic, Fix, Severity, TextRange};

use crate::problems::{Problem, problems};
use crate::workspace::Workspace;

/// One request analyses about this many bytes in its trials, however many fixes a selection has.
const TRIAL_BUDGET: usize = 4 << 20;
/// Even in the largest file, the fixes of one diagnostic are all tried.
const FEWEST_TRIALS: usize = 3;
const MOST_TRIALS: usize = 100;

/// One way to deal with a problem.
#[derive(Debug)]
pub struct QuickFix<'a> {
    pub problem: &'a Problem<'a>,
    pub remedy: Remedy<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Remedy<'a> {
    InFile(&'a Fix),
    InSettings(SettingsChange),
}

impl Remedy<'_> {
    pub fn title(self) -> String {
        match self {
            Remedy::InFile(fix) => fix.title.clone(),
            Remedy::InSettings(change) => change.title(),
        }
    }
}

/// The fixes of the problems that a selection touches. Failing that, of those on its lines: a
/// cursor is seldom exactly where a semicolon is missing.
pub fn fixes<'a>(
    workspace: &dyn Workspace,
    file: &LinkedFile,
    problems: &'a [Problem<'a>],
    selection: TextRange,
) -> Vec<QuickFix<'a>> {
    let module = &file.module;
    let mut found = proposals(module, problems, selection);
    if found.is_empty() {
        let lines = &module.parse.lines;
        let first_line = lines.line_range(lines.line(selection.start()));
        let last_line = lines.line_range(lines.line(selection.end()));
        found = proposals(module, problems, first_line.cover(last_line));
    }
    found.retain(|fix| {
        after(workspace, file, fix.remedy)
            .is_some_and(|fixed| is_better(file, &fixed, &fix.problem.diagnostic))
    });
    found
}

fn proposals<'a>(
    module: &Module,
    problems: &'a [Problem<'a>],
    range: TextRange,
) -> Vec<QuickFix<'a>> {
    let most = (TRIAL_BUDGET / (module.text.len() + 1)).clamp(FEWEST_TRIALS, MOST_TRIALS);
    let mut found: Vec<QuickFix<'a>> = Vec::new();
    let touched = problems.iter().filter(|it| it.diagnostic.range.intersect(range).is_some());
    for problem in touched.take(MOST_TRIALS) {
        let in_file = problem.diagnostic.fixes.iter().map(Remedy::InFile);
        let advice = module.advice.iter().filter(|it| it.range == problem.diagnostic.range);
        for remedy in in_file.chain(advice.map(|advice| Remedy::InSettings(advice.change))) {
            if found.len() < most && found.iter().all(|other| other.remedy != remedy) {
                found.push(QuickFix { problem, remedy });
            }
        }
    }
    found
}

/// The file as a remedy would leave it. `None` if the settings cannot be changed in that way.
fn after(
    workspace: &dyn Workspace,
    file: &LinkedFile,
    remedy: Remedy<'_>,
) -> Option<Arc<LinkedFile>> {
    let module = &file.module;
    let load = |text: String, files: &dyn Files| {
        let cache = workspace.cache().renewed();
        LinkedFile::load(&module.path, text.into(), module.context.preferences, files, &cache)
    };
    match remedy {
        Remedy::InFile(fix) => Some(load(fix.apply(&module.text), workspace)),
        Remedy::InSettings(change) => {
            let (path, old) = match &file.settings {
                Some(settings) => (settings.path.clone(), settings.text.as_str()),
                None => (module.path.with_file_name(SETTINGS_FILE), ""),
            };
            let text = Fix { title: change.title(), edits: vec![change.edit(old)?] }.apply(old);
            Some(load(module.text.clone(), &WithSettings { others: workspace, path, text }))
        }
    }
}

/// Whether a diagnostic has gone, and no error has come.
fn is_better(old: &LinkedFile, new: &LinkedFile, cured: &Diagnostic) -> bool {
    let before = tally(old);
    let after = tally(new);
    let cured = Mistake::of(old, cured);
    let is_new = |(mistake, count): (&Mistake<'_>, &usize)| {
        mistake.code.severity() == Severity::Error && Some(count) > before.get(mistake)
    };
    after.get(&cured) < before.get(&cured) && !after.iter().any(is_new)
}

/// What stays the same in a diagnostic when the text around it is changed or moved.
#[derive(PartialEq, Eq, Hash)]
struct Mistake<'a> {
    code: Code,
    /// The token at which it starts. Where it is about something missing, there is none.
    token: &'a str,
}

impl<'a> Mistake<'a> {
    fn of(file: &'a LinkedFile, diagnostic: &Diagnostic) -> Mistake<'a> {
        let module = &file.module;
        let tokens = &module.parse.tokens;
        let range = diagnostic.range;
        let first = tokens.get(tokens.partition_point(|token| token.range.end() <= range.start()));
        let shared = first.and_then(|token| token.range.intersect(range)).unwrap_or_default();
        Mistake { code: diagnostic.code, token: &module.text[shared] }
    }
}

fn tally(file: &LinkedFile) -> FxHashMap<Mistake<'_>, usize> {
    let mut counts = FxHashMap::default();
    for problem in problems(file) {
        *counts.entry(Mistake::of(file, &problem.diagnostic)).or_default() += 1;
    }
    counts
}

/// The files as they would be with one settings file changed or added.
struct WithSettings<'a> {
    others: &'a dyn Files,
    path: PathBuf,
    text: String,
}

impl Files for WithSettings<'_> {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.others.identity(path).or_else(|| (path == self.path).then(|| path.to_owned()))
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.others.absolute(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.others.is_folder(path)
    }

    fn check_root(&self, path: &Path) -> Result<(), String> {
        self.others.check_root(path)
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        if path == self.path { Ok(self.text.as_str().into()) } else { self.others.read(path) }
    }
}
