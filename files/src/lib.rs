//! Reads programs from disk, however they were saved.

mod encoding;
mod replace;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Files, Module, Program, Settings};
pub use encoding::Encoding;
pub use replace::{WriteError, replace};
use syntax::MAX_FILE_BYTES;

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

#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// Whether a file found in a folder is a Source file.
pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|found| {
        found.eq_ignore_ascii_case("sjs") || found.eq_ignore_ascii_case("source")
    })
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
    encoding::decode(bytes).ok_or(ReadError::Binary)
}

/// Reads and analyses a file and all that it imports.
pub fn load(path: &Path, settings: Settings) -> Result<Program, ReadError> {
    let entry = Module::new(path, read(path)?.text, settings);
    Ok(Program::load(Arc::new(entry), settings.forced, &Disk))
}

pub struct Disk;

impl Files for Disk {
    /// Only regular files count, so that an import cannot wait forever on a pipe or a device.
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        dunce::canonicalize(path).ok().filter(|path| path.is_file())
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        read(path).map(|decoded| decoded.text).map_err(|error| error.to_string())
    }
}
