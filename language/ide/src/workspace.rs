//! The files around the one that a question is about.

use std::path::Path;
use std::sync::Arc;

use analysis::{Cache, Files, LinkedFile, Module};
use syntax::TextRange;

pub trait Workspace: Files {
    /// The analyses that have been made of these files.
    fn cache(&self) -> &Cache;

    /// Each Source file, as the entry of a program. They are loaded one by one, since all of them
    /// together may be large.
    fn source_files(&self) -> Box<dyn Iterator<Item = Arc<LinkedFile>> + '_>;

    /// Each file that contains `word` and may use the names of another, as the entry of a program.
    /// Besides the Source files, those are the `.js` files that import a file.
    fn files_with(&self, word: &str) -> Vec<Arc<LinkedFile>>;

    /// The names of the files in a folder, and of its folders with a `/` at the end.
    fn entries(&self, folder: &Path) -> Vec<String>;
}

/// Something that was found in a file, which need not be the one asked about.
#[derive(Debug)]
pub struct InFile<T = TextRange> {
    pub module: Arc<Module>,
    pub found: T,
}
