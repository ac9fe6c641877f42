//! The server's text is the editor's, in any encoding and under any name.

use serde_json::{Value, json};

use super::editor::{Editor, range, span};
use crate::support::Folder;
use crate::support::wire::frame;

#[test]
fn edits_apply_in_order_and_diagnostics_carry_the_version() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "const a = 1;\nb;");
    assert_eq!(editor.published("main.sjs")["version"], 0);
    let changes = json!([
        { "text": "const b = 1;\nb;" },
        { "range": range("0:0-0:0"), "text": "\n" },
        { "range": range("2:0-2:1"), "text": "lost" },
    ]);
    let document = json!({ "uri": editor.uri("main.sjs"), "version": 7 });
    let params = json!({ "textDocument": document, "contentChanges": changes });
    editor.notify("textDocument/didChange", params);
    let published = editor.published("main.sjs");
    assert_eq!(published["version"], 7);
    let error = published["diagnostics"].as_array().unwrap().last().unwrap();
    assert_eq!(span(&error["range"]), "2:0-2:4");
}

#[test]
fn columns_are_in_the_encoding_that_was_agreed() {
    let cases = [
        (json!([]), Value::Null, 7),
        (json!(["utf-7", "utf-16"]), json!("utf-16"), 7),
        (json!(["utf-8", "utf-16"]), json!("utf-8"), 10),
        (json!(["utf-32"]), json!("utf-32"), 6),
    ];
    for (offered, agreed, column) in cases {
        let mut editor = Editor::spawn(Folder::new());
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let offer = editor.initialize(json!({ "capabilities": capabilities }));
        assert_eq!(offer["positionEncoding"], agreed);
        editor.open("main.sjs", "'é😀'; 1;");
        editor.published("main.sjs");
        let one = format!("0:{column}-0:{}", column + 1);
        editor.change("main.sjs", 1, &one, "x");
        assert_eq!(editor.problems("main.sjs"), [format!("{one} unbound-name")]);
    }
}

#[test]
fn lines_end_where_the_protocol_says_and_nowhere_else() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "1;\r\n2;\r3;\n/*\u{b}\u{c}\u{85}\u{2028}\u{2029}*/\n4;");
    editor.published("main.sjs");
    editor.change("main.sjs", 1, "4:0-4:1", "x");
    assert_eq!(editor.problems("main.sjs"), ["4:0-4:1 unbound-name"]);
}

#[test]
fn a_position_past_the_end_is_clamped() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "1;\r\n2;");
    editor.published("main.sjs");
    editor.change("main.sjs", 1, "0:99-0:100", "x;");
    assert_eq!(editor.problems("main.sjs"), ["0:2-0:3 unbound-name"]);
    editor.change("main.sjs", 2, "9:0-9007199254740991:9007199254740991", "y;");
    assert_eq!(editor.problems("main.sjs"), ["0:2-0:3 unbound-name", "1:2-1:3 unbound-name"]);
}

#[test]
fn a_document_is_known_by_the_clients_own_spelling() {
    for name in ["week [1]/é.sjs", "a%20b.sjs", "untitled:Untitled-1"] {
        let mut editor = Editor::plain();
        let uri = editor.uri(name);
        let at = editor.open_at(name, "const a = 1; a$0; lost;");
        assert_eq!(editor.problems(name), ["0:16-0:20 unbound-name"]);
        assert_eq!(editor.ask("definition", &at)["uri"], uri);
        assert_eq!(editor.ask("rename", &at)["changes"][&uri].as_array().unwrap().len(), 2);
    }
}

#[test]
fn one_file_under_two_uris_has_two_texts() {
    let mut editor = Editor::plain();
    for (name, text) in [("%61.sjs", "const a = 1; a$0;"), ("a.sjs", "\nconst a = 1; a$0;")] {
        let at = editor.open_at(name, text);
        let line = &at["position"]["line"];
        let found = editor.ask("definition", &at);
        assert_eq!(editor.place(&found), format!("{name} {line}:6-{line}:7"));
    }
}

#[test]
fn a_request_sees_the_edits_before_it_and_none_after_it() {
    let mut editor = Editor::plain();
    let at = editor.open_at("main.sjs", "const $0a = 1;");
    let messages = [
        editor.change_of("main.sjs", 1, range("0:10-0:11"), "2"),
        json!({ "jsonrpc": "2.0", "id": "between", "method": "textDocument/hover", "params": at }),
        editor.change_of("main.sjs", 2, range("0:10-0:11"), "3"),
    ];
    editor.wire.send_bytes(&messages.map(|it| frame(it.to_string())).concat());
    let hover = editor.response("between")["result"]["contents"]["value"].take();
    assert!(hover.as_str().unwrap().starts_with("const a = 2\n"), "{hover}");
}

#[test]
fn a_burst_of_edits_is_published_once() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "x;");
    editor.published("main.sjs");
    // Few enough bytes for a pipe to deliver in one piece.
    let edit = |version| editor.change_of("main.sjs", version, range("0:0-0:0"), "x");
    let burst: Vec<u8> = (1..=10).flat_map(|version| frame(edit(version).to_string())).collect();
    editor.wire.send_bytes(&burst);
    assert_eq!(editor.published("main.sjs")["version"], 10);
    editor.request("shutdown", Value::Null);
    assert_eq!(editor.wire.unread, [] as [Value; 0]);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_stays_flat_over_many_edits() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "name_00000;");
    let mut resident_after = |versions: std::ops::Range<usize>| {
        for version in versions {
            editor.published("main.sjs");
            editor.change("main.sjs", version, "0:5-0:10", &format!("{version:05}"));
        }
        editor.wire.resident()
    };
    let early = resident_after(1..200);
    let late = resident_after(200..3_000);
    assert!(late < early + 512, "{early} KiB became {late} KiB");
}
