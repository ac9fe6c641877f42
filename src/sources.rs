//! From the paths on a command line to the files that they stand for.

use std::io;
use std::path::{Path, PathBuf};

use analysis::is_settings_path;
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

    pub(crate) fn read(&self, disk: &Disk) -> Result<Decoded, Trouble> {
        let read = if self.is_standard_input {
            files::read_from(io::stdin().lock())
        } else {
            disk.read_file(&self.path)
        };
        read.map_err(|error| Trouble::Read(self.path.clone(), error))
    }
}

#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) programs: Vec<Input>,
    /// Those that were named.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) settings: Vec<PathBuf>,
    pub(crate) unreadable: Vec<Trouble>,
    /// The `.js` files in the folders that nothing marks as Source.
    pub(crate) passed_over: Vec<PathBuf>,
}

impl Sources {
    /// A file that is named counts whatever its extension. A folder gives its Source files.
    pub(crate) fn find(paths: &[PathBuf], disk: &Disk) -> Sources {
        let mut sources = Sources::default();
        for path in paths.iter().flat_map(|path| files::expand_wildcards(path)) {
            let input = Input::named(&path);
            if input.path.is_dir() {
                sources.add_folder(&path, disk);
            } else if is_settings_path(&path) && path.is_file() {
                sources.settings.push(path);
            } else {
                sources.programs.push(input);
            }
        }
        sources
    }

    fn add_folder(&mut self, folder: &Path, disk: &Disk) {
        self.folders.push(folder.to_owned());
        let contents = disk.walk(folder, Depth::AllBelow, disk);
        for path in contents.source {
            self.programs.push(Input { path, is_standard_input: false });
        }
        for unreadable in contents.unreadable {
            self.unreadable.push(Trouble::Read(unreadable.path, unreadable.error));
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
