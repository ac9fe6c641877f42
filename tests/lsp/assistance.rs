//! Completion, hover, signatures, hints and inline values.

use serde_json::{Value, json};

use super::editor::{Editor, apply, each, range, span};
use crate::support::Folder;

fn item<'a>(completions: &'a Value, label: &str) -> Option<&'a Value> {
    completions["items"].as_array().unwrap().iter().find(|item| item["label"] == label)
}

#[test]
fn completion_is_as_rich_as_the_client_takes() {
    let text = "// The *best*.\nconst n = 1;\n$0";
    let snippet = "const name = value;";
    let mut editor = Editor::capable(Folder::new());
    let at = editor.open_at("main.sjs", text);
    let found = editor.ask("completion", &at);
    let documentation = json!({ "kind": "markdown", "value": "The \\*best\\*." });
    let n = json!({
        "label": "n", "kind": 21, "detail": "const n = 1", "sortText": "0000",
        "documentation": documentation,
    });
    assert_eq!(found["items"][0], n);
    assert_eq!(item(&found, snippet).unwrap()["insertTextFormat"], 2);

    let mut editor = Editor::plain();
    let at = editor.open_at("main.sjs", text);
    let found = editor.ask("completion", &at);
    assert_eq!(found["items"][0]["kind"], 6);
    assert_eq!(found["items"][0]["documentation"], "The *best*.");
    assert_eq!(item(&found, snippet), None);
}

#[test]
fn completion_adds_the_import_of_an_academy_name() {
    let mut editor = Editor::plain();
    let at = editor.open_at("main.sjs", "hea$0");
    let found = editor.ask("completion", &at);
    let edits = &item(&found, "heart").unwrap()["additionalTextEdits"];
    assert_eq!(apply("hea", edits), "import { heart } from \"rune\";\nhea");
}

#[test]
fn a_slash_opens_a_list_in_a_path_but_not_in_a_division() {
    let mut editor = Editor::capable(Folder::new().with("a.sjs", "").with("lib/b.sjs", ""));
    let mut after_slash = |text| {
        let mut at = editor.open_at("main.sjs", text);
        at["context"] = json!({ "triggerKind": 2, "triggerCharacter": "/" });
        each(&editor.ask("completion", &at)["items"], |it| it["textEdit"]["newText"].clone())
    };
    assert_eq!(after_slash("import { a } from './$0';"), ["a.sjs", "lib"]);
    assert_eq!(after_slash("1 /$0"), [""; 0]);
}

#[test]
fn a_hover_keeps_the_users_comment_as_text() {
    let text = "// See [me](x).\nconst n = 1;\nn$0;";
    let frame = "A constant in the Program frame.";
    let cases = [
        (Editor::plain(), "plaintext", "const n = 1\n\nSee [me](x).", "1"),
        (
            Editor::capable(Folder::new()),
            "markdown",
            "```source\nconst n = 1\n```\n\nSee \\[me\\](x).",
            "```source\n1\n```",
        ),
    ];
    for (mut editor, kind, start, value) in cases {
        let at = editor.open_at("main.sjs", text);
        let whole = format!("{start}\n\n{frame}\n\n`n` was:\n\n{value}");
        let contents = json!({ "kind": kind, "value": whole });
        assert_eq!(
            editor.ask("hover", &at),
            json!({ "contents": contents, "range": range("2:0-2:1") })
        );
    }
}

#[test]
fn signature_help_marks_the_parameter_at_the_cursor() {
    let cases = [(Editor::plain(), json!("b")), (Editor::capable(Folder::new()), json!([5, 6]))];
    for (mut editor, label) in cases {
        let at = editor.open_at("main.sjs", "function é(a, b) {}\né(1, $0");
        let help = editor.ask("signatureHelp", &at);
        assert_eq!(help["signatures"][0]["label"], "é(a, b)");
        assert_eq!(help["signatures"][0]["parameters"][1]["label"], label);
        assert_eq!(help["activeParameter"], 1);
    }
}

#[test]
fn inlay_hints_come_only_if_they_are_set() {
    let cases = [(Editor::plain(), vec![]), (Editor::capable(Folder::new()), vec!["2 a:", "5 b:"])];
    for (mut editor, expected) in cases {
        let mut at = editor.open_at("main.sjs", "function f(a, b) {}\nf(1, 2);$0");
        at["range"] = range("0:0-2:0");
        let show = |it: &Value| {
            format!("{} {}", it["position"]["character"], it["label"].as_str().unwrap())
        };
        assert_eq!(each(&editor.ask("inlayHint", &at), show), expected);
    }
}

#[test]
fn inline_values_are_lookups_up_to_the_stop() {
    let mut editor = Editor::plain();
    let mut at = editor.open_at("main.sjs", "function f(a) {\n$0const b = a;\nreturn b;\n}");
    at["range"] = range("0:0-4:0");
    let show = |it: &Value| format!("{} {}", span(&it["range"]), it["variableName"]);
    assert_eq!(
        each(&editor.ask("inlineValue", &at), show),
        ["0:11-0:12 \"a\"", "1:6-1:7 \"b\"", "1:10-1:11 \"a\""]
    );
}
