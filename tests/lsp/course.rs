//! A course's folder in an editor.

use std::fs;

use serde_json::{Value, json};

use super::editor::{Editor, apply, each};
use crate::support::Folder;

const SETTINGS: &str = "sourcescope.toml";

fn course() -> Folder {
    Folder::new()
        .with(SETTINGS, "prelude = \"given.js\"\n")
        .with("given.js", "// Doubles.\nconst twice = n => 2 * n;\n")
        .with("week1/other.js", "twice(1);\n")
}

fn titles(actions: &Value) -> Vec<String> {
    each(actions, |action| action["title"].as_str().unwrap().to_owned())
}

/// The names of the files that a workspace edit changes, each with its first new text.
fn changes(editor: &Editor, edit: &Value) -> Vec<String> {
    let mut changes = each(&edit["documentChanges"], |change| {
        let uri = change["textDocument"]["uri"].as_str().unwrap();
        let text = change["edits"][0]["newText"].as_str().unwrap();
        format!("{} {text}", uri.strip_prefix(&editor.uri("")).unwrap())
    });
    changes.sort();
    changes
}

#[test]
fn a_change_to_the_settings_or_the_prelude_checks_the_answers_again() {
    let mut editor = Editor::capable(course());
    editor.open("a.js", "twice(1); heart;");
    assert_eq!(editor.problems("a.js"), ["0:10-0:15 unbound-name"]);

    editor.open(SETTINGS, "prelude = \"given.js\"\nmodules = [\"rune\"]\n");
    assert_eq!(editor.problems("a.js"), [""; 0]);
    assert_eq!(editor.problems(SETTINGS), [""; 0]);

    editor.open("given.js", "const thrice = n => 3 * n;");
    assert_eq!(editor.problems("a.js"), ["0:0-0:5 unbound-name"]);
}

#[test]
fn settings_that_appear_on_disk_take_effect() {
    let mut editor = Editor::capable(Folder::new());
    editor.open("week/a.js", "heart;");
    assert_eq!(editor.problems("week/a.js"), ["0:0-0:5 unbound-name"]);
    fs::write(editor.folder.path(SETTINGS), "modules = 'rune'").unwrap();
    let created = json!({ "changes": [{ "uri": editor.uri(SETTINGS), "type": 1 }] });
    editor.notify("workspace/didChangeWatchedFiles", created);
    assert_eq!(editor.problems("week/a.js"), [""; 0]);
}

#[test]
fn a_mistake_in_the_settings_shows_there_for_as_long_as_it_matters() {
    let mut editor = Editor::capable(course().with(SETTINGS, "\nmodules = [\"runes\"]"));
    editor.open("a.js", "heart;");
    assert_eq!(editor.problems("a.js"), ["0:0-0:6 settings"]);
    assert_eq!(editor.problems(SETTINGS), ["1:11-1:18 settings"]);
    editor.close("a.js");
    assert_eq!(editor.problems(SETTINGS), [""; 0]);

    let at = editor.open_at(SETTINGS, "modules = [\"ru$0nes\"]");
    assert_eq!(titles(&editor.ask("codeAction", &at)), ["Change to `rune`"]);
    assert_eq!(editor.ask("hover", &at), Value::Null);
    assert_eq!(editor.ask("formatting", &at), Value::Null);
}

#[test]
fn a_name_of_a_module_can_be_imported_or_added_to_the_settings() {
    let mut editor = Editor::capable(course());
    let at = editor.open_at("a.js", "show(hea$0rt);");
    let actions = editor.ask("codeAction", &at);
    let expected =
        ["Import `heart` and `show` from `rune`", "Add `rune` to the modules in sourcescope.toml"];
    assert_eq!(titles(&actions), expected);
    let change = &actions[1]["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"]["uri"], editor.uri(SETTINGS));
    let text = fs::read_to_string(editor.folder.path(SETTINGS)).unwrap();
    assert_eq!(apply(&text, &change["edits"]), "prelude = \"given.js\"\nmodules = [\"rune\"]\n");
}

#[test]
fn a_fix_creates_the_settings_and_has_them_saved_if_the_client_can() {
    let text = "// Q1\nconst a = 1;\n// Q2\nconst $0a = 2;";
    let mut editor = Editor::spawn(Folder::new().with("week/a.js", text));
    editor.initialize(json!({ "capabilities": {
        "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } },
        "workspace": { "workspaceEdit": { "documentChanges": true, "resourceOperations": ["create"] } },
        "experimental": { "commands": ["sourcescope.saveSettings"] },
    } }));
    let at = editor.open_at("week/a.js", text);
    let action = editor.ask("codeAction", &at)[0].take();
    let uri = editor.uri("week/sourcescope.toml");
    let steps = &action["edit"]["documentChanges"];
    assert_eq!((&steps[0]["kind"], &steps[0]["uri"]), (&json!("create"), &json!(uri)));
    assert_eq!(apply("", &steps[1]["edits"]), "parts = true\n");
    assert_eq!(action["command"]["arguments"], json!([uri]));
}

#[test]
fn the_prelude_is_reached_by_definition_references_and_rename() {
    let mut editor = Editor::capable(course());
    let at = editor.open_at("week2/a.js", "tw$0ice(2);");
    let definition = editor.ask("definition", &at);
    assert_eq!(editor.place(&definition), "given.js 1:6-1:11");
    let references = editor.ask("references", &at);
    let mut places = each(&references, |location| editor.place(location));
    places.sort();
    assert_eq!(places, ["given.js 1:6-1:11", "week1/other.js 0:0-0:5", "week2/a.js 0:0-0:5"]);
    let edit = editor.ask("rename", &at);
    assert_eq!(
        changes(&editor, &edit),
        ["given.js renamed", "week1/other.js renamed", "week2/a.js renamed"]
    );
}

#[test]
fn nothing_edits_a_prepend() {
    let prepend = "// PREPEND\nconst  rate=1;\n// END PREPEND -- DO NOT EDIT PREPEND\n";
    let mut editor = Editor::capable(Folder::new());
    let at = editor.open_at("a.js", &format!("{prepend}ra$0te+1;\n"));
    for method in ["prepareRename", "rename"] {
        assert_eq!(
            editor.refusal(method, &at),
            "This would change the lines that your course supplied."
        );
    }
    let edits = editor.ask("formatting", &at);
    assert_eq!(apply(&format!("{prepend}rate+1;\n"), &edits), format!("{prepend}rate + 1;\n"));
}

#[test]
fn closed_js_importers_follow_a_renamed_export_and_a_renamed_file() {
    let folder = Folder::new()
        .with("lib.sjs", "export const f = 1;")
        .with("week/user.js", "import { f } from '../lib.sjs'; f;")
        .with("unrelated.js", "import { f } from 'react'; f;");
    let mut editor = Editor::capable(folder);
    let at = editor.open_at("lib.sjs", "export const f$0 = 1;");
    let edit = editor.ask("rename", &at);
    assert_eq!(changes(&editor, &edit), ["lib.sjs renamed", "week/user.js renamed"]);

    let files = json!([{ "oldUri": editor.uri("lib.sjs"), "newUri": editor.uri("week/new.sjs") }]);
    let edit = editor.request("workspace/willRenameFiles", json!({ "files": files }));
    assert_eq!(changes(&editor, &edit), ["week/user.js './new.sjs'"]);
}

#[test]
fn nothing_outside_the_root_is_read_or_listed() {
    let folder = Folder::with_main("export const swordfish = 1;").with("class/ada.sjs", "");
    let mut editor = Editor::spawn_as("lsp --root class", folder);
    editor.initialize(json!({ "capabilities": {} }));
    let in_path = editor.open_at("class/ada.sjs", "import {} from '../$0main.sjs';");
    assert!(editor.published("class/ada.sjs").to_string().contains("outside the folder"));
    assert!(!editor.ask("completion", &in_path).to_string().contains("main"));
    assert_eq!(editor.request("workspace/symbol", json!({ "query": "sword" })), json!([]));
}

#[test]
fn a_mistake_in_the_settings_stays_when_they_are_opened_under_another_spelling() {
    for (folder, escaped) in
        [("CS1101S (2026)", "CS1101S%20%282026%29"), ("week é", "week%20%c3%a9")]
    {
        let text = "chapter = 7";
        let mut editor = Editor::capable(Folder::new().with(&format!("{folder}/{SETTINGS}"), text));
        // The counts of diagnostics in the next publications for the file, under any spelling.
        let counts = |editor: &mut Editor, publications: usize| -> Vec<usize> {
            let is_wanted = |it: &Value| {
                it["params"]["uri"].as_str().is_some_and(|uri| uri.ends_with(SETTINGS))
            };
            let next =
                |_| editor.wire.take(is_wanted)["params"]["diagnostics"].as_array().unwrap().len();
            (0..publications).map(next).collect()
        };
        editor.open(&format!("{escaped}/a.js"), "1;");
        assert_eq!(counts(&mut editor, 1), [1]);
        editor.open(&format!("{escaped}/{SETTINGS}"), text);
        assert_eq!(counts(&mut editor, 2), [0, 1]);
        editor.close(&format!("{escaped}/{SETTINGS}"));
        assert_eq!(counts(&mut editor, 2), [0, 1]);
    }
}

#[test]
fn a_folder_that_is_renamed_outside_the_editor_is_watched_and_followed() {
    let folder = Folder::new()
        .with("lib/a.sjs", "export const a = 1;")
        .with("lib/sourcescope.toml", "chapter = 7");
    let mut editor = Editor::spawn(folder);
    let watches =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    editor.initialize(json!({ "capabilities": watches }));
    let registered = editor.answer("client/registerCapability", Value::Null);
    let watchers =
        registered["registrations"][0]["registerOptions"]["watchers"].as_array().unwrap();
    // The kind is the protocol's number for creating and deleting.
    assert!(watchers.contains(&json!({ "globPattern": "**/*", "kind": 5 })));

    editor.open("main.sjs", "import { a } from './lib/a'; a;");
    assert!(editor.published("main.sjs").to_string().contains("no chapter `7`"));
    assert_eq!(editor.problems("lib/sourcescope.toml").len(), 1);
    fs::rename(editor.folder.path("lib"), editor.folder.path("old")).unwrap();
    let changes =
        json!([{ "uri": editor.uri("lib"), "type": 3 }, { "uri": editor.uri("old"), "type": 1 }]);
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    assert!(editor.published("main.sjs").to_string().contains("There is no file"));
    assert_eq!(editor.problems("lib/sourcescope.toml"), [""; 0]);
}

#[test]
fn a_file_of_tests_knows_its_programs_names_and_the_functions_for_tests() {
    let mut editor = Editor::capable(Folder::new().with("sourcescope.toml", "forbid = ['map']"));
    let in_program = editor.open_at("a.js", "const twice = x => $0x + x;\nmap;");
    assert_eq!(editor.problems("a.js"), ["1:0-1:3 forbidden"]);
    let offered = editor.ask("completion", &in_program).to_string();
    assert!(!offered.contains("steps_of") && !offered.contains("\"map\""));

    editor.open("b.js", "const twice = x => x + x;");
    let at = editor.open_at("b.test.js", "pend$0ing_of(() => map(twice, null)); // returns two");
    assert_eq!(editor.problems("b.test.js"), ["0:36-0:50 expectation"]);
    let offered = editor.ask("completion", &at).to_string();
    assert!(offered.contains("\"steps_of\"") && offered.contains("\"twice\""));
    assert!(editor.ask("hover", &at).to_string().contains("pending at once"));
}
