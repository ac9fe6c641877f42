//! Paths as text. Nothing here looks at the disk.

use std::path::{Component, Path, PathBuf};

/// What the name of a program's file may end in, in the order in which an import tries them.
pub(crate) const PROGRAM_EXTENSIONS: [&str; 3] = ["sjs", "source", "js"];

pub fn has_program_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    PROGRAM_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The `NAME` of a file of tests, which is called `NAME.test.js` or the like.
pub fn name_under_test(path: &Path) -> Option<&str> {
    let (name, ending) = path.file_stem()?.to_str()?.rsplit_once('.')?;
    (has_program_extension(path) && ending.eq_ignore_ascii_case("test")).then_some(name)
}

/// Where the program may be that a file of tests is about, the likeliest first.
pub(crate) fn paths_under_test(tests: &Path) -> impl Iterator<Item = PathBuf> {
    let own_extension = tests.extension().and_then(|extension| extension.to_str());
    let extensions = own_extension.into_iter().chain(PROGRAM_EXTENSIONS);
    extensions
        .filter_map(|it| Some(tests.with_file_name(format!("{}.{it}", name_under_test(tests)?))))
}

/// The path that `name` leads to from the folder of `file`.
pub(crate) fn beside(file: &Path, name: &str) -> PathBuf {
    without_dots(&file.parent().unwrap_or(Path::new("")).join(name))
}

/// The same path, without each `.` and `..` that can be spared.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        let ends_in_name = matches!(plain.components().next_back(), Some(Component::Normal(_)));
        match component {
            Component::CurDir => {}
            Component::ParentDir if ends_in_name => _ = plain.pop(),
            _ => plain.push(component),
        }
    }
    plain
}

/// The way from a folder to a file, with `/` between its parts. Both paths are absolute.
pub fn relative_path(folder: &Path, file: &Path) -> String {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = file.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_dots_that_lead_out_are_kept() {
        assert_eq!(beside(Path::new("a/b.js"), "./c/../d"), Path::new("a/d"));
        assert_eq!(beside(Path::new("a/b.js"), "../../d"), Path::new("../d"));
    }

    #[test]
    fn a_way_goes_up_and_then_down() {
        assert_eq!(relative_path(Path::new("/a/b"), Path::new("/a/b/c.js")), "c.js");
        assert_eq!(relative_path(Path::new("/a/b"), Path::new("/a/d/c.js")), "../d/c.js");
    }
}
