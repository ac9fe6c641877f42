//! Finding a student's program in what they have handed in, and keeping its imports inside that.

use std::fs;
use std::path::{Path, PathBuf};

use analysis::{Files, SourceText, has_program_extension, name_under_test};
use files::{Disk, ReadError};

use super::scheme::Scheme;
use super::unmarked::{MOST_BYTES, Unmarked};

/// An unpacked archive adds a folder or two.
const MOST_LEVELS: usize = 6;

/// The files that one submission may read: those in its folder, or none at all.
pub(super) struct HandedIn<'a> {
    folder: Option<Disk>,
    scheme: &'a Scheme,
}

/// The file that is to be marked.
pub(super) fn find(path: &Path, scheme: &Scheme, disk: &Disk) -> Result<PathBuf, Unmarked> {
    if disk.is_outside(path) {
        return Err(ReadError::Outside.into());
    }
    if !path.is_dir() {
        return Ok(path.to_owned());
    }
    let is_wanted = |file: &PathBuf| scheme.asks_for(file.file_stem().unwrap_or_default());
    let mut found = Contents { folders: vec![path.to_owned()], ..Contents::default() };
    for _ in 0..MOST_LEVELS {
        for folder in std::mem::take(&mut found.folders) {
            look_into(&folder, scheme, &mut found).map_err(ReadError::from)?;
        }
        if found.programs.iter().any(is_wanted) {
            found.programs.retain(is_wanted);
            break;
        }
    }
    let listed = |mut files: Vec<PathBuf>| {
        files.sort();
        files.iter().map(|file| file.strip_prefix(path).unwrap_or(file).to_owned()).collect()
    };
    match found.programs.len() {
        0 => Err(Unmarked::NoProgram(listed(found.other_files))),
        1 => Ok(found.programs.remove(0)),
        _ => Err(Unmarked::Ambiguous(listed(found.programs))),
    }
}

#[derive(Default)]
struct Contents {
    programs: Vec<PathBuf>,
    other_files: Vec<PathBuf>,
    /// Those that have not been looked into.
    folders: Vec<PathBuf>,
}

/// No settings or `.gitignore` of the student's have a say in what is found.
fn look_into(folder: &Path, scheme: &Scheme, found: &mut Contents) -> std::io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path) = (entry.file_name(), entry.path());
        if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" || name == "__MACOSX"
        {
            continue;
        }
        if entry.file_type()?.is_dir() {
            found.folders.push(path);
        } else if has_program_extension(&path)
            && name_under_test(&path).is_none()
            && !scheme.prelude_names.contains(&name)
            && !scheme.is_own_file(&path)
        {
            found.programs.push(path);
        } else {
            found.other_files.push(path);
        }
    }
    Ok(())
}

impl<'a> HandedIn<'a> {
    /// Reads the program of a submission, which is that file or a folder around it.
    pub(super) fn open(
        submission: &Path,
        file: &Path,
        scheme: &'a Scheme,
    ) -> Result<(HandedIn<'a>, SourceText), Unmarked> {
        let found = fs::symlink_metadata(file).map_err(ReadError::from)?;
        if found.is_symlink() {
            return Err(Unmarked::Link);
        }
        let text = read(file, &Disk::WHOLE)?;
        if text.text.trim().is_empty() {
            return Err(Unmarked::Empty);
        }
        let folder = (submission != file).then(|| Disk::confined_to(submission));
        Ok((HandedIn { folder: folder.transpose().map_err(ReadError::from)?, scheme }, text))
    }

    /// `None` if a path leads out of the submission, or to the tests.
    fn disk_with(&self, path: &Path) -> Option<&Disk> {
        self.folder
            .as_ref()
            .filter(|folder| !folder.is_outside(path) && !self.scheme.is_own_file(path))
    }
}

fn read(file: &Path, disk: &Disk) -> Result<SourceText, ReadError> {
    let found = fs::metadata(file)?;
    if !found.is_file() {
        // To open a pipe would be to wait for ever.
        Err(ReadError::Irregular)
    } else if found.len() > MOST_BYTES {
        Err(ReadError::TooLarge)
    } else {
        Ok(disk.read_file(file)?.source)
    }
}

impl Files for HandedIn<'_> {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.disk_with(path)?.identity(path)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        Disk::WHOLE.absolute(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.disk_with(path).is_some() && path.is_dir()
    }

    fn check_root(&self, path: &Path) -> Result<(), String> {
        let is_inside = self.folder.as_ref().is_some_and(|folder| folder.check_root(path).is_ok());
        if is_inside { Ok(()) } else { Err(OUTSIDE.to_owned()) }
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        let disk = self.disk_with(path).ok_or(OUTSIDE)?;
        read(path, disk).map_err(|error| Unmarked::from(error).clause())
    }
}

const OUTSIDE: &str = "it is not part of the submission";
