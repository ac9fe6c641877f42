//! The files around the one that a question is about.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Cache, Files, Module, Program};
use syntax::TextRange;

pub trait Workspace: Files {
    /// The analyses that have been made of these files.
    fn cache(&self) -> &Cache;

    /// For each Source file, the program that starts there.
    fn source_programs(&self) -> Vec<Arc<Program>>;

    /// For each file that contains `word` and may use the names of another, the program that starts
    /// there. Besides the Source files, those are the `.js` files that import a file.
    fn programs_with(&self, word: &str) -> Vec<Arc<Program>>;

    /// The names of the files in a folder, and of its folders with a `/` at the end.
    fn entries(&self, folder: &Path) -> Vec<String>;

    /// Each program has its own analysis of a file, and this tells when two are of the same one.
    fn identity_of(&self, module: &Module) -> PathBuf {
        self.identity(&module.path).unwrap_or_else(|| module.path.clone())
    }
}

/// Something that was found in a file, which need not be the one asked about.
#[derive(Debug)]
pub struct InFile<T = TextRange> {
    pub module: Arc<Module>,
    pub found: T,
}
