use std::fs;

use crate::support::{Folder, Outcome};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

fn with_example(name: &str) -> Folder {
    Folder::with_main(fs::read(format!("{EXAMPLES}/{name}.sjs")).unwrap())
}

#[test]
fn each_example_is_clean_and_prints_what_it_should() {
    let metacircular = "1024\n\"multiple declarations: g\"\n\"used before declaration: y\"\n";
    for (name, printed) in [
        ("bank_account", "Ada has 69\nBob has \"not enough money\"\n60\n"),
        ("counter", "[2, [20, null]]\n"),
        ("metacircular", metacircular),
        ("queue", "\"Ada\"\n[\"Bob\", [\"Cy\", null]]\n"),
        ("streams", "list(1, 2, 4, 8, 16, 32)\n1023\n"),
    ] {
        let folder = with_example(name);
        let expected = Outcome { status: 0, stdout: printed.into(), stderr: String::new() };
        assert_eq!(folder.run("run main.sjs"), expected);
        assert_eq!(
            folder.run("check --format json main.sjs").json()["diagnostics"],
            serde_json::json!([])
        );
        assert_eq!(folder.run("fmt --check main.sjs").status, 0, "{name}");
    }
}

#[test]
fn the_course_is_clean_and_its_answers_are_right() {
    let run = |arguments: &str| {
        let folder = Folder::new();
        let mut command = folder.command(arguments);
        command.current_dir(format!("{EXAMPLES}/course"));
        Outcome::of(command, "").stdout
    };
    assert_eq!(run("check ."), "Checked 3 files: no errors.\n");
    assert_eq!(run("fmt --check ."), "3 files: 3 already formatted.\n");
    assert_eq!(run("run week2.js"), "squares: \"right\"\ncubes: \"right\"\n36\n");
    assert_eq!(run("run week3.js"), "doubles: \"right\"\n3\n");
}

#[test]
fn each_mistake_draws_its_one_error_and_fails_by_it() {
    for (name, code, line) in [
        ("called_too_early", "use-before-declaration", 8),
        ("declared_twice", "multiple-declarations", 5),
        ("parameter_declared_again", "multiple-declarations", 4),
        ("used_too_early", "use-before-declaration", 6),
    ] {
        let folder = with_example(&format!("mistakes/{name}"));
        let found = folder.run("check --format json main.sjs").json()["diagnostics"].take();
        let errors: Vec<_> =
            found.as_array().unwrap().iter().filter(|each| each["severity"] == "error").collect();
        assert!(
            matches!(errors[..], [only] if only["code"] == code && only["line"] == line),
            "{found}"
        );
        assert_eq!(folder.run("run --format json main.sjs").json()["errors"][0]["code"], code);
    }
}

#[test]
fn the_metacircular_evaluator_can_be_stepped() {
    let commands = "print names\nout\nback\nby statement\nstep\nquit\n";
    let shown = with_example("metacircular")
        .run_with_input("debug main.sjs --break extend", commands)
        .stdout;
    assert!(
        shown.contains("At breakpoint 1, in extend") && shown.contains("\n[\"power\", null]\n"),
        "{shown}"
    );
    assert!(
        shown.contains("Returned list(\"value\", ") && shown.contains("Stepped, in extend"),
        "{shown}"
    );
}
