//! Definitions, references, highlights and calls, across files that are not open.

use serde_json::{Value, json};

use super::editor::{Editor, each, span};
use crate::support::Folder;

/// The cursor is on a call of `f`, which `a.sjs` declares and `deep/b.sjs` calls too.
fn at_a_call() -> (Editor, Value) {
    let importer = "import { f } from '../a.sjs';\nfunction g() { f(); }";
    let folder = Folder::new()
        .with("a.sjs", "\u{feff}export function f() {}")
        .with("deep/b.sjs", importer)
        .with("node_modules/c.sjs", importer);
    let mut editor = Editor::capable(folder);
    let at = editor.open_at("main.sjs", "import { f } from './a.sjs';\nf$0();");
    (editor, at)
}

#[test]
fn definition_leaves_the_file_and_declaration_stays() {
    let (mut editor, at) = at_a_call();
    let found = ["definition", "declaration"].map(|method| editor.ask(method, &at));
    assert_eq!(found.map(|it| editor.place(&it)), ["a.sjs 0:16-0:17", "main.sjs 0:9-0:10"]);
}

#[test]
fn references_cover_the_workspace() {
    let (mut editor, mut at) = at_a_call();
    assert_eq!(each(&editor.ask("references", &at), Value::clone).len(), 5);
    at["context"]["includeDeclaration"] = false.into();
    let uses = each(&editor.ask("references", &at), |it| editor.place(it));
    assert_eq!(uses, ["main.sjs 1:0-1:1", "deep/b.sjs 1:15-1:16"]);
}

#[test]
fn highlights_tell_reads_from_writes() {
    let mut editor = Editor::plain();
    let at = editor.open_at("main.sjs", "let n = 0;\nn = n$0;");
    let show = |it: &Value| format!("{} {}", span(&it["range"]), it["kind"]);
    let found = each(&editor.ask("documentHighlight", &at), show);
    assert_eq!(found, ["0:4-0:5 3", "1:0-1:1 3", "1:4-1:5 2"]);
}

#[test]
fn the_call_hierarchy_goes_up_and_down_again() {
    let (mut editor, at) = at_a_call();
    let f = editor.ask("prepareCallHierarchy", &at)[0].take();
    assert_eq!(editor.place(&f), "a.sjs 0:7-0:22");
    let callers = editor.request("callHierarchy/incomingCalls", json!({ "item": f }));
    assert_eq!(each(&callers, |it| it["from"]["name"].clone()), ["main.sjs", "g"]);
    for caller in callers.as_array().unwrap() {
        let calls =
            editor.request("callHierarchy/outgoingCalls", json!({ "item": caller["from"] }));
        assert_eq!(calls, json!([{ "to": f, "fromRanges": caller["fromRanges"] }]));
    }
}
