//! The requests that look through all the files run apart from the others.

use std::fs;

use serde_json::{Value, json};

use super::editor::{Editor, each};
use crate::support::Folder;

fn course() -> Folder {
    Folder::new()
        .with("sourcescope.toml", "prelude = 'given.js'")
        .with("given.js", "const f = 1;")
        .with("b.js", "f;")
}

fn request(id: &str, method: &str, params: &Value) -> Value {
    json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params })
}

fn sorted_places(editor: &Editor, locations: &Value) -> Vec<String> {
    let mut places = each(locations, |location| editor.place(location));
    places.sort();
    places
}

#[test]
fn a_second_search_sees_the_changes_on_disk_that_nobody_reported() {
    let mut editor = Editor::capable(course().with("gone.js", "f;"));
    let at = editor.open_at("a.js", "$0f;");
    assert_eq!(editor.ask("references", &at).as_array().unwrap().len(), 4);
    fs::write(editor.folder.path("b.js"), " f").unwrap();
    fs::rename(editor.folder.path("gone.js"), editor.folder.path("new.js")).unwrap();
    let found = editor.ask("references", &at);
    assert_eq!(
        sorted_places(&editor, &found),
        ["a.js 0:0-0:1", "b.js 0:1-0:2", "given.js 0:6-0:7", "new.js 0:0-0:1"]
    );
}

#[test]
fn a_search_is_of_the_text_as_it_was_when_asked_and_is_answered_before_shutdown() {
    let mut editor = Editor::capable(course());
    let at = editor.open_at("a.js", "$0f;");
    editor.wire.send(&request("first", "textDocument/references", &at));
    editor.wire.send(&request("second", "textDocument/references", &at));
    editor.change("a.js", 1, "0:0-0:0", "f; f; ");
    editor.wire.send(&request("last", "shutdown", &Value::Null));
    for id in ["first", "second"] {
        let response = editor.wire.take(|it| it.get("method").is_none());
        assert_eq!(response["id"], id);
        assert_eq!(
            sorted_places(&editor, &response["result"]),
            ["a.js 0:0-0:1", "b.js 0:0-0:1", "given.js 0:6-0:7"]
        );
    }
}

/// To read a pipe is to wait for its writer, which holds the search for as long as the test likes.
#[cfg(unix)]
#[test]
fn a_hover_and_a_cancellation_do_not_wait_for_a_search() {
    let folder = course().with("sub/c.js", "f;");
    let pipe = folder.path("sub/.ignore");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let mut editor = Editor::capable(folder);
    let at = editor.open_at("a.js", "$0f;");
    editor.wire.send(&request("held", "textDocument/references", &at));
    let writer = fs::File::options().write(true).open(&pipe).unwrap();

    assert!(editor.ask("hover", &at).to_string().contains("const f"));
    editor.assert_serves();
    editor.notify("$/cancelRequest", json!({ "id": "held" }));
    assert_eq!(editor.response("held")["error"]["code"], -32800);

    fs::remove_file(pipe).unwrap();
    drop(writer);
    assert_eq!(editor.ask("references", &at).as_array().unwrap().len(), 4);
}
