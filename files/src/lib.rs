//! Reads programs from disk, however they were saved.

mod encoding;
mod replace;
mod walk;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use analysis::{Cache, Files, Preferences, Program, SourceText, without_dots};
pub use encoding::Decoded;
pub use replace::{WriteError, replace};
use syntax::MAX_FILE_BYTES;
pub use walk::{Contents, Depth, Unreadable, walk};

/// Each reads as a clause, to follow "cannot be read: ".
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("there is no such file")]
    Missing,
    #[error("it is a folder")]
    Folder,
    #[error("it is a binary file, not the text of a program")]
    Binary,
    #[error("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("{}", .0.kind())]
    Other(io::Error),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        match error.kind() {
            io::ErrorKind::NotFound => ReadError::Missing,
            _ => ReadError::Other(error),
        }
    }
}

pub fn read(path: &Path) -> Result<Decoded, ReadError> {
    if path.is_dir() {
        return Err(ReadError::Folder);
    }
    read_from(File::open(path)?)
}

pub fn read_from(reader: impl Read) -> Result<Decoded, ReadError> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    Decoded::from_bytes(&bytes).ok_or(ReadError::Binary)
}

/// Reads and analyses a file, with its settings, its prelude and all that it imports.
pub fn load(path: &Path, preferences: Preferences) -> Result<Program, ReadError> {
    Ok(Program::load(path, read(path)?.source, preferences, &Disk, &Cache::default()))
}

pub struct Disk;

impl Files for Disk {
    /// Only regular files count, so that an import cannot wait forever on a pipe or a device.
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        dunce::canonicalize(path).ok().filter(|path| path.is_file())
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        // This fails only if the current folder is gone, and then there is no better answer.
        without_dots(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        read(path).map(|decoded| decoded.source).map_err(|error| error.to_string())
    }
}
