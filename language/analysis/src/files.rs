//! Where the text of files comes from. The analysis does no I/O of its own.

use std::path::{Path, PathBuf};

use syntax::TextSize;

/// The disk, or an editor's buffers laid over it.
pub trait Files {
    /// The path that is the same for every spelling of this file, or `None` if there is no file.
    fn identity(&self, path: &Path) -> Option<PathBuf>;

    /// The path from the root, without `..` and with its links left as they are. The file need not exist.
    fn absolute(&self, path: &Path) -> PathBuf;

    /// Whether a folder is at the path.
    fn is_folder(&self, path: &Path) -> bool;

    /// If reading is confined to a folder, and a path does not even begin with that, a clause that
    /// says so. It goes by the text of the path, and asks the system nothing about it.
    fn check_root(&self, path: &Path) -> Result<(), String>;

    /// The file's text, or a clause that says why not, such as "it is not a text file".
    fn read(&self, path: &Path) -> Result<SourceText, String>;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceText {
    pub text: String,
    pub not_unicode: Option<NotUnicode>,
}

/// How a file was read whose bytes are neither good UTF-8 nor good UTF-16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotUnicode {
    /// The name of an encoding, such as `windows-1252`.
    pub read_as: &'static str,
    /// Some bytes mean nothing in that encoding either, and the text has U+FFFD in their place.
    pub is_damaged: bool,
    /// Where the first byte that shows it has come to be in the text.
    pub offset: TextSize,
}

impl From<String> for SourceText {
    fn from(text: String) -> SourceText {
        SourceText { text, not_unicode: None }
    }
}

impl From<&str> for SourceText {
    fn from(text: &str) -> SourceText {
        text.to_owned().into()
    }
}

/// A folder that exists only in memory, for tests and for programs that come from no file.
#[derive(Clone, Debug, Default)]
pub struct InMemory {
    pub files: Vec<(PathBuf, String)>,
}

impl InMemory {
    /// From each file's path and text.
    pub fn new(files: &[(&str, &str)]) -> InMemory {
        let files = files.iter().map(|&(path, text)| (path.into(), text.to_owned()));
        InMemory { files: files.collect() }
    }
}

impl Files for InMemory {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.files.iter().any(|(known, _)| known == path).then(|| path.to_owned())
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.files.iter().any(|(known, _)| known != path && known.starts_with(path))
    }

    fn check_root(&self, _: &Path) -> Result<(), String> {
        Ok(())
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        match self.files.iter().find(|(known, _)| known == path) {
            Some((_, text)) => Ok(text.as_str().into()),
            None => Err("there is no such file".to_owned()),
        }
    }
}
