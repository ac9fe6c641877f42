//! `sourcescope.toml`, which says how a course's files are to be read.
//!
//! This file has what the settings are, and which of them govern a file. `reading` makes sense of
//! their text, and `editing` changes it.

mod editing;
mod reading;

use std::path::{Path, PathBuf};

use ignore::gitignore::Gitignore;
use syntax::{Diagnostic, LineIndex, TextRange};

pub use editing::{SettingsChange, toml_string};

use crate::academy::AcademyModule;
use crate::files::Files;
use crate::language::Choice;
use crate::paths::beside;

pub const SETTINGS_FILE: &str = "sourcescope.toml";

/// Case does not count, since Windows and macOS find the settings under either.
pub fn is_settings_path(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(SETTINGS_FILE))
}

#[derive(Debug)]
pub struct Settings {
    /// As it should be shown.
    pub path: PathBuf,
    pub text: String,
    pub lines: LineIndex,
    /// In order of position.
    pub diagnostics: Vec<Diagnostic>,

    pub language: Choice,
    pub modules: Vec<AcademyModule>,
    /// In the order of evaluation. Each stands on the one before.
    pub preludes: Vec<PreludePath>,
    pub parts: bool,
    /// Names of the library and of the modules.
    pub forbidden: Vec<String>,
    exclude: Gitignore,
}

/// A prelude that exists and can be read.
#[derive(Clone, Debug)]
pub struct PreludePath {
    pub path: PathBuf,
    /// The string that names it in the settings.
    pub range: TextRange,
}

impl Settings {
    /// Reads a settings file. One that cannot be read has an error that says why.
    pub fn load(path: &Path, files: &dyn Files) -> Settings {
        reading::read(path, files)
    }

    /// The path of the settings that govern a file: those in its folder, or else the nearest above.
    /// A file that is reached through a link is also governed by those around the link's target.
    pub fn nearest(file: &Path, files: &dyn Files) -> Option<PathBuf> {
        if let Some(found) = search_upwards(file, files) {
            return Some(found);
        }
        let target = files.identity(file).filter(|target| *target != files.absolute(file))?;
        search_upwards(&target, files)
    }

    /// Whether `exclude` says that a file is not Source.
    pub fn excludes(&self, file: &Path, files: &dyn Files) -> bool {
        let mut folder = files.absolute(&self.path);
        folder.pop();
        let spellings = [Some(files.absolute(file)), files.identity(file)];
        let inside = spellings.iter().flatten().find_map(|path| path.strip_prefix(&folder).ok());
        inside.is_some_and(|path| self.exclude.matched_path_or_any_parents(path, false).is_ignore())
    }

    /// For two readings of one path.
    pub(crate) fn is_same_as(&self, other: &Settings) -> bool {
        self.text == other.text && self.diagnostics == other.diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// The result is spelt from where `file` is, so that messages show `../sourcescope.toml` to someone
/// who typed `answers.js`.
fn search_upwards(file: &Path, files: &dyn Files) -> Option<PathBuf> {
    let levels = files.absolute(file).ancestors().count() - 1;
    let mut candidate = beside(file, SETTINGS_FILE);
    for _ in 0..levels {
        if files.identity(&candidate).is_some() {
            return Some(candidate);
        }
        candidate = beside(&candidate, &format!("../{SETTINGS_FILE}"));
    }
    None
}
