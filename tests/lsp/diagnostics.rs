//! What is published, and when.

use std::fs;

use serde_json::json;

use super::editor::{Editor, each};
use crate::support::Folder;

const NONE: [&str; 0] = [];
const TWICE: &str = "const a = 1;\nconst a = 2;\na;";
const IMPORTER: &str = "import { a } from './a.sjs'; a;";

#[test]
fn a_second_declaration_points_back_to_the_first() {
    let mut editor = Editor::capable(Folder::new());
    editor.open("main.sjs", TWICE);
    let found = editor.published("main.sjs")["diagnostics"][0].take();
    assert_eq!(
        [&found["code"], &found["severity"], &found["source"]],
        [&json!("multiple-declarations"), &json!(1), &json!("sourcescope")]
    );
    let related = each(&found["relatedInformation"], |it| editor.place(&it["location"]));
    assert_eq!(related, ["main.sjs 0:6-0:7"]);
}

#[test]
fn a_client_without_related_information_gets_it_in_the_message() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", TWICE);
    let found = editor.published("main.sjs")["diagnostics"][0].take();
    assert_eq!(found.get("relatedInformation"), None);
    assert!(found["message"].as_str().unwrap().contains("\nLine 1: "), "{found}");
}

#[test]
fn a_call_that_comes_too_early_has_its_chain_of_calls() {
    let mut editor = Editor::capable(Folder::new());
    editor.open("main.sjs", "const f = () => g();\nconst g = () => a;\nf();\nconst a = 1;");
    let found = editor.published("main.sjs")["diagnostics"][0].take();
    assert_eq!(found["code"], "use-before-declaration");
    let related =
        each(&found["relatedInformation"], |it| it["location"]["range"]["start"]["line"].clone());
    assert_eq!(related, [0, 1, 3]);
}

#[test]
fn a_hint_is_faded_for_a_client_that_takes_the_tag() {
    for (mut editor, tags) in
        [(Editor::capable(Folder::new()), json!([1])), (Editor::plain(), json!(null))]
    {
        editor.open("main.sjs", "{ const unused = head(1, 2); }");
        let show = |it: &serde_json::Value| json!([it["code"], it["severity"], it["tags"]]);
        assert_eq!(
            each(&editor.published("main.sjs")["diagnostics"], show),
            [json!(["unused-name", 4, tags]), json!(["argument-count", 2, null])]
        );
    }
}

#[test]
fn closing_a_document_clears_its_diagnostics() {
    let mut editor = Editor::capable(Folder::with_main(TWICE));
    editor.open("main.sjs", TWICE);
    assert_eq!(editor.problems("main.sjs"), ["1:6-1:7 multiple-declarations"]);
    editor.close("main.sjs");
    assert_eq!(editor.published("main.sjs")["diagnostics"], json!([]));
}

#[test]
fn an_unsaved_buffer_wins_over_the_disk_for_as_long_as_it_is_open() {
    let mut editor = Editor::capable(Folder::new().with("a.sjs", "export const a = 1;"));
    editor.open("main.sjs", IMPORTER);
    assert_eq!(editor.problems("main.sjs"), NONE);
    editor.open("a.sjs", "export const b = 1;");
    assert_eq!(editor.problems("main.sjs"), ["0:9-0:10 import"]);
    editor.change("a.sjs", 1, "0:13-0:14", "a");
    assert_eq!(editor.problems("main.sjs"), NONE);
    editor.change("a.sjs", 2, "0:13-0:14", "c");
    assert_eq!(editor.problems("main.sjs"), ["0:9-0:10 import"]);
    editor.close("a.sjs");
    assert_eq!(editor.problems("main.sjs"), NONE);
}

#[test]
fn an_edit_leaves_unrelated_documents_alone() {
    let mut editor = Editor::plain();
    for name in ["main.sjs", "other.sjs"] {
        editor.open(name, "1;");
        editor.published(name);
    }
    editor.change("main.sjs", 1, "0:0-0:1", "2");
    editor.request("shutdown", json!(null));
    assert_eq!(each(&json!(editor.wire.unread), |it| it["params"]["version"].clone()), [1]);
}

#[test]
fn a_file_that_appears_on_disk_is_noticed() {
    let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
    let mut editor = Editor::with(json!({ "workspace": watching }));
    let registered = editor.answer("client/registerCapability", json!(null));
    assert_eq!(registered["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    editor.open("main.sjs", IMPORTER);
    assert_eq!(editor.problems("main.sjs"), ["0:18-0:27 import"]);
    fs::write(editor.folder.path("a.sjs"), "export const a = 1;").unwrap();
    let changes = json!([{ "uri": editor.uri("a.sjs"), "type": 1 }]);
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    assert_eq!(editor.problems("main.sjs"), NONE);
}

#[test]
fn an_import_points_to_the_error_in_a_file_that_is_not_open() {
    let mut editor = Editor::capable(Folder::new().with("a.sjs", "export const a = lost;"));
    editor.open("untitled:Untitled-1", IMPORTER);
    let found = editor.published("untitled:Untitled-1")["diagnostics"][0].take();
    assert_eq!(editor.place(&found["relatedInformation"][0]["location"]), "a.sjs 0:17-0:21");
}

#[test]
fn a_text_past_a_limit_gets_one_error_and_the_server_goes_on() {
    let mut editor = Editor::plain();
    for text in ["(".repeat(100_000), " ".repeat(syntax::MAX_FILE_BYTES + 1)] {
        editor.open("main.sjs", &text);
        let codes = each(&editor.published("main.sjs")["diagnostics"], |it| it["code"].clone());
        assert_eq!(codes, ["limit"]);
    }
    editor.assert_serves();
}
