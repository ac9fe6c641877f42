//! Replaces a file so that, whatever happens, it holds either all the old bytes or all the new.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

/// Each reads as a clause, to follow "cannot be written: ".
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("it is read-only")]
    ReadOnly,
    #[error("it is not a regular file")]
    Irregular,
    #[error("there is no such file or folder")]
    Missing,
    #[error("{}", .0.kind())]
    Other(io::Error),
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> WriteError {
        match error.kind() {
            io::ErrorKind::NotFound => WriteError::Missing,
            _ => WriteError::Other(error),
        }
    }
}

/// The file keeps its permissions, and a symbolic link stays a link to it.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
    if !fs::metadata(path)?.is_file() {
        return Err(WriteError::Irregular);
    }
    let path = fs::canonicalize(path)?;
    let old = fs::metadata(&path)?;
    // Renaming asks only for the folder's permission, so the file's own is checked here.
    if old.permissions().readonly() {
        return Err(WriteError::ReadOnly);
    }
    File::options().write(true).open(&path)?;

    let mut new = tempfile::NamedTempFile::new_in(path.parent().ok_or(WriteError::Irregular)?)?;
    new.write_all(bytes)?;
    keep_owner(new.as_file(), &old);
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path).map_err(io::Error::from)?;
    Ok(())
}

/// As far as the system lets this user: the group often, the owner only as root.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    _ = fchown(file, None, Some(old.gid()));
    _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}
