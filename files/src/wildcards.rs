//! `*` and `?` in a path. A shell of Linux or macOS replaces those by the names that match, but the
//! shells of Windows leave that to the program.

use std::path::{Component, Path, PathBuf};

use globset::GlobBuilder;

/// The paths that match, in order of name. A path that exists stands for itself, and so does one
/// that matches nothing, so that it can be reported as missing.
pub fn expand_wildcards(pattern: &Path) -> Vec<PathBuf> {
    if pattern.exists() {
        return vec![pattern.to_owned()];
    }
    let mut paths = vec![PathBuf::new()];
    for part in pattern.components() {
        let name = part.as_os_str().to_string_lossy();
        if matches!(part, Component::Normal(_)) && name.contains(['*', '?']) {
            paths = paths.iter().flat_map(|folder| matches_in(folder, &name)).collect();
        } else {
            paths = paths.iter().map(|folder| folder.join(part)).collect();
        }
    }
    paths.retain(|path| path.exists());
    paths.sort();
    if paths.is_empty() { vec![pattern.to_owned()] } else { paths }
}

fn matches_in(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    // Brackets and braces are ordinary in a name, as in `answer[1].js`.
    let escaped = globset::escape(pattern).replace("[*]", "*").replace("[?]", "?");
    let glob =
        GlobBuilder::new(&escaped).backslash_escape(false).case_insensitive(cfg!(windows)).build();
    let Ok(matcher) = glob.map(|glob| glob.compile_matcher()) else { return Vec::new() };
    let mut paths = Vec::new();
    for entry in Path::new(".").join(folder).read_dir().into_iter().flatten().flatten() {
        let name = entry.file_name();
        // A Mac leaves files such as `._week1.js` beside those that it has zipped.
        let is_hidden = name.as_encoded_bytes().starts_with(b".") && !pattern.starts_with('.');
        if !is_hidden && matcher.is_match(&name) {
            paths.push(folder.join(name));
        }
    }
    paths
}
