//! Which files are Source. Students save theirs as `.js`, and so does the rest of the world.

use std::path::{Path, PathBuf};

use syntax::Code;

use crate::academy::{AcademyModule, BOOK_PACKAGE};
use crate::files::Files;
use crate::header::Header;
use crate::module::Module;
use crate::paths::{PROGRAM_EXTENSIONS, has_program_extension, paths_under_test};
use crate::scopes::Binding;
use crate::settings::{Settings, SettingsChange};

/// Whether a file is Source, and what says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recognition {
    /// It ends in `.sjs` or `.source`.
    Extension,
    /// It is a `.js` file under a `sourcescope.toml`.
    Settings,
    /// It is a `.js` file with a chapter comment.
    Comment,
    /// It is a `.js` file with a prepend.
    Prepend,
    /// The settings say that it is not Source, or it is part of a package that npm installed.
    Excluded,
    /// It is a `.js` file, and nothing says that it is Source.
    JavaScript,
    /// It is no program at all.
    Other,
}

impl Recognition {
    pub fn is_source(self) -> bool {
        match self {
            Recognition::Extension
            | Recognition::Settings
            | Recognition::Comment
            | Recognition::Prepend => true,
            Recognition::Excluded | Recognition::JavaScript | Recognition::Other => false,
        }
    }
}

/// `settings` are the [nearest](Settings::nearest) ones. The file is read only if they are absent.
pub fn recognise(path: &Path, settings: Option<&Settings>, files: &dyn Files) -> Recognition {
    let is_javascript = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("js"));
    if !has_program_extension(path) {
        Recognition::Other
    } else if settings.is_some_and(|settings| settings.excludes(path, files)) {
        Recognition::Excluded
    } else if !is_javascript {
        Recognition::Extension
    } else if is_in_package(&files.absolute(path)) {
        Recognition::Excluded
    } else if settings.is_some() {
        Recognition::Settings
    } else if files.identity(path).is_some()
        && let Ok(read) = files.read(path)
    {
        match recognise_text(&read.text) {
            Recognition::JavaScript => recognise_subject(path, files),
            found => found,
        }
    } else {
        Recognition::JavaScript
    }
}

/// A file of tests is Source if the program that it tests is.
fn recognise_subject(tests: &Path, files: &dyn Files) -> Recognition {
    let mut subjects = paths_under_test(tests).filter(|path| files.identity(path).is_some());
    subjects.next().map_or(Recognition::JavaScript, |subject| recognise(&subject, None, files))
}

/// The file of tests that lies beside a program.
pub fn file_of_tests(program: &Path, files: &dyn Files) -> Option<PathBuf> {
    let mut paths =
        PROGRAM_EXTENSIONS.iter().map(|it| program.with_extension(format!("test.{it}")));
    paths.find(|path| files.identity(path).is_some())
}

/// Whether npm installed the file.
pub(crate) fn is_in_package(absolute: &Path) -> bool {
    absolute.iter().any(|part| part == "node_modules")
}

fn recognise_text(text: &str) -> Recognition {
    let parse = syntax::parse(text);
    if syntax::prepend(text, &parse).is_some() {
        Recognition::Prepend
    } else if Header::find(text, &parse, None).names_a_language(text) {
        Recognition::Comment
    } else {
        Recognition::JavaScript
    }
}

/// Whether a file is plainly written for Source: it uses what only Source has, and nothing that
/// only JavaScript has.
pub fn looks_like_source(module: &Module) -> bool {
    /// The names of the library that JavaScript programs use too.
    const SHARED: [&str; 4] = ["undefined", "NaN", "Infinity", "prompt"];
    if module.diagnostics.iter().any(|found| found.code == Code::NotInSource) {
        return false;
    }
    let uses_library = module.tree().nodes().any(|node| {
        matches!(module.scopes.binding(node),
            Some(Binding::Library(builtin)) if !SHARED.contains(&builtin.name()))
    });
    let imports_module = module.directives().any(|directive| {
        directive.path == BOOK_PACKAGE || AcademyModule::named(&directive.path).is_some()
    });
    let mut module_names: Vec<&str> = Vec::new();
    for advice in &module.advice {
        if matches!(advice.change, SettingsChange::AddModule(wanted) if wanted.is_common()) {
            module_names.push(&module.text[advice.range]);
        }
    }
    // One name such as `show` or `play` could be a web page's own.
    let uses_module = module_names.iter().any(|&name| name != module_names[0]);
    uses_library || imports_module || uses_module
}
