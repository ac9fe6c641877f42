//! Symbols, folds, selections and colours.

use serde_json::{Value, json};

use super::editor::{Editor, each, range, span};
use crate::support::Folder;

const NESTED: &str = "function f(a) {\n    const b = $0a;\n    return head(b);\n}";

#[test]
fn the_outline_is_nested_for_a_client_that_takes_that() {
    let mut editor = Editor::capable(Folder::new());
    let at = editor.open_at("main.sjs", NESTED);
    let b = json!({
        "name": "b", "kind": 14, "range": range("1:4-1:16"), "selectionRange": range("1:10-1:11"),
    });
    assert_eq!(editor.ask("documentSymbol", &at)[0]["children"], json!([b]));

    let mut editor = Editor::plain();
    let at = editor.open_at("main.sjs", NESTED);
    let symbols = editor.ask("documentSymbol", &at);
    assert_eq!(symbols[1]["containerName"], "f");
    assert_eq!(editor.place(&symbols[1]["location"]), "main.sjs 1:4-1:16");
}

#[test]
fn workspace_symbols_follow_the_folders_and_the_buffers() {
    let folder = Folder::new().with("a.sjs", "const saved = 1;").with("b/b.sjs", "const sad = 1;");
    let mut editor = Editor::capable(folder);
    editor.open("a.sjs", "const unsaved = 1;");
    let search = |editor: &mut Editor| {
        each(&editor.request("workspace/symbol", json!({ "query": "sa" })), |it| it["name"].clone())
    };
    assert_eq!(search(&mut editor), ["sad", "unsaved"]);
    let event = json!({ "added": [], "removed": [{ "uri": editor.uri(""), "name": "" }] });
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    assert_eq!(search(&mut editor), ["unsaved"]);
}

#[test]
fn folds_keep_to_the_clients_limit() {
    let mut editor =
        Editor::with(json!({ "textDocument": { "foldingRange": { "rangeLimit": 2 } } }));
    let at = editor.open_at("main.sjs", "// a\n// b\n{\n1;\n}\n{\n2;\n}$0");
    let expected = json!([{ "startLine": 0, "endLine": 1, "kind": "comment" }, { "startLine": 2, "endLine": 3 }]);
    assert_eq!(editor.ask("foldingRange", &at), expected);
}

#[test]
fn a_selection_grows_to_the_whole_text() {
    let mut editor = Editor::plain();
    let at = editor.open_at("main.sjs", NESTED);
    let innermost = editor.ask("selectionRange", &at)[0].take();
    let chain = std::iter::successors(Some(&innermost), |it| it.get("parent"));
    let spans: Vec<String> = chain.map(|it| span(&it["range"])).collect();
    assert_eq!(spans, ["1:14-1:15", "1:4-1:16", "0:14-3:1", "0:0-3:1"]);
}

#[test]
fn deep_nesting_gives_answers_that_a_json_reader_takes() {
    let mut editor = Editor::capable(Folder::new());
    let text = format!("{}$0{}", "function f() {".repeat(1_500), "}".repeat(1_500));
    let at = editor.open_at("main.sjs", &text);
    assert_eq!(editor.ask("documentSymbol", &at).to_string().matches("\"name\"").count(), 1_500);
    assert!(editor.ask("selectionRange", &at)[0]["parent"].is_object());
}

#[test]
fn semantic_tokens_follow_their_legend() {
    let mut editor = Editor::spawn(Folder::new());
    let offer = editor.initialize(json!({ "capabilities": {} }));
    let legend = &offer["semanticTokensProvider"]["legend"];
    let show = |tokens: Value| {
        let numbers = each(&tokens["data"], |it| it.as_u64().unwrap() as usize);
        let token = |it: &[usize]| {
            let bits = (0..8).filter(|bit| it[4] >> bit & 1 == 1);
            let modifiers = bits.map(|bit| &legend["tokenModifiers"][bit]);
            let words = [&legend["tokenTypes"][it[3]]].into_iter().chain(modifiers);
            let words: Vec<&str> = words.map(|it| it.as_str().unwrap()).collect();
            format!("{:?} {}", &it[..3], words.join("."))
        };
        numbers.chunks(5).map(token).collect::<Vec<_>>()
    };
    let mut at = editor.open_at("main.sjs", "const c = p => p;\n  let v = head; v = c;$0");
    let expected = [
        "[0, 6, 1] function.declaration",
        "[0, 4, 1] parameter.declaration",
        "[0, 5, 1] parameter",
        "[1, 6, 1] variable.declaration",
        "[0, 4, 4] function.defaultLibrary",
        "[0, 6, 1] variable.modification",
        "[0, 4, 1] function",
    ];
    assert_eq!(show(editor.ask("semanticTokens/full", &at)), expected);
    editor.change("main.sjs", 1, "0:0-0:0", "1;\nmath_PI;\n");
    at["range"] = range("1:0-2:0");
    let constant = "[1, 0, 7] variable.readonly.defaultLibrary";
    assert_eq!(show(editor.ask("semanticTokens/range", &at)), [constant]);
}
