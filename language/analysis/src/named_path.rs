//! The path that a file names, in an import or in the settings.
//!
//! Whoever checks a file need not trust its author. On Windows, merely to ask whether
//! `//host/share/x.js` exists is to contact that host, and to offer it the user's credentials. So a
//! name is judged by its text, before the system is asked anything about it.

use std::path::{Path, PathBuf};

use crate::files::Files;
use crate::paths::beside;

/// The path that `name` leads to from the folder of `file`, or a clause that says why it may not be
/// looked at.
pub fn named_path(file: &Path, name: &str, files: &dyn Files) -> Result<PathBuf, String> {
    let system = if cfg!(windows) { System::Windows } else { System::Unix };
    if let Some(why) = refusal(name, system) {
        return Err(why.to_owned());
    }
    let path = beside(file, name);
    let Err(why) = files.check_root(&path) else { return Ok(path) };
    // A link to the root makes all the paths through it look as if they were outside.
    let from_target = files.identity(file).map(|target| beside(&target, name));
    from_target.filter(|path| files.check_root(path).is_ok()).ok_or(why)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum System {
    Unix,
    Windows,
}

fn refusal(name: &str, system: System) -> Option<&'static str> {
    let name = name.replace('\\', "/");
    // These are refused everywhere, so that a teacher finds out before the students do.
    if name.starts_with("//") || name.starts_with("/??/") {
        return Some("its path may lead to another computer or to a device");
    }
    if system == System::Unix {
        return None;
    }
    // Only at the very start is a drive plain to see. Further on, it would replace all before it.
    let below_drive = match name.as_bytes() {
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => &name[3..],
        _ => &name,
    };
    if below_drive.contains([':', '?']) {
        Some("on Windows, the name of a file or a folder cannot have `:` or `?` in it")
    } else if below_drive.split('/').any(is_windows_device) {
        Some("Windows keeps that name for a device")
    } else {
        None
    }
}

/// Such a name stands for the device in every folder, and with any extension.
fn is_windows_device(name: &str) -> bool {
    let (stem, _) = name.split_once('.').unwrap_or((name, ""));
    let stem = stem.trim_end_matches(' ').to_ascii_uppercase();
    match stem.strip_prefix("COM").or(stem.strip_prefix("LPT")) {
        Some(number) => number.chars().count() == 1 && "123456789¹²³".contains(number),
        None => ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&&*stem),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_network_or_device_path_is_refused_on_every_system() {
        for name in [
            "//host.invalid/share/x.js",
            r"\\host.invalid\share\x.js",
            r"/\host.invalid/share/x.js",
            r"\\?\UNC\host.invalid\share\x.js",
            r"\\.\pipe\x",
            r"\??\UNC\host.invalid\share\x.js",
        ] {
            assert!(refusal(name, System::Unix).is_some(), "{name}");
            assert!(refusal(name, System::Windows).is_some(), "{name}");
        }
    }

    #[test]
    fn drives_streams_and_devices_are_refused_on_windows_only() {
        for name in [
            "./Z:/x.js",
            r"../a/..\Z:\x.js",
            "Z:x.js",
            "./x.js:stream",
            "/./??/UNC/host.invalid/share/x.js",
            "./lpt1",
            "./COM².js",
            "./a/Con .tar.js",
            "C:/course/nul",
        ] {
            assert_eq!(refusal(name, System::Unix), None, "{name}");
            assert!(refusal(name, System::Windows).is_some(), "{name}");
        }
    }

    #[test]
    fn a_path_on_this_computer_is_taken() {
        for name in
            ["given.js", "../é/a b.js", ".//x", "/course/x.js", r"C:\x.js", "./com10", "./console"]
        {
            assert_eq!(refusal(name, System::Unix), None, "{name}");
            assert_eq!(refusal(name, System::Windows), None, "{name}");
        }
    }
}
