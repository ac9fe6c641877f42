//! Replaces a file so that, whatever happens, it holds either all the old bytes or all the new.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;
use std::thread;
use std::time::Duration;

use tempfile::{NamedTempFile, PathPersistError, TempPath};

use crate::spelling::canonical;

/// Windows' number for the error that another program has a file to itself.
const SHARING_VIOLATION: i32 = 32;
const ATTEMPTS: u32 = 20;
const BETWEEN_ATTEMPTS: Duration = Duration::from_millis(50);

/// Each reads as a clause, to follow "cannot be written: ".
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("it is read-only")]
    ReadOnly,
    #[error("it is not a regular file")]
    Irregular,
    #[error("another program has it open")]
    InUse,
    #[error("there is no such file or folder")]
    Missing,
    #[error("{}", .0.kind())]
    Other(io::Error),
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> WriteError {
        match error.kind() {
            io::ErrorKind::NotFound => WriteError::Missing,
            _ if cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION) => {
                WriteError::InUse
            }
            _ => WriteError::Other(error),
        }
    }
}

/// The file keeps its permissions, and a symbolic link stays a link to it.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
    if !fs::metadata(path)?.is_file() {
        return Err(WriteError::Irregular);
    }
    let path = canonical(path);
    let old = fs::metadata(&path)?;
    // Renaming asks only for the folder's permission, so the file's own is checked here.
    if old.permissions().readonly() {
        return Err(WriteError::ReadOnly);
    }
    File::options().write(true).open(&path)?;

    let mut new = NamedTempFile::new_in(path.parent().ok_or(WriteError::Irregular)?)?;
    new.write_all(bytes)?;
    keep_owner(new.as_file(), &old);
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    Ok(put_in_place(new.into_temp_path(), &path)?)
}

/// Windows does not let a file be replaced while another program has it open. A virus scanner or a
/// cloud drive often has, but only for a moment, so it is worth trying again.
pub(crate) fn put_in_place(mut new: TempPath, path: &Path) -> io::Result<()> {
    for _ in 0..ATTEMPTS {
        let Err(PathPersistError { error, path: unmoved }) = new.persist(path) else {
            return Ok(());
        };
        // The new file has just been made in this folder, so a denial too is taken for an open file.
        let is_open = error.kind() == io::ErrorKind::PermissionDenied
            || error.raw_os_error() == Some(SHARING_VIOLATION);
        if !(cfg!(windows) && is_open) {
            return Err(error);
        }
        new = unmoved;
        thread::sleep(BETWEEN_ATTEMPTS);
    }
    Err(io::Error::from_raw_os_error(SHARING_VIOLATION))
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

#[cfg(all(test, windows))]
mod tests {
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    const SHARE_READ: u32 = 1;
    const SHARE_WRITE: u32 = 2;

    #[test]
    fn a_file_that_another_program_holds_is_left_as_it_is() {
        for sharing in [SHARE_READ, SHARE_READ | SHARE_WRITE] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("week1.js");
            fs::write(&path, "old").unwrap();
            let held = File::options().read(true).share_mode(sharing).open(&path).unwrap();
            assert!(matches!(replace(&path, b"new"), Err(WriteError::InUse)));
            assert_eq!(fs::read_to_string(&path).unwrap(), "old");
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
            drop(held);
            replace(&path, b"new").unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        }
    }
}
