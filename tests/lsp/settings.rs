//! The ways to choose a chapter, and the lines that a course supplies.

use serde_json::{Value, json};

use super::editor::{Editor, apply, each, range};
use crate::support::Folder;

const NONE: [&str; 0] = [];
const TOO_EARLY: [&str; 1] = ["0:0-0:4 needs-later-chapter"];

fn language(editor: &mut Editor, name: &str, mut wanted: Value) -> Value {
    wanted["textDocument"] = json!({ "uri": editor.uri(name) });
    editor.call("sourcescope/language", wanted)
}

fn chapter(editor: &mut Editor, name: &str) -> Value {
    language(editor, name, json!({}))["result"]["chapter"].take()
}

fn configure(editor: &mut Editor, settings: Value) {
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
}

#[test]
fn settings_take_effect_at_once() {
    let mut editor = Editor::spawn(Folder::new());
    editor.initialize(json!({ "capabilities": {}, "initializationOptions": { "chapter": 1 } }));
    editor.open("main.sjs", "pair;");
    assert_eq!(editor.problems("main.sjs"), TOO_EARLY);
    configure(&mut editor, json!({ "sourcescope": { "chapter": 2 } }));
    assert_eq!(editor.problems("main.sjs"), NONE);
    configure(&mut editor, json!({ "sourcescope": {} }));
    assert_eq!(editor.problems("main.sjs"), TOO_EARLY);
    editor.change("main.sjs", 1, "0:0-0:0", "// chapter=2\n");
    assert_eq!(editor.problems("main.sjs"), NONE);
}

#[test]
fn the_variant_brings_its_library() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "call_cc;");
    assert_eq!(editor.problems("main.sjs").len(), 1);
    configure(&mut editor, json!({ "variant": "explicit-control" }));
    assert_eq!(editor.problems("main.sjs"), NONE);
}

#[test]
fn a_bad_setting_is_ignored_with_a_warning() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "");
    configure(&mut editor, json!({ "chapter": 7 }));
    let shown = editor.wire.take(|it| it["method"] == "window/showMessage");
    let why = "There is no chapter `7`: Source has chapters 1, 2, 3 and 4.";
    assert_eq!(shown["params"]["message"], format!("A setting of sourcescope is ignored. {why}"));
    assert_eq!(chapter(&mut editor, "main.sjs"), 4);
}

#[test]
fn settings_are_pulled_and_a_late_answer_does_not_undo_a_newer_one() {
    let mut editor = Editor::with(json!({ "workspace": { "configuration": true } }));
    editor.open("main.sjs", "");
    let first = editor.wire.take(|it| it["method"] == "workspace/configuration");
    assert_eq!(first["params"]["items"], json!([{ "section": "sourcescope" }]));
    configure(&mut editor, Value::Null);
    editor.answer("workspace/configuration", json!([{ "chapter": 3 }]));
    editor.wire.send(&json!({ "jsonrpc": "2.0", "id": first["id"], "result": [{ "chapter": 1 }] }));
    assert_eq!(chapter(&mut editor, "main.sjs"), 3);
}

#[test]
fn each_folder_has_its_own_settings() {
    let mut editor = Editor::spawn(Folder::new());
    let folders = ["a", "b"].map(|name| json!({ "uri": editor.uri(name), "name": name }));
    let capabilities = json!({ "workspace": { "configuration": true } });
    editor.initialize(json!({ "capabilities": capabilities, "workspaceFolders": folders }));
    editor.answer("workspace/configuration", json!([{ "chapter": 3 }, { "chapter": 1 }, null]));
    for (name, expected) in [("a/main.sjs", 1), ("b/main.sjs", 3)] {
        editor.open(name, "");
        assert_eq!(chapter(&mut editor, name), expected);
    }
}

#[test]
fn a_change_of_settings_has_the_hints_asked_for_again() {
    let mut editor =
        Editor::with(json!({ "workspace": { "inlayHint": { "refreshSupport": true } } }));
    let mut at = editor.open_at("main.sjs", "pair(1, 2);$0");
    at["range"] = range("0:0-1:0");
    configure(&mut editor, json!({ "inlayHints": true, "liveResults": false }));
    editor.answer("workspace/inlayHint/refresh", Value::Null);
    assert_eq!(each(&editor.ask("inlayHint", &at), Value::clone).len(), 2);
}

#[test]
fn an_editor_can_learn_and_change_a_documents_chapter() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "1;");
    let now = json!({ "chapter": 4, "variant": "default", "edits": [] });
    assert_eq!(language(&mut editor, "main.sjs", json!({}))["result"], now);
    let changed = language(&mut editor, "main.sjs", json!({ "chapter": 2 }));
    assert_eq!(apply("1;", &changed["result"]["edits"]), "// chapter=2\n1;");
    assert_eq!(language(&mut editor, "main.sjs", json!({ "chapter": 5 }))["error"]["code"], -32602);
}

#[test]
fn source_academy_assigns_a_chapter_by_request_or_notification() {
    let mut editor = Editor::plain();
    let uri = editor.uri("main.js");
    let info = json!({ &uri: { "chapter": 1 }, "not a URI": 7 });
    assert_eq!(editor.request("source/publishInfo", info), json!({ "success": true }));
    editor.open("main.js", "pair;");
    assert_eq!(editor.problems("main.js"), TOO_EARLY);
    editor.notify("source/publishInfo", json!({ uri: { "chapter": 2 } }));
    assert_eq!(editor.problems("main.js"), NONE);
}

#[test]
fn the_lines_of_a_course_get_no_hints_and_no_edits() {
    let mut editor = Editor::capable(Folder::new());
    let info = json!({ editor.uri("main.js"): { "chapter": 4, "prepend": 1 } });
    editor.request("source/publishInfo", info);
    let supplied = "const a=pair(1, 2); { const unused = 1; }\n";
    let mut at = editor.open_at("main.js", &format!("{supplied}a$0=1;\n"));
    let codes = each(&editor.published("main.js")["diagnostics"], |it| it["code"].clone());
    assert_eq!(codes, ["assignment-to-constant"]);
    assert_eq!(editor.ask("codeAction", &at), json!([]));
    for method in ["prepareRename", "rename"] {
        let why = "This would change the lines that your course supplied.";
        assert_eq!(editor.refusal(method, &at), why);
    }
    let formatted = apply(&format!("{supplied}a=1;\n"), &editor.ask("formatting", &at));
    assert_eq!(formatted, format!("{supplied}a = 1;\n"));
    at["range"] = range("0:0-2:0");
    assert_eq!(editor.ask("inlayHint", &at), json!([]));
}
