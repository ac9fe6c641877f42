//! Finds the Source files among the paths on a command line.

use std::io;
use std::path::{Path, PathBuf};

use crate::Trouble;

/// A named file counts whatever its extension. A folder gives its Source files in order of name,
/// without those that are hidden or that a `.gitignore` excludes.
pub(crate) fn find(paths: &[PathBuf]) -> Vec<Result<PathBuf, Trouble>> {
    let files_of = |path: &PathBuf| if path.is_dir() { walk(path) } else { vec![Ok(path.clone())] };
    paths.iter().flat_map(files_of).collect()
}

fn walk(folder: &Path) -> Vec<Result<PathBuf, Trouble>> {
    let entries = ignore::WalkBuilder::new(folder).sort_by_file_path(Path::cmp).build();
    entries
        .filter_map(|entry| match entry {
            Ok(entry) => (files::is_source(entry.path()) && entry.path().is_file())
                .then(|| Ok(entry.into_path())),
            Err(error) => {
                let kind = error.io_error()?.kind();
                let path = match error {
                    ignore::Error::WithPath { path, .. } => path,
                    _ => folder.to_owned(),
                };
                Some(Err(Trouble::Read(path, io::Error::from(kind).into())))
            }
        })
        .collect()
}
