//! What each student is called, going by the name of their file or folder.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Moodle puts this after a student's name and number. Their online text, if they have one, gets a
/// folder with another ending. That one keeps its whole name, so that no two rows are alike.
const MOODLE_ENDING: &str = "_assignsubmission_file";
/// Most file systems allow 255 bytes.
const LONGEST_FILE_NAME: usize = 200;

pub(super) struct Student {
    /// The submission, as the command line names it.
    pub(super) path: PathBuf,
    pub(super) name: String,
    /// No two are the same, even where case does not count.
    pub(super) feedback_file: String,
}

/// `wanted` is the name of the file that all were to hand in, which says nothing about its student.
pub(super) fn students(paths: Vec<PathBuf>, wanted: Option<&str>) -> Vec<Student> {
    let mut counts: HashMap<OsString, usize> = HashMap::new();
    for path in &paths {
        *counts.entry(path.file_name().unwrap_or_default().to_owned()).or_default() += 1;
    }
    let mut taken = HashSet::new();
    let mut students = Vec::new();
    for path in paths {
        let mut name = own_name(&path);
        let says_nothing = counts[path.file_name().unwrap_or_default()] > 1
            || wanted.is_some_and(|it| it.eq_ignore_ascii_case(&name));
        let folder =
            path.parent().and_then(Path::file_name).filter(|_| says_nothing && !path.is_dir());
        if let Some(folder) = folder {
            name = without_moodles_ending(&folder.to_string_lossy());
        }
        let feedback_file = free_file_name(&name, &mut taken);
        students.push(Student { path, name, feedback_file });
    }
    students
}

fn own_name(path: &Path) -> String {
    // A folder has no extension, although "A. N. Other" seems to.
    let is_program = analysis::has_program_extension(path) && !path.is_dir();
    let whole = files::canonical(path);
    let name = if is_program { path.file_stem() } else { path.file_name().or(whole.file_name()) };
    without_moodles_ending(&name.unwrap_or(path.as_os_str()).to_string_lossy())
}

fn without_moodles_ending(name: &str) -> String {
    name.split_once(MOODLE_ENDING).map_or(name, |(student, _)| student).to_owned()
}

/// The name of a file that any system can hold.
fn free_file_name(student: &str, taken: &mut HashSet<String>) -> String {
    let is_unfit =
        |c: char| c.is_control() || syntax::turns_direction(c) || "<>:\"/\\|?*".contains(c);
    let stem = student[..student.floor_char_boundary(LONGEST_FILE_NAME)].replace(is_unfit, "_");
    // A dot at the start would hide the file.
    let stem = stem.strip_prefix('.').map_or(stem.clone(), |rest| format!("_{rest}"));
    let mut file = format!("{stem}.txt");
    let mut number = 1;
    while !taken.insert(file.to_lowercase()) {
        number += 1;
        file = format!("{stem} ({number}).txt");
    }
    file
}
