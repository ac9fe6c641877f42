//! The reasons that a submission gets no marks at all.

use std::path::PathBuf;

use files::ReadError;

/// No answer to an exercise comes near this, and to analyse a file takes twenty times its size.
pub(super) const MOST_BYTES: u64 = 1 << 20;
const MOST_NAMED_FILES: usize = 4;

pub(super) enum Unmarked {
    Unread(ReadError),
    /// With the files that the folder has.
    NoProgram(Vec<PathBuf>),
    Empty,
    /// With the files that might be meant.
    Ambiguous(Vec<PathBuf>),
    Link,
    Bug,
}

impl From<ReadError> for Unmarked {
    fn from(error: ReadError) -> Unmarked {
        Unmarked::Unread(error)
    }
}

impl Unmarked {
    /// One word for programs.
    pub(super) fn kind(&self) -> &'static str {
        match self {
            Unmarked::Unread(ReadError::Missing) | Unmarked::NoProgram(_) => "missing",
            Unmarked::Empty => "empty",
            Unmarked::Unread(ReadError::Binary) => "binary",
            Unmarked::Unread(ReadError::TooLarge) => "huge",
            Unmarked::Ambiguous(_) => "ambiguous",
            Unmarked::Unread(_) | Unmarked::Link => "unreadable",
            Unmarked::Bug => "bug",
        }
    }

    pub(super) fn clause(&self) -> String {
        match self {
            Unmarked::Unread(ReadError::TooLarge) => {
                format!(
                    "it is larger than {} MiB, which is too large for an answer",
                    MOST_BYTES >> 20
                )
            }
            Unmarked::Unread(error) => error.to_string(),
            Unmarked::NoProgram(files) if files.is_empty() => {
                "the folder has no Source file".to_owned()
            }
            Unmarked::NoProgram(files) => {
                format!("the folder has no Source file, only {}", listed(files))
            }
            Unmarked::Empty => "the file has nothing in it".to_owned(),
            Unmarked::Ambiguous(files) => {
                format!("any of several files may be meant: {}", listed(files))
            }
            Unmarked::Link => "it is a link, which may lead to somebody else's file".to_owned(),
            Unmarked::Bug => "sourcescope has a bug, so this one needs marking by hand".to_owned(),
        }
    }
}

fn listed(files: &[PathBuf]) -> String {
    let named: Vec<_> =
        files.iter().take(MOST_NAMED_FILES).map(|it| it.to_string_lossy()).collect();
    named.join(", ") + if files.len() > MOST_NAMED_FILES { ", ..." } else { "" }
}
