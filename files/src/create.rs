//! Makes a file so that nobody ever finds half of it, and a failure leaves nothing behind.
//!
//! The bytes first go to a file that has no name, which the system removes however the process ends.
//! Only when they are whole are they copied to one with a temporary name, which is renamed at once.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;
use std::thread;
use std::time::Duration;

use tempfile::{NamedTempFile, PathPersistError, TempPath};

/// Windows' number for the error that another program has a file to itself.
pub(crate) const SHARING_VIOLATION: i32 = 32;
const ATTEMPTS: u32 = 20;
const BETWEEN_ATTEMPTS: Duration = Duration::from_millis(50);

/// The file gets its name only once `fill` has succeeded. Until then, and if that fails, an older
/// file of the name stays as it is. A link of the name is replaced, and not followed.
pub fn create<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> Result<(), E>,
) -> Result<(), E> {
    let new = filled_beside(path, None, fill)?;
    Ok(put_in_place(new.into_temp_path(), path)?)
}

/// As [`create`], but it fails if the name is taken.
pub fn create_new(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let new = filled_beside(path, None, |file| file.write_all(bytes))?;
    new.as_file().sync_all()?;
    Ok(new.into_temp_path().persist_noclobber(path)?)
}

/// A whole file under a temporary name, in the folder of `path`. It is removed when it is dropped.
/// It has the owner and the permissions of the `old` file, if one is given.
pub(crate) fn filled_beside<E: From<io::Error>>(
    path: &Path,
    old: Option<&Metadata>,
    fill: impl FnOnce(&mut BufWriter<File>) -> Result<(), E>,
) -> Result<NamedTempFile, E> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().ok_or(io::Error::from(io::ErrorKind::IsADirectory))?;
    let mut unnamed = BufWriter::new(tempfile::tempfile_in(folder)?);
    fill(&mut unnamed)?;
    let mut unnamed = unnamed.into_inner().map_err(io::IntoInnerError::into_error)?;
    unnamed.rewind()?;
    // It is made as any other file is, so it has the usual permissions and not a temporary's.
    let mut named = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        keep_owner(named.as_file(), old);
        named.as_file().set_permissions(old.permissions())?;
    }
    io::copy(&mut unnamed, named.as_file_mut())?;
    Ok(named)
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

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_failure_leaves_the_older_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("001.png");
        create(&path, |file| file.write_all(b"old")).unwrap();
        let failed = create(&path, |file| {
            file.write_all(&[0; 100_000])?;
            Err(io::Error::other("interrupted"))
        });
        assert_eq!(failed.unwrap_err().to_string(), "interrupted");
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);

        create(&path, |file| file.write_all(b"new")).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }

    #[test]
    fn nothing_is_in_the_folder_while_a_file_is_being_filled() {
        let folder = tempfile::tempdir().unwrap();
        create(&folder.path().join("steps.html"), |file| {
            file.write_all(&[0; 100_000])?;
            // Windows lists such a file, but removes it too when the process ends.
            assert!(cfg!(windows) || fs::read_dir(folder.path())?.count() == 0);
            io::Result::Ok(())
        })
        .unwrap();
    }

    #[test]
    fn a_new_file_takes_no_name_that_is_taken() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sourcescope.toml");
        create_new(&path, b"first").unwrap();
        assert_eq!(create_new(&path, b"second").unwrap_err().kind(), io::ErrorKind::AlreadyExists);
        assert_eq!(fs::read(&path).unwrap(), b"first");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
