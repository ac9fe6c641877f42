//! Makes a file that takes long to write, so that nobody ever finds half of it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// The file gets its name only once `fill` has succeeded. Until then, and if that fails, an older
/// file of the name stays as it is.
pub fn create<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> Result<(), E>,
) -> Result<(), E> {
    let unfinished = path.with_added_extension("unfinished");
    let created = write(&unfinished, fill).and_then(|()| Ok(fs::rename(&unfinished, path)?));
    if created.is_err() {
        // The first failure is the one to report.
        _ = fs::remove_file(&unfinished);
    }
    created
}

fn write<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> Result<(), E>,
) -> Result<(), E> {
    let mut file = BufWriter::new(File::create(path)?);
    fill(&mut file)?;
    Ok(file.flush()?)
}

#[cfg(test)]
mod tests {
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
}
