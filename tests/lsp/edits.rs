//! Rename, quick fixes and formatting.

use serde_json::{Value, json};

use super::editor::{Editor, apply, each, range};
use crate::support::Folder;

#[test]
fn a_rename_reaches_other_files_and_names_the_version_of_each() {
    let library = "export const a = 1;";
    let main = "import { a } from './a'; '😀'; a;";
    let mut editor = Editor::capable(Folder::new().with("a.sjs", library));
    let at = editor.open_at("main.sjs", &main.replace("a;", "a$0;"));
    assert_eq!(editor.ask("prepareRename", &at), range("0:31-0:32"));
    let changes = editor.ask("rename", &at)["documentChanges"].take();
    let documents = [
        json!({ "uri": editor.uri("a.sjs"), "version": null }),
        json!({ "uri": editor.uri("main.sjs"), "version": 0 }),
    ];
    assert_eq!(each(&changes, |it| it["textDocument"].clone()), documents);
    assert_eq!(apply(library, &changes[0]["edits"]), "export const renamed = 1;");
    assert_eq!(apply(main, &changes[1]["edits"]), "import { renamed } from './a'; '😀'; renamed;");
}

#[test]
fn a_refused_rename_gives_its_reason() {
    let mut editor = Editor::plain();
    let at = editor.open_at("main.sjs", "const a$0 = 1;\nconst renamed = 2;");
    assert_eq!(editor.refusal("rename", &at), "`renamed` is already declared on line 2.");
    let at = editor.open_at("main.sjs", "head$0;");
    let why = "`head` belongs to the library, so it cannot be renamed.";
    assert_eq!(editor.refusal("prepareRename", &at), why);
}

#[test]
fn each_quick_fix_mends_its_mistake() {
    let cases = [
        ("display(1)$0\ndisplay(2);", "display(1);\ndisplay(2);"),
        ("1 =$0= 2;", "1 === 2;"),
        ("v$0ar a = 1; a;", "let a = 1; a;"),
        ("let a = 1; a+$0+;", "let a = 1; a = a + 1;"),
        ("let a = 1; a *$0= 2 + 3;", "let a = 1; a = a * (2 + 3);"),
        ("display(“h$0i”);", "display(\"hi\");"),
        ("dis$0pley(1);", "display(1);"),
        ("const a = 1; a$0 = 2;", "let a = 1; a = 2;"),
        ("let a = 1; let a$0 = 2; a;", "let a = 1; a = 2; a;"),
        ("a$0;\nconst a = 1;\n", "const a = 1;\na;\n"),
        ("// chapter=1\npair$0(1, 2);", "// chapter=2\npair(1, 2);"),
        ("// chapter=1\n$0if (true) { 1; }", "// chapter=1\nif (true) { 1; } else {}"),
    ];
    let mut editor = Editor::capable(Folder::new());
    for (before, after) in cases {
        let at = editor.open_at("main.sjs", before);
        let fixed = |it: &Value| {
            apply(&before.replace("$0", ""), &it["edit"]["documentChanges"][0]["edits"])
        };
        let results = each(&editor.ask("codeAction", &at), fixed);
        assert!(results.iter().any(|it| it == after), "{before:?} became {results:?}");
    }
}

#[test]
fn a_quick_fix_names_its_diagnostic_and_comes_only_if_its_kind_is_wanted() {
    let mut editor = Editor::capable(Folder::new());
    let mut at = editor.open_at("main.sjs", "1$0");
    let action = editor.ask("codeAction", &at)[0].take();
    assert_eq!([&action["kind"], &action["isPreferred"]], [&json!("quickfix"), &json!(true)]);
    assert_eq!(action["diagnostics"], editor.published("main.sjs")["diagnostics"]);
    at["context"]["only"] = json!(["refactor"]);
    assert_eq!(editor.ask("codeAction", &at), json!([]));
}

#[test]
fn a_client_without_literals_gets_a_command_that_works_until_the_text_changes() {
    let mut editor = Editor::with(json!({ "workspace": { "applyEdit": true } }));
    let at = editor.open_at("main.sjs", "1$0");
    let command = editor.ask("codeAction", &at)[0].take();
    let method = "workspace/executeCommand";
    editor
        .wire
        .send(&json!({ "jsonrpc": "2.0", "id": "fix", "method": method, "params": command }));
    let asked = editor.answer("workspace/applyEdit", json!({ "applied": true }));
    assert_eq!(apply("1", &asked["edit"]["changes"][editor.uri("main.sjs")]), "1;");
    assert_eq!(editor.response("fix").get("result"), Some(&Value::Null));
    editor.change("main.sjs", 1, "0:1-0:1", ";");
    let why = "The text has changed since this fix was offered.";
    assert_eq!(editor.call(method, command)["error"]["message"], why);
}

#[test]
fn formatting_follows_the_style_guide_whatever_the_tab_size() {
    let mut editor = Editor::plain();
    let cases = [
        ("function f(é){\r\nreturn é+1;\r\n}", "function f(é) {\r\n    return é + 1;\r\n}\r\n"),
        ("1+ ;", "1+ ;"),
    ];
    for (before, after) in cases {
        let at = editor.open_at("main.sjs", &format!("{before}$0"));
        assert_eq!(apply(before, &editor.ask("formatting", &at)), after);
    }
}

#[test]
fn a_selection_is_formatted_by_itself() {
    let mut editor = Editor::plain();
    let text = "1+1;\n'😀'+2;\n3+3;\n";
    let mut at = editor.open_at("main.sjs", &format!("{text}$0"));
    at["range"] = range("1:0-2:0");
    assert_eq!(apply(text, &editor.ask("rangeFormatting", &at)), "1+1;\n'😀' + 2;\n3+3;\n");
}
