//! One spelling for the many paths of a file.
//!
//! Paths differ by links and by `..`. On Windows and macOS they also differ by case, and on Windows
//! by short names such as `DOCUME~1` and by drive letters that stand for a network's folder. The
//! system knows which are the same, so we ask it, and never compare names ourselves.

use std::path::{Path, PathBuf};

/// The same for every spelling of a path, even if the file has never been saved.
pub fn canonical(path: &Path) -> PathBuf {
    let unsaved = || Some(resolve(path.parent()?)?.join(path.file_name()?));
    resolve(path).or_else(unsaved).unwrap_or_else(|| path.to_owned())
}

/// `None` if nothing is there. Windows answers with `\\?\` in front, which editors do not open.
pub(crate) fn resolve(path: &Path) -> Option<PathBuf> {
    let real = dunce::canonicalize(path).ok()?;
    Some(real.to_str().and_then(plain_network_path).map_or(real, PathBuf::from))
}

/// `dunce` takes the prefix off the path of a drive, but leaves it on that of a network's folder.
fn plain_network_path(path: &str) -> Option<String> {
    path.strip_prefix(r"\\?\UNC\").map(|rest| format!(r"\\{rest}"))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_network_path_loses_its_prefix() {
        let plain = plain_network_path(r"\\?\UNC\school\home\ada\week1.js");
        assert_eq!(plain.as_deref(), Some(r"\\school\home\ada\week1.js"));
        assert_eq!(plain_network_path(r"C:\week1.js"), None);
    }

    #[test]
    fn an_unsaved_file_has_the_path_that_it_will_have() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("sub")).unwrap();
        let path = folder.path().join("sub").join("..").join("new.js");
        let before = canonical(&path);
        fs::write(&path, "").unwrap();
        assert_eq!(before, canonical(&folder.path().join("new.js")));
    }

    #[test]
    fn case_matters_only_where_the_system_says_so() {
        let folder = tempfile::tempdir().unwrap();
        let [saved, typed] = ["Shapes.js", "shapes.JS"].map(|name| folder.path().join(name));
        fs::write(&saved, "").unwrap();
        assert_eq!(canonical(&saved) == canonical(&typed), typed.exists());
    }

    #[cfg(windows)]
    #[test]
    fn a_drive_may_be_spelt_in_either_case_or_with_a_prefix() {
        let folder = tempfile::tempdir().unwrap();
        let plain = canonical(folder.path());
        let text = plain.to_str().unwrap();
        assert!(!text.starts_with(r"\\?\"), "{text}");
        let lower_drive = text[..1].to_lowercase() + &text[1..];
        for other in [lower_drive, format!(r"\\?\{text}"), text.replace('\\', "/")] {
            assert_eq!(canonical(Path::new(&other)), plain);
        }
    }
}
