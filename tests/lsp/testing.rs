//! Verdicts while typing, the code action that writes an expectation, and the requests about tests.

use serde_json::{Value, json};

use super::editor::{Editor, apply, each, range, span};
use crate::support::Folder;

const HALF: &str = "function half(n) {\n    return n % 2 === 0 ? n / 2 : error(n);\n}\n";
const SPIN: &str = "const spin = n => n < 0 ? 0 : spin(n + 1);\n";

fn editor_in(folder: Folder) -> Editor {
    let mut editor = Editor::spawn(folder);
    let document = json!({ "codeAction": { "codeActionLiteralSupport": {} } });
    let workspace = json!({ "inlayHint": { "refreshSupport": true } });
    let capabilities = json!({ "textDocument": document, "workspace": workspace });
    editor.initialize(json!({ "capabilities": capabilities }));
    editor
}

fn editor_with(name: &str, text: &str) -> Editor {
    let mut editor = editor_in(Folder::new());
    editor.open(name, text);
    editor
}

impl Editor {
    /// As in `3 ✓ passes`, where lines count from 1.
    fn labels(&mut self, name: &str) -> Vec<String> {
        let params =
            json!({ "textDocument": { "uri": self.uri(name) }, "range": range("0:0-99:0") });
        let show = |it: &Value| {
            format!("{} {}", it["position"]["line"].as_u64().unwrap() + 1, text(&it["label"]))
        };
        loop {
            let hints = self.ask("inlayHint", &params);
            if hints != json!([]) {
                return each(&hints, show);
            }
            self.answer("workspace/inlayHint/refresh", Value::Null);
        }
    }

    fn run_tests(&mut self, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        self.request("sourcescope/runTests", params)
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
fn each_expectation_has_its_verdict_and_a_failure_hides_no_later_one() {
    let tests = "half(2); // returns 1\nhalf(4);\n// returns 3\nhalf(1); // fails\nhalf(2); // fails\n\
                 half(3); // returns 1\ndisplay(half(8)); // displays 4\nhalf(6);\n";
    let mut editor = editor_with("a.sjs", &format!("{HALF}{tests}"));
    assert_eq!(
        editor.labels("a.sjs"),
        [
            "4 ✓ passes",
            "6 ✗ got 2",
            "7 ✓ passes",
            "8 ✗ got 1, and no error",
            "9 ✗ error on line 2: Error: 3",
            "10 ✓ passes  displays 4",
            "11 → 3"
        ]
    );
    let failure = loop {
        if let Some(first) = editor.published("a.sjs")["diagnostics"].get(0) {
            break text(&first["message"]).to_owned();
        }
    };
    assert!(failure.contains("half(3)") && !failure.contains("half(1)"), "{failure}");
}

#[test]
fn a_hover_has_values_from_after_a_statement_that_should_fail() {
    let mut editor = editor_in(Folder::new());
    let at = editor.open_at("a.sjs", &format!("{HALF}half(1); // fails\nha$0lf(88);"));
    editor.labels("a.sjs");
    assert!(text(&editor.ask("hover", &at)["contents"]["value"]).contains("44"));
}

#[test]
fn endless_and_noisy_tests_leave_the_others_their_verdicts() {
    let tests = "const shout = n => shout(display(n));\nshout(1); // returns 1\nspin(0); // returns 0\n\
                 spin(1); // returns 0\nspin(-1); // returns 0\n";
    // A busy computer may run out of time before the steps are spent, but not always.
    let mut runs = (0..20).map(|_| editor_with("a.sjs", &format!("{SPIN}{tests}")).labels("a.sjs"));
    let labels = runs.find(|labels| labels.last().unwrap() == "6 ✓ passes").unwrap();
    assert!(labels[1].starts_with("3 ? no verdict  still running"), "{labels:?}");
    assert!(
        labels[3].starts_with("5 ? no verdict  still running after 200,000 steps"),
        "{labels:?}"
    );
}

#[test]
fn a_file_of_tests_follows_its_program_which_may_have_errors() {
    let mut editor =
        editor_with("a.sjs", "let n = 0;\nconst next = () => n = n + 1;\nconst f = () => lost;");
    let tests = "// Test a\nnext(); // returns 1\n// Test b\nnext();\nnext(); // returns 1\n\
                 // Test c\nf(); // returns 1\n";
    editor.open("a.test.sjs", tests);
    let error = "✗ error on line 3 of a.sjs: The name `lost` is not declared.";
    assert_eq!(
        editor.labels("a.test.sjs"),
        [
            "1 ✓ passes",
            "2 ✓ passes",
            "3 ✗ fails 1 of 1 expectation",
            "4 → 1",
            "5 ✗ got 2",
            &format!("6 {error}"),
            &format!("7 {error}")
        ]
    );
    editor.change("a.sjs", 1, "2:16-2:20", "1");
    assert_eq!(editor.labels("a.test.sjs")[5..], ["6 ✓ passes", "7 ✓ passes"]);
}

/// The text after the action on its first line, which must then pass.
fn with_expectation(editor: &mut Editor, before: &str) -> Option<String> {
    editor.open("a.sjs", before);
    editor.labels("a.sjs");
    let params = json!({
        "textDocument": { "uri": editor.uri("a.sjs") },
        "range": range("0:0-0:0"),
        "context": { "diagnostics": [], "only": ["refactor"] },
    });
    let actions = editor.ask("codeAction", &params);
    let after = apply(before, &actions.get(0)?["edit"]["changes"][editor.uri("a.sjs")]);
    editor.open("a.sjs", &after);
    let report = editor.run_tests("a.sjs", json!({}));
    let statuses = each(&report["verdicts"], |it| it["status"].clone());
    assert!(!statuses.is_empty() && statuses.iter().all(|it| it == "pass"), "{after} {report}");
    Some(after)
}

#[test]
fn a_value_is_written_as_an_expectation_that_passes() {
    let mut editor = editor_in(Folder::new());
    for (value, written) in [
        ("0.1 + 0.2", "0.30000000000000004"),
        ("list(-0, 0 / 0, -1 / 0, 1e21, 1e-7)", "list(0, NaN, -Infinity, 1e+21, 1e-7)"),
        ("pair(list(), [undefined, true, []])", "[null, [undefined, true, []]]"),
        (r#"'("\n*/ \u202e\u2028\u0085\ud800.'"#, r#""(\"\n*/ \u202e\u2028\u0085\ud800.""#),
    ] {
        let after = with_expectation(&mut editor, &format!("{value};  \n"));
        assert_eq!(after.unwrap(), format!("{value}; // returns {written}\n"));
    }
}

#[test]
fn an_expectation_goes_where_it_does_no_harm() {
    let mut editor = editor_in(Folder::new());
    for (before, after) in [
        ("1 +\n2;", Some("1 +\n2; // returns 3")),
        ("  1; // one\r\n2;", Some("  1; // one\r\n  // returns 1\r\n2;")),
        ("1;\n// returns list(1,\n//   2)\n2;", Some("1;\n// returns 1\n2;")),
        ("1; // returns 1", None),
        ("1; const x =\n2;", None),
        ("1; /* a\n*/", None),
        ("1; /* returns 2 */ // why", None),
        ("display(1) + 1; // why\n// displays 1", None),
        ("list(x => x);", None),
        ("enum_list(1, 10000);", None),
    ] {
        assert_eq!(with_expectation(&mut editor, before).as_deref(), after, "{before}");
    }
}

#[test]
fn the_tests_of_all_files_are_listed_and_each_has_an_id_of_its_own() {
    let folder = Folder::new()
        .with("a.sjs", "1; // returns 1\n1; // returns 1")
        .with("b.sjs", "1;")
        .with("jest.test.js", "1; // returns 1");
    let mut editor = editor_in(folder);
    let files = editor.request("sourcescope/tests", json!({}));
    assert_eq!(each(&files, |it| it["uri"].clone()), [editor.uri("a.sjs")]);
    assert_eq!(each(&files[0]["tests"], |it| span(&it["range"])), ["0:0-0:15", "1:0-1:15"]);
    let report = editor.run_tests("a.sjs", json!({ "ids": [files[0]["tests"][1]["id"]] }));
    assert_eq!(each(&report["verdicts"], |it| span(&it["range"])), ["1:0-1:15"]);
    assert_eq!(editor.run_tests("missing.sjs", json!({})), Value::Null);
}

#[test]
fn a_verdict_has_its_unmet_expectations_and_an_error_its_calls_and_origin() {
    let mut editor = editor_with("a.sjs", &format!("{HALF}half(5);"));
    editor.open(
        "a.test.sjs",
        "// Test a\nlist(half(2)); // returns list(2)\nhalf(1 + 2); // returns 1",
    );
    let report = editor.run_tests("a.test.sjs", json!({}));
    let (failure, error) =
        (&report["verdicts"][0]["failures"][0], &report["verdicts"][0]["errors"][0]);
    assert_eq!(
        [&span(&failure["range"]), text(&failure["expected"]), text(&failure["actual"])],
        ["1:0-1:14", "list(2)", "list(1)"]
    );
    let note = |it: &Value| format!("{} {}", editor.place(&it["location"]), text(&it["message"]));
    assert_eq!(
        each(&error["calls"], note),
        ["a.sjs 1:33-1:41 half(3)", "a.test.sjs 2:0-2:11 Program"]
    );
    assert!(each(&error["origin"], note).last().unwrap().contains("`1 + 2`"));
    assert_eq!(each(&report["errors"], note), ["a.sjs 1:33-1:41 Error: 5"]);
}

#[test]
fn verdicts_come_ahead_of_an_endless_test_which_holds_nothing_up_and_can_be_cancelled() {
    let endless = "spin(0); // returns 0\n".repeat(100);
    let mut editor = editor_with("a.sjs", &format!("{SPIN}1; // returns 1\n{endless}"));
    let params =
        json!({ "textDocument": { "uri": editor.uri("a.sjs") }, "partialResultToken": "t" });
    let request = json!({ "jsonrpc": "2.0", "id": "run", "method": "sourcescope/runTests", "params": params });
    editor.wire.send(&request);
    let progress = editor.wire.take(|message| message["method"] == "$/progress");
    assert_eq!(progress["params"]["value"]["status"], "pass");
    editor.assert_serves();
    editor.notify("$/cancelRequest", json!({ "id": "run" }));
    assert_eq!(editor.response("run")["error"]["code"], -32800);
}
