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
