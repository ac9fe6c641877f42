//! `--root`. Each test has `class` as its root, and a model answer beside it.

use crate::support::{Folder, Outcome};

const SECRET: &str = "swordfish";
const OUTSIDE: &str = "outside the folder that `--root` names";
/// Every command that takes a program's file.
const COMMANDS: [&str; 8] = [
    "check",
    "check --format json",
    "run",
    "run --format json",
    "debug",
    "diagram",
    "reduce",
    "trace",
];

/// The model answer has an error, so that a command which read it would quote it.
fn with_answer(text: &str) -> Folder {
    Folder::new().with("model.sjs", format!("{SECRET} {SECRET}")).with("class/ada.sjs", text)
}

#[track_caller]
fn assert_refused(outcome: &Outcome, status: i32) {
    let all = format!("{}{}", outcome.stdout, outcome.stderr);
    assert!(all.contains(OUTSIDE) && !all.contains(SECRET), "{outcome:?}");
    assert_eq!(outcome.status, status, "{outcome:?}");
}

#[track_caller]
fn assert_every_command_refuses(folder: &Folder, status: i32) {
    for command in COMMANDS {
        assert_refused(&folder.run(&format!("{command} --root class class/ada.sjs")), status);
    }
}

#[test]
fn an_import_cannot_leave_the_root() {
    let folder = with_answer("import { x } from '../model.sjs';");
    assert!(folder.run("run class/ada.sjs").stderr.contains(SECRET));
    assert_every_command_refuses(&folder, 1);
    let typed = "import { x } from './model.sjs';\n";
    assert_refused(&folder.run_with_input("repl --root class", typed), 0);
    assert_refused(&folder.run_with_input("run --root class -", typed), 1);
}

#[test]
fn a_folder_whose_name_starts_like_the_roots_is_outside() {
    let folder = with_answer("import { x } from '../class2/x.sjs';").with("class2/x.sjs", SECRET);
    assert_every_command_refuses(&folder, 1);
}

#[test]
fn the_error_does_not_tell_whether_the_file_exists() {
    let error = |name: &str| {
        let folder = with_answer(&format!("import {{ x }} from '../{name}';"));
        folder.run("run --root class class/ada.sjs").stderr.replace(name, "NAME")
    };
    assert_eq!(error("model"), error("ghost"));
}

#[test]
fn a_prelude_and_the_settings_must_be_inside() {
    let folder = with_answer("1;").with("class/sourcescope.toml", "prelude = '../model.sjs'");
    assert_every_command_refuses(&folder, 1);
    let folder = with_answer("1;").with("sourcescope.toml", SECRET);
    assert_every_command_refuses(&folder, 1);
    assert_refused(&folder.run("fmt --root class class"), 1);
    let folder = folder.with("class/sourcescope.toml", "");
    assert_eq!(folder.run("run --root class class/ada.sjs").stdout, "1\n");
}

#[test]
fn a_file_or_a_folder_that_is_named_must_be_inside() {
    let folder = with_answer("1;");
    for command in COMMANDS.into_iter().chain(["fmt", "which"]) {
        assert_refused(&folder.run(&format!("{command} --root class class/../model.sjs")), 2);
    }
    for command in ["check", "fmt", "init"] {
        assert_refused(&folder.run(&format!("{command} --root class .")), 2);
    }
    assert!(!folder.path("sourcescope.toml").exists());
}

#[test]
fn all_that_is_inside_works_as_without_the_flag() {
    let folder = Folder::new()
        .with("class/sourcescope.toml", "prelude = 'given.js'")
        .with("class/given.js", "const one = 1;")
        .with("class/lib/two.js", "export const two = one + one;")
        .with("class/ada/a.js", "import { two } from '../lib/two'; two;");
    assert_eq!(folder.run("run --root class class/ada/a.js").stdout, "2\n");
    assert_eq!(folder.run("check --root class/ada/.. class"), folder.run("check class"));
}

#[test]
fn the_root_must_be_a_folder() {
    for root in ["nowhere", "model.sjs"] {
        let outcome = with_answer("1;").run(&format!("run --root {root} class/ada.sjs"));
        assert!(outcome.status == 2 && outcome.stderr.contains("a folder"), "{outcome:?}");
    }
}

#[test]
fn a_gitignore_hides_no_submission() {
    let folder = with_answer("1;").with("class/.git/HEAD", "").with("class/.gitignore", "*.sjs");
    assert_eq!(folder.run("check class").stdout, "Checked no files: no errors.\n");
    assert_eq!(folder.run("check --root class class").stdout, "Checked 1 file: no errors.\n");
}

#[cfg(unix)]
mod links {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn a_link_cannot_lead_out() {
        for (link, target, path) in [
            ("class/x.sjs", "../model.sjs", "./x"),
            ("class/x.sjs", "../ghost.sjs", "./x"),
            ("class/up", "..", "./up/model.sjs"),
        ] {
            let folder = with_answer(&format!("import {{ x }} from '{path}';"));
            symlink(target, folder.path(link)).unwrap();
            assert_every_command_refuses(&folder, 1);
        }
        let folder = with_answer("1;");
        symlink("../model.sjs", folder.path("class/sourcescope.toml")).unwrap();
        assert_every_command_refuses(&folder, 1);
    }

    #[test]
    fn a_submission_that_is_a_link_is_neither_read_nor_formatted() {
        let folder = with_answer("");
        fs::remove_file(folder.path("class/ada.sjs")).unwrap();
        symlink("../model.sjs", folder.path("class/ada.sjs")).unwrap();
        assert_every_command_refuses(&folder, 2);
        assert_refused(&folder.run("check --root class class"), 2);
        assert_refused(&folder.run("fmt --root class class"), 2);
    }

    #[test]
    fn a_link_may_stay_inside_and_the_root_may_be_one() {
        let folder = with_answer("import { x } from './link'; x;")
            .with("class/x.sjs", "export const x = 1;");
        symlink("x.sjs", folder.path("class/link.sjs")).unwrap();
        symlink("class", folder.path("alias")).unwrap();
        assert_eq!(folder.run("run --root alias class/ada.sjs").stdout, "1\n");
        assert_eq!(folder.run("run --root class alias/ada.sjs").stdout, "1\n");
    }
}
