//! Finds the programs in a folder.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use analysis::{Files, Recognition, Settings, is_settings_path, recognise};

use crate::disk::Disk;
use crate::reading::ReadError;

/// What a folder holds, in order of name. Hidden files, those that a `.gitignore` excludes, and
/// the packages in `node_modules` are not looked at.
#[derive(Debug, Default)]
pub struct Contents {
    pub source: Vec<PathBuf>,
    /// The `.js` files of which nothing says that they are Source, or that they are not.
    pub javascript: Vec<PathBuf>,
    pub settings: Vec<PathBuf>,
    pub unreadable: Vec<Unreadable>,
}

/// A folder that could not be looked into.
#[derive(Debug)]
pub struct Unreadable {
    pub path: PathBuf,
    pub error: ReadError,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    ThisFolder,
    AllBelow,
}

impl Disk {
    /// `files` gives the text of the settings and the programs, which an editor may not have saved.
    pub fn walk(&self, folder: &Path, depth: Depth, files: &dyn Files) -> Contents {
        let mut contents = Contents::default();
        if self.is_outside(folder) {
            contents
                .unreadable
                .push(Unreadable { path: folder.to_owned(), error: ReadError::Outside });
            return contents;
        }
        let entries = ignore::WalkBuilder::new(folder)
            // A `.gitignore` may be above the root, or be a link that leads out of it.
            .standard_filters(!self.is_confined())
            .hidden(true)
            .max_depth((depth == Depth::ThisFolder).then_some(1))
            .sort_by_file_path(Path::cmp)
            .filter_entry(|entry| entry.file_name() != "node_modules")
            .build();
        let mut known_settings: HashMap<PathBuf, Settings> = HashMap::new();
        for entry in entries {
            let path = match entry {
                Ok(entry) => entry.into_path(),
                Err(error) => {
                    contents.unreadable.extend(unreadable(error, folder));
                    continue;
                }
            };
            if is_settings_path(&path) && path.is_file() {
                contents.settings.push(path);
            } else if analysis::has_program_extension(&path) && path.is_file() {
                let settings = Settings::nearest(&path, files).map(|nearest| {
                    &*known_settings
                        .entry(nearest)
                        .or_insert_with_key(|it| Settings::load(it, files))
                });
                match recognise(&path, settings, files) {
                    found if found.is_source() => contents.source.push(path),
                    Recognition::JavaScript => contents.javascript.push(path),
                    _ => {}
                }
            }
        }
        contents
    }
}

/// `None` for an error that is not about reading, such as a bad line in a `.gitignore`.
fn unreadable(error: ignore::Error, folder: &Path) -> Option<Unreadable> {
    let kind = error.io_error()?.kind();
    let path = match error {
        ignore::Error::WithPath { path, .. } => path,
        _ => folder.to_owned(),
    };
    Some(Unreadable { path, error: io::Error::from(kind).into() })
}
