//! Results while typing.

use serde_json::{Value, json};

use super::editor::{Editor, each, range, span};
use crate::support::Folder;

/// No analysis finds this failure, since it depends on the values.
const FAILS: &str = "function f(n) {\n    return n === 0 ? error(n) : 1 + f(n - 1);\n}\nf(1);\n";
const ENDLESS: &str = "function f(n) { return n < 0 ? 0 : f(n + 1); }\nf(0);\n";

fn editor_with(general: Value, options: Value) -> Editor {
    let mut editor = Editor::spawn(Folder::new());
    let document = json!({
        "publishDiagnostics": { "relatedInformation": true },
        "hover": { "contentFormat": ["markdown"] },
        "codeAction": { "codeActionLiteralSupport": {} },
    });
    let workspace = json!({ "inlayHint": { "refreshSupport": true } });
    editor.initialize(json!({
        "capabilities": { "textDocument": document, "workspace": workspace, "general": general },
        "initializationOptions": options,
    }));
    editor
}

fn editor() -> Editor {
    editor_with(json!({}), json!({}))
}

impl Editor {
    fn hints(&mut self, name: &str) -> Value {
        let params =
            json!({ "textDocument": { "uri": self.uri(name) }, "range": range("0:0-99:0") });
        self.ask("inlayHint", &params)
    }

    /// As in `3 → 1`. On a busy computer, a run may take longer than a request waits for it.
    fn results(&mut self, name: &str) -> Vec<String> {
        loop {
            let hints = self.hints(name);
            if hints != json!([]) {
                let show =
                    |it: &Value| format!("{} {}", it["position"]["line"], text(&it["label"]));
                return each(&hints, show);
            }
            self.answer("workspace/inlayHint/refresh", Value::Null);
        }
    }

    /// The next publication that has an error, without its hints.
    fn with_error(&mut self, name: &str) -> Vec<Value> {
        loop {
            let mut all = each(&self.published(name)["diagnostics"], Value::clone);
            all.retain(|it| it["severity"] != 4);
            if all.iter().any(|it| it["severity"] == 1) {
                return all;
            }
        }
    }

    fn hover_text(&mut self, at: &Value) -> String {
        text(&self.ask("hover", at)["contents"]["value"]).to_owned()
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
fn a_failure_is_marked_with_its_origin_and_calls_until_the_edit_that_mends_it() {
    let mut editor = editor();
    editor.open("main.sjs", FAILS);
    assert_eq!(editor.problems("main.sjs"), [""; 0]);
    let [failure] = &editor.with_error("main.sjs")[..] else { panic!() };
    assert_eq!(
        (span(&failure["range"]), text(&failure["code"])),
        ("1:21-1:29".into(), "user-error")
    );
    assert_eq!(
        each(&failure["relatedInformation"], |it| {
            format!("{} {}", editor.place(&it["location"]), text(&it["message"]))
        }),
        [
            "main.sjs 1:38-1:43 0 was the argument for `n` in `f(0)`.",
            "main.sjs 1:38-1:43 0 was computed from 1 and 1 by `n - 1`.",
            "main.sjs 1:21-1:29 in `f(0)`",
            "main.sjs 1:36-1:44 in `f(1)`",
            "main.sjs 3:0-3:4 in the program"
        ]
    );

    editor.change("main.sjs", 1, "1:21-1:29", "0");
    assert_eq!(editor.published("main.sjs")["diagnostics"], json!([]));
    assert_eq!(editor.results("main.sjs"), ["3 → 1"]);
}

#[test]
fn a_failure_moves_with_its_text_and_does_not_blink() {
    let mut editor = editor();
    editor.open("main.sjs", FAILS);
    editor.with_error("main.sjs");
    // A busy computer may take longer for a run than the diagnostics are held back, but not always.
    let is_steady = (1..=20).any(|version| {
        editor.change("main.sjs", version, "0:0-0:0", "\n");
        let first = editor.problems("main.sjs");
        if first.is_empty() {
            editor.with_error("main.sjs");
            return false;
        }
        assert_eq!(first, [format!("{0}:21-{0}:29 user-error", version + 1)]);
        true
    });
    assert!(is_steady);
}

#[test]
fn a_text_with_an_error_is_not_run_and_has_no_older_results() {
    let mut editor = editor();
    editor.open("main.sjs", "1 + 1;\ndisplay(2);\nerror(3);\n");
    assert_eq!(editor.results("main.sjs"), ["0 → 2", "1 displays 2"]);
    editor.with_error("main.sjs");
    editor.change("main.sjs", 1, "3:0-3:0", "1");
    assert_eq!(editor.hints("main.sjs"), json!([]));
    assert_eq!(editor.problems("main.sjs"), ["3:1-3:1 syntax"]);
}

#[test]
fn an_edit_runs_the_files_that_it_affects_and_no_others() {
    let mut editor = editor();
    editor.open("lib.sjs", "export const x = 1;");
    editor.open("other.sjs", "error(0);");
    editor.open("main.sjs", "import { x } from './lib.sjs';\nx === 1 ? x : error(x);");
    assert_eq!(editor.results("main.sjs"), ["1 → 1"]);
    editor.with_error("other.sjs");
    editor.change("lib.sjs", 1, "0:17-0:18", "2");
    assert_eq!(editor.with_error("main.sjs")[0]["message"], "Error: 2");
    editor.assert_serves();
    let other = editor.uri("other.sjs");
    assert!(editor.wire.unread.iter().all(|it| it["params"]["uri"] != other));
}

#[test]
fn the_setting_turns_it_all_off_and_on() {
    let mut editor = editor();
    let at = editor.open_at("main.sjs", "const $0x = 1;\nx;\nerror(x);");
    editor.with_error("main.sjs");
    let set = |editor: &mut Editor, is_on: bool| {
        let settings = json!({ "settings": { "sourcescope": { "liveResults": is_on } } });
        editor.notify("workspace/didChangeConfiguration", settings);
    };
    set(&mut editor, false);
    assert_eq!(editor.problems("main.sjs"), [""; 0]);
    assert_eq!(editor.hints("main.sjs"), json!([]));
    assert!(!editor.hover_text(&at).contains("was"));
    set(&mut editor, true);
    assert_eq!(editor.results("main.sjs"), ["1 → 1"]);
    assert!(editor.hover_text(&at).ends_with("`x` was:\n\n```source\n1\n```"));
}

#[test]
fn a_client_that_cannot_be_told_to_ask_again_gets_failures_and_no_hints() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", &format!("1;\n{FAILS}"));
    let message = editor.with_error("main.sjs")[0]["message"].take();
    assert!(text(&message).ends_with("\nLine 3: in `f(1)`\nLine 5: in the program"), "{message}");
    assert_eq!(editor.hints("main.sjs"), json!([]));
}

#[test]
fn chance_and_the_clock_are_the_same_in_each_run() {
    let results = || {
        let mut editor = editor();
        editor.open("main.sjs", "math_random();\nget_time();\nprompt('?');\n1;");
        editor.results("main.sjs")
    };
    assert_eq!(results().len(), 2);
    assert_eq!(results(), results());
}

#[test]
fn a_program_that_spends_its_budget_gets_a_hint_and_no_error() {
    let noisy = "while (true) { display('a long line of output'); }";
    let hungry = "function f(n) { return n < 0 ? 0 : 1 + f(n + 1); }\nf(0);";
    for (program, cause) in
        [(ENDLESS, "steps, in f("), (noisy, "much output"), (hungry, "much memory")]
    {
        let mut editor = editor();
        editor.open("main.sjs", program);
        let results = editor.results("main.sjs").concat();
        assert!(results.contains("still running after") && results.contains(cause), "{results}");
        assert_eq!(editor.problems("main.sjs"), [""; 0]);
        assert!(editor.wire.unread.iter().all(|it| it["params"]["diagnostics"].is_null()));
    }
}

#[test]
fn a_hover_in_an_endless_program_has_its_first_values() {
    let mut editor = editor();
    let at = editor.open_at("main.sjs", &ENDLESS.replacen("(n", "($0n", 1));
    let hover = editor.hover_text(&at);
    assert!(hover.contains("0, 1, 2, 3") && hover.contains("in the first 50"), "{hover}");
}

#[test]
fn a_video_filter_is_tried_on_one_frame() {
    let mut editor = editor();
    let program = "import { install_filter, set_dimensions, start } from 'pix_n_flix';
        set_dimensions(4, 3); install_filter((src, dest) =>
        display(array_length(src[2])));
        start();";
    editor.open("main.sjs", program);
    let results = editor.results("main.sjs");
    assert!(results[1].starts_with("2 displays 4 "), "{results:?}");
    assert!(results[2].starts_with("3 draws Image of 4 by 3 pixels"), "{results:?}");
    editor.open("wrong.sjs", &program.replace("src[2]", "src[3][0]"));
    assert_eq!(editor.with_error("wrong.sjs")[0]["range"]["start"]["line"], 2);
}

#[test]
fn only_a_client_that_renders_markdown_gets_pictures() {
    for (general, has_pictures) in
        [(json!({ "markdown": { "parser": "marked" } }), true), (json!({}), false)]
    {
        let mut editor = editor_with(general, json!({}));
        let at = editor.open_at("main.sjs", "import { show, heart } from 'rune';\nshow($0heart);");
        assert_eq!(editor.results("main.sjs"), ["1 draws Rune"]);
        let tooltip = editor.hints("main.sjs")[0]["tooltip"]["value"].take();
        for shown in [text(&tooltip), &editor.hover_text(&at)] {
            assert_eq!(shown.contains("](data:image/png;base64,iVBOR"), has_pictures, "{shown}");
        }
    }
}

#[test]
fn a_warning_gives_way_to_the_failure_that_confirms_it() {
    for (program, code) in [
        ("function f(x) { return x; }\nf(1, 2);", "argument-count"),
        ("head(5);", "type-error"),
        ("function f(xs) { return head(xs); }\nf(5);", "type-error"),
        ("function f(x) { x + 1; }\nf(1) * 2;", "type-error"),
        (
            "const a = [1];\nfor (let i = 0; i <= array_length(a); i = i + 1) { display(a[i] + 1); }",
            "type-error",
        ),
        ("function f() { return x; }\nf();\nconst x = 1;", "use-before-declaration"),
    ] {
        let mut editor = editor();
        editor.open("main.sjs", &format!("1;\n{program}"));
        assert_eq!(editor.problems("main.sjs").len(), 1, "{program}");
        assert_eq!(each(&editor.with_error("main.sjs").into(), |it| it["code"].clone()), [code]);
    }
}

#[test]
fn the_failure_has_the_fix_of_the_warning_and_the_origin_of_the_value() {
    let mut editor = editor();
    let at = editor.open_at("main.sjs", "function f(x) {\n    x + 1;\n}\nf(1) $0* 2;\n");
    let [failure] = &editor.with_error("main.sjs")[..] else { panic!() };
    let notes = each(&failure["relatedInformation"], |it| text(&it["message"]).to_owned());
    assert!(notes.iter().any(|note| note.contains("came from `f(1)`")), "{notes:?}");
    let action = editor.ask("codeAction", &at)[0].take();
    assert_eq!(action["edit"]["changes"][editor.uri("main.sjs")][0]["newText"], "return ");
    assert_eq!(&action["diagnostics"][0], failure);
}

#[test]
fn a_warning_about_another_mistake_stays() {
    let mut editor = editor();
    editor.open("main.sjs", &format!("{FAILS}head(5);"));
    let codes = each(&editor.with_error("main.sjs").into(), |it| it["code"].clone());
    assert_eq!(codes, ["user-error", "certain-failure"]);
}

#[test]
#[cfg(debug_assertions)]
fn a_bug_in_a_run_costs_only_that_run() {
    let mut editor = editor();
    let at = editor.open_at("main.sjs", "// sourcescope/panic\nconst $0x = 1;\nx;");
    assert!(editor.hover_text(&at).contains("const x"));
    assert_eq!(editor.hints("main.sjs"), json!([]));
    editor.change("main.sjs", 1, "0:0-1:0", "");
    assert_eq!(editor.results("main.sjs"), ["1 → 1"]);
}

#[test]
fn the_end_of_the_input_leaves_no_request_waiting_for_a_run() {
    let mut editor = editor();
    let at = editor.open_at("main.sjs", &format!("$0{ENDLESS}"));
    let request =
        json!({ "jsonrpc": "2.0", "id": 99, "method": "textDocument/inlayHint", "params": at });
    editor.wire.send(&request);
    editor.wire.close_input();
    assert_eq!(editor.response(99)["result"], json!([]));
    assert_eq!(editor.wire.wait().status, 0);
}
