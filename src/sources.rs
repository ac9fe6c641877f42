//! From the paths on a command line to the files that they stand for.

use std::io;
use std::path::{Path, PathBuf};

use analysis::SETTINGS_FILE;
use files::{Decoded, Depth, Disk};

use crate::report::count;
use crate::status::Trouble;

/// A file to read, or standard input.
pub(crate) struct Input {
    /// As messages show it. Standard input counts as a file in the current folder, so it has that
    /// folder's settings and imports.
    pub(crate) path: PathBuf,
    pub(crate) is_standard_input: bool,
}

impl Input {
    /// `-` stands for standard input.
    pub(crate) fn named(argument: &Path) -> Input {
        let is_standard_input = argument.as_os_str() == "-";
        let path = if is_standard_input { Path::new("<stdin>") } else { argument };
        Input { path: path.to_owned(), is_standard_input }
    }

    pub(crate) fn read(&self) -> Result<Decoded, Trouble> {
        let read = if self.is_standard_input {
            files::read_from(io::stdin().lock())
        } else {
            files::read(&self.path)
        };
        read.map_err(|error| Trouble::Read(self.path.clone(), error))
    }
}

#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) programs: Vec<Input>,
    pub(crate) settings: Vec<PathBuf>,
    pub(crate) unreadable: Vec<Trouble>,
    /// The `.js` files in the folders that nothing marks as Source.
    pub(crate) passed_over: Vec<PathBuf>,
}

impl Sources {
    /// A file that is named counts whatever its extension. A folder gives its Source files.
    pub(crate) fn find(paths: &[PathBuf]) -> Sources {
        let mut sources = Sources::default();
        for path in paths {
            let input = Input::named(path);
            if input.path.is_dir() {
                sources.add_folder(path);
            } else if path.ends_with(SETTINGS_FILE) && path.is_file() {
                sources.settings.push(path.clone());
            } else {
                sources.programs.push(input);
            }
        }
        sources
    }

    fn add_folder(&mut self, folder: &Path) {
        let contents = files::walk(folder, Depth::AllBelow, &Disk);
        for path in contents.source {
            self.programs.push(Input { path, is_standard_input: false });
        }
        for unreadable in contents.unreadable {
            let error = io::Error::from(unreadable.error);
            self.unreadable.push(Trouble::Read(unreadable.path, error.into()));
        }
        self.settings.extend(contents.settings);
        self.passed_over.extend(contents.javascript);
    }

    /// To say "no errors" of a folder in which nothing was looked at would mislead.
    pub(crate) fn insist_on_a_program(&self) -> Result<(), Trouble> {
        if self.programs.is_empty() && !self.passed_over.is_empty() {
            let note = passed_over_note(self.passed_over.len());
            return Err(Trouble::Refused(format!("Found no Source files. {note}")));
        }
        Ok(())
    }
}

pub(crate) fn passed_over_note(number: usize) -> String {
    let them = if number == 1 { "it" } else { "them" };
    format!(
        "Passed over {}. To include {them}, run `sourcescope init` in the folder, or start a file \
         with a comment such as `// chapter=2`.",
        count(number, "`.js` file")
    )
}
