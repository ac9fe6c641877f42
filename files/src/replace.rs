//! Replaces a file so that, whatever happens, it holds either all the old bytes or all the new.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::create::{SHARING_VIOLATION, filled_beside, put_in_place};
use crate::spelling::canonical;

/// Linux follows no more than this either.
const MOST_LINKS: usize = 40;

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
    overwrite(path, |file| file.write_all(bytes))
}

/// As [`replace`], for a path that a user has named for a result. It need not exist, and it may be a
/// device, a pipe or `/dev/stdout`. Those cannot be replaced, so they get the bytes as they come.
pub fn overwrite(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<(), WriteError> {
    let Some(file) = file_behind(path)? else {
        let mut stream = BufWriter::new(File::options().append(true).open(path)?);
        fill(&mut stream)?;
        return Ok(stream.flush()?);
    };
    let old = fs::metadata(&file).ok();
    if let Some(old) = &old {
        // Renaming asks only for the folder's permission, so the file's own is checked here.
        if old.permissions().readonly() {
            return Err(WriteError::ReadOnly);
        }
        File::options().write(true).open(&file)?;
    }
    let new = filled_beside(&file, old.as_ref(), fill)?;
    new.as_file().sync_all()?;
    Ok(put_in_place(new.into_temp_path(), &file)?)
}

/// Where a regular file is or would be, at the end of any links. `None` for anything else.
fn file_behind(path: &Path) -> Result<Option<PathBuf>, WriteError> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        // Windows gives a device such as `NUL` a path that has no folder.
        let Some(folder) = path.parent() else { return Ok(None) };
        // This stands for something that a shell has opened. It may be a file that is being added to.
        if cfg!(unix) && canonical(folder) == canonical(Path::new("/dev/fd")) {
            return Ok(None);
        }
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(found) => return Ok(found.is_file().then_some(path)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Some(path)),
            Err(error) => return Err(error.into()),
        }
    }
    Err(WriteError::Irregular)
}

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
