//! Makes a file that takes long to write, so that nobody ever finds half of it.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::TempPath;

use crate::replace::put_in_place;

/// The file gets its name only once `fill` has succeeded. Until then, and if that fails, an older
/// file of the name stays as it is.
pub fn create<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> Result<(), E>,
) -> Result<(), E> {
    // It removes its file when it is dropped.
    let unfinished = TempPath::try_from_path(path.with_added_extension("unfinished"))?;
    let mut file = BufWriter::new(File::create(&unfinished)?);
    fill(&mut file)?;
    file.flush()?;
    drop(file);
    Ok(put_in_place(unfinished, path)?)
}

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
}
