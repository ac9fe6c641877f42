use std::path::Path;

use crate::{InMemory, SETTINGS_FILE, Settings, propose};

/// The lines that `init` would write for these files, which must read back without a diagnostic.
fn lines(files: &[(&str, &str)]) -> Vec<String> {
    let programs: Vec<_> =
        files.iter().map(|&(path, text)| (path.to_owned(), text.into())).collect();
    let proposal = propose(&programs);
    let mut folder = InMemory::new(files);
    folder.files.push((SETTINGS_FILE.into(), proposal.to_toml()));
    let settings = Settings::load(Path::new(SETTINGS_FILE), &folder);
    assert_eq!(settings.diagnostics, []);
    for path in meant_to_be_excluded(files) {
        assert!(settings.excludes(Path::new(path), &folder), "{path}");
    }
    proposal.settings().into_iter().map(|setting| setting.line).collect()
}

/// The tests name a file `web...` if it is to be excluded.
fn meant_to_be_excluded<'a>(files: &[(&'a str, &str)]) -> Vec<&'a str> {
    files.iter().map(|&(path, _)| path).filter(|path| path.starts_with("web")).collect()
}

#[test]
fn valid_programs_need_nothing() {
    assert_eq!(
        lines(&[("a.js", "// Q1\nconst a = 1;\n// Q2\na;"), ("b.js", "const a = 2;")]),
        [""; 0]
    );
}

#[test]
fn modules_come_in_the_order_of_need_and_a_slip_brings_none() {
    let files = [
        ("a.js", "show(heart);"),
        ("b.js", "x_of(make_point(1, 2));"),
        ("c.js", "draw_connected(1)(scale(1, 1, 1)(unit_circle));"),
        ("d.js", "createCubeObject;"),
    ];
    assert_eq!(lines(&files), ["modules = [\"curve\", \"rune\"]"]);
}

#[test]
fn a_robots_program_gets_ev3_even_if_the_simulation_has_its_names_too() {
    for text in ["ev3_speak('Hi');", "ev3_runToRelativePosition(ev3_motorA(), 1, 2); ev3_pause(9);"]
    {
        assert_eq!(lines(&[("a.js", text)]), ["modules = [\"ev3\"]"]);
    }
    assert_eq!(
        lines(&[("a.js", "install_filter(copy_image); start();")]),
        ["modules = [\"pix_n_flix\"]"]
    );
    assert_eq!(lines(&[("a.js", "start();")]), [""; 0]);
}

#[test]
fn parts_and_continuations_are_allowed_where_a_file_needs_them() {
    let files =
        [("a.js", "// Q1\nconst a = 1;\n// Q2\nconst a = 2;"), ("b.js", "call_cc(k => 1);")];
    assert_eq!(lines(&files), ["variant = \"explicit-control\"", "parts = true"]);
}

#[test]
fn a_prelude_is_a_file_that_helps_and_can_do_no_harm() {
    let with = |helper: &str| lines(&[("a.js", "square(2);"), ("lib/b.js", helper)]);
    let square = "const square = x => x * x;";
    assert_eq!(with(&format!("{square} const xs = list(1, -2);")), ["prelude = \"lib/b.js\""]);
    for harm in ["display(1);", "const a = square(2);", "const map = 1;", "const f = () => lost;"] {
        assert_eq!(with(&format!("{square} {harm}")), [""; 0]);
    }
}

#[test]
fn programs_for_node_or_a_browser_are_excluded() {
    let files = [
        ("web/[a].js", "const fs = require('fs'); fs.read();"),
        ("web.min.js", "1;"),
        ("slip.js", "console.log(1 == 1);"),
    ];
    assert_eq!(lines(&files), [r#"exclude = ["/web/\\[a\\].js", "/web.min.js"]"#]);
}

#[test]
fn a_written_answer_that_speaks_of_a_process_is_not_excluded() {
    let files = [
        ("a.js", "// Q1\nIt is an iterative process. It does not require a new window.\n1 == 1;"),
        ("b.js", "const process = list(1); process.length;"),
        ("web.js", "process.exit(1);"),
    ];
    assert_eq!(lines(&files), [r#"exclude = ["/web.js"]"#]);
}

#[test]
fn a_name_that_a_student_might_have_declared_is_no_evidence_of_a_module() {
    for text in [
        "square(2);",
        "map(square, list(1));",
        "red(square(2));",
        "entry(t => t);",
        "t => make_tree(entry(t), left_branch(t), right_branch(t));",
        "compose(make_point, make_point);",
        "twice(1);",
        "show(1);",
        "width + height;",
    ] {
        assert_eq!(lines(&[("a.js", text)]), [""; 0], "{text}");
    }
    for (text, module) in [
        ("show(square);", "rune"),
        ("r => make_cross(r);", "rune"),
        ("t => is_empty_tree(t) ? 0 : entry(t);", "binary_tree"),
    ] {
        assert_eq!(lines(&[("a.js", text)]), [format!("modules = [\"{module}\"]")]);
    }
}

#[test]
fn a_loose_heading_asks_for_parts() {
    let text = "// Week 3, Task 1\nconst a = 1;\n// Week 3, Task 2\nconst a = 2;";
    assert_eq!(lines(&[("a.js", text)]), ["parts = true"]);
}

#[test]
fn a_program_that_requires_the_books_package_is_not_excluded() {
    assert_eq!(lines(&[("a.js", "const { pair } = require('sicp'); pair(1, 2);")]), [""; 0]);
}
