use serde_json::json;

use crate::support::Folder;

#[test]
fn shows_the_mistake_the_related_place_and_what_to_do() {
    let outcome =
        Folder::with_main("const a = 1;\nconst a = 2;\ndisplay(a);\n").run("check main.sjs");
    assert_eq!(outcome.status, 1);
    insta::assert_snapshot!(outcome.stdout, @r"
    error[multiple-declarations]: Multiple declarations of `a`: this program already declares it.
     --> main.sjs:2:7
      |
    1 | const a = 1;
      |       - first declared here
    2 | const a = 2;
      |       ^
      |
      = help: Give one of them another name.

    Checked 1 file: 1 error.
    ");
}

#[test]
fn json_counts_lines_and_characters_from_one() {
    let outcome = Folder::with_main("1;\r\n\"é😀\" + nowhere;").run("check --format json main.sjs");
    let expected = json!({
        "severity": "error", "code": "unbound-name", "file": "main.sjs",
        "message": "The name `nowhere` is not declared.",
        "line": 2, "column": 8, "endLine": 2, "endColumn": 15,
    });
    assert_eq!(outcome.json(), json!({ "diagnostics": [expected] }));
}

#[test]
fn a_folder_gives_its_source_files_and_each_is_reported_once() {
    let folder = Folder::new()
        .with("a.sjs", "import { b } from \"./sub/b.source\"; b;")
        .with("sub/b.source", "export const b = nowhere;")
        .with("notes.txt", "not a program");
    let outcome = folder.run("check .");
    assert!(outcome.stdout.ends_with("Checked 2 files: 1 error.\n"), "{outcome:?}");
    assert_eq!(folder.run("check notes.txt").status, 1);
}

#[test]
fn a_missing_file_is_named_and_the_others_are_still_checked() {
    let outcome = Folder::with_main("1;").run("check absent.sjs main.sjs");
    assert_eq!(outcome.status, 2);
    assert_eq!(outcome.stderr, "error: absent.sjs cannot be read: there is no such file.\n");
    assert_eq!(outcome.stdout, "Checked 1 file: no errors.\n");
}

#[test]
fn the_flag_wins_over_the_first_line() {
    let folder = Folder::with_main("// chapter=1\nlist(1);");
    assert_eq!(folder.run("check main.sjs").status, 1);
    assert_eq!(folder.run("check --chapter 2 main.sjs").status, 0);
    assert_eq!(folder.run("check --chapter 5 main.sjs").status, 2);
}

#[test]
fn colour_is_ours_alone() {
    let folder = Folder::with_main("nowhere; // \u{1b}]0;title\u{7} \u{9b}2J");
    let output = folder.command("check main.sjs").env("CLICOLOR_FORCE", "1").output().unwrap();
    let shown = String::from_utf8(output.stdout).unwrap();
    assert!(shown.contains("\u{1b}[1m"));
    assert!(!shown.contains("\u{1b}]") && !shown.contains(['\u{7}', '\u{9b}']), "{shown:?}");
}

#[test]
fn a_large_folder_is_reported_in_order_and_each_file_once() {
    let mut folder = Folder::new().with("shared.sjs", "export const one = lost;");
    let mut expected = vec!["shared.sjs".to_owned()];
    for number in 100..300 {
        let name = format!("{number}.sjs");
        folder = folder.with(&name, "import { one } from './shared.sjs'; one + missing;");
        expected.push(name);
    }
    let outcome = folder.run("check --format json .");
    let report = outcome.json();
    let found = report["diagnostics"].as_array().unwrap().iter();
    let files =
        found.map(|each| each["file"].as_str().unwrap().trim_start_matches(['.', '/', '\\']));
    assert_eq!(files.collect::<Vec<_>>(), expected);
    assert_eq!(outcome.stderr, "", "progress is only for a terminal");
}

#[test]
fn wildcards_are_expanded_where_no_shell_has_done_it() {
    let folder = Folder::new()
        .with("a[1].js", "1;")
        .with("b.js", "1;")
        .with("._b.js", "\0")
        .with("ada/week1.js", "1;")
        .with("bob/week1.js", "1;")
        .with("cy/week2.js", "1;");
    for (pattern, files) in
        [("*.js", "2 files"), ("?.js", "1 file"), ("a[1]*", "1 file"), ("*/week1.js", "2 files")]
    {
        let outcome = folder.run(&format!("check {pattern}"));
        assert_eq!(outcome.stdout, format!("Checked {files}: no errors.\n"), "{pattern}");
    }
    assert_eq!(folder.run("fmt --check */*.js").stdout.lines().count(), 4);
    let outcome = folder.run("check *.sjs");
    assert_eq!(outcome.stderr, "error: *.sjs cannot be read: there is no such file.\n");
}
