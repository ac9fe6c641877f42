//! The one way to the files of programs, which can be confined to a folder.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use analysis::{Cache, Files, Preferences, Program, SourceText, is_settings_path, without_dots};

use crate::encoding::Decoded;
use crate::reading::{ReadError, read_from};
use crate::spelling::{canonical, resolve};

#[derive(Clone, Debug, Default)]
pub struct Disk {
    /// Nothing outside this folder is read.
    root: Option<Root>,
}

#[derive(Clone, Debug)]
struct Root {
    /// As [`fs::canonicalize`] spells it, which on Windows is the only spelling that is the same for
    /// short paths, long ones and network drives.
    real: PathBuf,
    /// What the path of a file in it may begin with: the user's spelling, or that of an identity.
    spellings: Vec<PathBuf>,
}

impl Disk {
    /// All that the user can read.
    pub const WHOLE: Disk = Disk { root: None };

    pub fn confined_to(root: &Path) -> io::Result<Disk> {
        let real = fs::canonicalize(root)?;
        if !real.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        let spellings = vec![Disk::WHOLE.absolute(root), canonical(root), real.clone()];
        Ok(Disk { root: Some(Root { real, spellings }) })
    }

    pub fn is_confined(&self) -> bool {
        self.root.is_some()
    }

    /// Whether a path leads out of the root. The answer does not depend on whether there is a file
    /// at its end, so a program cannot find that out by trying.
    pub fn is_outside(&self, path: &Path) -> bool {
        let Some(root) = &self.root else { return false };
        let Ok(path) = std::path::absolute(path) else { return true };
        let is_absent = |path: &Path| {
            let error = path.symlink_metadata().err().map(|error| error.kind());
            matches!(error, Some(io::ErrorKind::NotFound | io::ErrorKind::NotADirectory))
        };
        let nearest = path.ancestors().find(|ancestor| !is_absent(ancestor));
        // What cannot be followed, such as a link that leads nowhere, counts as leading out.
        let real = nearest.and_then(|nearest| fs::canonicalize(nearest).ok());
        !real.is_some_and(|real| real.starts_with(&root.real))
    }

    pub fn read_file(&self, path: &Path) -> Result<Decoded, ReadError> {
        if self.is_outside(path) {
            Err(ReadError::Outside)
        } else if path.is_dir() {
            Err(ReadError::Folder)
        } else if self.is_confined() && !fs::metadata(path)?.is_file() {
            // To open a pipe that someone has handed in would be to wait forever.
            Err(ReadError::Irregular)
        } else {
            read_from(File::open(path)?)
        }
    }

    /// Reads and analyses a file, with its settings, its prelude and all that it imports.
    pub fn load(&self, path: &Path, preferences: Preferences) -> Result<Program, ReadError> {
        let text = self.read_file(path)?.source;
        Ok(Program::load(path, text, preferences, self, &Cache::default()))
    }

    /// The names of the files in a folder, and of its folders with a `/` at the end.
    pub fn entries(&self, folder: &Path) -> Vec<String> {
        if self.is_outside(folder) {
            return Vec::new();
        }
        let name = |entry: fs::DirEntry| {
            let ending = if entry.path().is_dir() { "/" } else { "" };
            Some(entry.file_name().into_string().ok()? + ending)
        };
        folder.read_dir().into_iter().flatten().flatten().filter_map(name).collect()
    }
}

impl Files for Disk {
    /// Only regular files count, so that an import cannot wait forever on a pipe or a device.
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        // Outside the root there seems to be a file at every path, and to read it is an error. But
        // settings are looked for in every folder above, where most often there are none.
        if self.is_outside(path) {
            return (!is_settings_path(path) || path.is_file()).then(|| self.absolute(path));
        }
        // Some drives of Windows, such as a RAM disk, cannot say what a file's real path is.
        path.is_file().then(|| resolve(path).unwrap_or_else(|| self.absolute(path)))
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        // This fails only if the current folder is gone, and then there is no better answer.
        without_dots(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
    }

    fn is_folder(&self, path: &Path) -> bool {
        !self.is_outside(path) && path.is_dir()
    }

    fn check_root(&self, path: &Path) -> Result<(), String> {
        let Some(root) = &self.root else { return Ok(()) };
        let path = self.absolute(path);
        if root.spellings.iter().any(|spelling| path.starts_with(spelling)) {
            Ok(())
        } else {
            Err(ReadError::Outside.to_string())
        }
    }

    fn read(&self, path: &Path) -> Result<SourceText, String> {
        self.read_file(path).map(|decoded| decoded.source).map_err(|error| error.to_string())
    }
}
