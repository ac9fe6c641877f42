//! Files that were not saved as Unicode.

use std::fs;

use serde_json::json;

use crate::support::Folder;

const WARNING: &str =
    "warning[encoding]: This file is not saved as UTF-8, so it is read as windows-1252.";

#[test]
fn windows_1252_runs_as_utf_8_does_and_the_run_says_how_it_was_read() {
    let old = Folder::with_main(b"display(\"caf\xe9 \x805\");\n\"don\x92t\";\n");
    let clean = Folder::with_main("display(\"café €5\");\n\"don’t\";\n");
    for command in ["run main.sjs", "run --format json main.sjs", "reduce main.sjs"] {
        let outcome = old.run(command);
        assert_eq!((outcome.status, &outcome.stdout), (0, &clean.run(command).stdout));
        assert_eq!(outcome.stderr.matches(WARNING).count(), 1, "{outcome:?}");
    }
}

#[test]
fn a_run_warns_of_an_imported_file_too() {
    let folder = Folder::with_main("import { word } from './words'; word;")
        .with("words.sjs", b"export const word = 'caf\xe9';");
    let outcome = folder.run("run main.sjs");
    assert_eq!(outcome.stdout, "\"café\"\n");
    assert!(outcome.stderr.contains(WARNING) && outcome.stderr.contains("words.sjs:1:25"));
}

#[test]
fn the_warning_is_at_the_first_byte_that_is_not_utf_8_and_fmt_keeps_every_byte() {
    let folder = Folder::with_main(b"display(\"na\xc3\xafve\");\n1+1; // caf\xe9\n");
    let found = folder.run("check --format json main.sjs").json()["diagnostics"][0].take();
    assert_eq!(
        [&found["code"], &found["line"], &found["column"]],
        [&json!("encoding"), &json!(2), &json!(12)]
    );
    assert_eq!(folder.run("fmt main.sjs").status, 0);
    assert_eq!(
        fs::read(folder.path("main.sjs")).unwrap(),
        b"display(\"na\xc3\xafve\");\n1 + 1; // caf\xe9\n"
    );
}

#[test]
fn fmt_leaves_a_file_that_it_cannot_write_back() {
    let bytes = b"\xef\xbb\xbf1+1; // caf\xe9\n";
    let folder = Folder::with_main(bytes);
    let outcome = folder.run("fmt main.sjs");
    assert_eq!(outcome.status, 1);
    assert!(outcome.stderr.contains("could not be written back exactly"), "{outcome:?}");
    assert_eq!(fs::read(folder.path("main.sjs")).unwrap(), bytes);
    assert!(folder.run("run main.sjs").stderr.contains("some of its bytes mean nothing"));
}

#[test]
fn utf_16_without_a_mark_is_refused_by_name() {
    let outcome = Folder::with_main(b"1\0;\0").run("run main.sjs");
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.contains("UTF-16 without a byte-order mark"), "{outcome:?}");
}
