use serde_json::{Value, json};

use super::adapter::Adapter;
use super::{SPIN, SUM};

/// Sends a request of our own that resumes the program, and tells why it then stops.
fn browse(adapter: &mut Adapter, request: &str, arguments: Value) -> String {
    adapter.ask(&format!("sourcescope/{request}"), arguments);
    adapter.event("continued");
    adapter.stop()
}

#[test]
fn a_stop_is_explained() {
    let mut adapter = Adapter::at_entry("const é = 6 * 7;", json!({}));
    let first = json!({ "next": "Next, evaluate `6 * 7`, to give its value to `é`." });
    assert_eq!(adapter.ask("sourcescope/explain", json!({})), first);
    adapter.walk("stepIn next");
    let source = adapter.frames()[0]["source"].clone();
    let computed = json!({ "value": "42", "source": source, "line": 1, "column": 11, "endLine": 1, "endColumn": 16 });
    assert_eq!(
        adapter.ask("sourcescope/explain", json!({})),
        json!({ "next": "Next, give `é` in Program the value 42.", "computed": computed })
    );
}

#[test]
fn changes_are_followed_both_ways_past_breakpoints() {
    let mut adapter = Adapter::at_line("let x = 1;\nx = 2;\n0;\nx = 3;\n0;", 2);
    adapter.set_breakpoints(json!([{ "line": 3 }]));
    let mut seen = Vec::new();
    for backwards in [false, false, false, true, true, true, true] {
        let reason = browse(&mut adapter, "nextChange", json!({ "backwards": backwards }));
        seen.push(format!("{reason} at {} with {}", adapter.highlighted(), adapter.watch("x")));
    }
    let expected = [
        "step at x = 2 with 2",
        "step at x = 3 with 3",
        "step at 0 with 3",
        "step at x = 3 with 3",
        "step at x = 2 with 2",
        "step at let x = 1; with 1",
        "entry at let x = 1; with *unassigned*",
    ];
    assert_eq!(seen, expected);
}

#[test]
fn the_timeline_is_measured_without_disturbing_what_is_open() {
    let mut adapter = Adapter::at_line(&format!("const p = pair(1, 2);\n{SUM}display(9);"), 2);
    let program = adapter.scope("Program");
    let pair = adapter.member(&program, "p");
    let timeline = adapter.ask("sourcescope/timeline", json!({}));
    assert_eq!((&timeline["isWhole"], &*adapter.output("stdout")), (&json!(true), ""));
    assert_eq!(adapter.bindings(&pair), "head = 1, tail = 2");

    browse(&mut adapter, "seek", json!({ "position": timeline["length"] }));
    assert_eq!((adapter.watch("sum"), adapter.output("stdout")), ("21".into(), "9\n".into()));
    browse(&mut adapter, "seek", json!({ "position": timeline["position"] }));
    assert_eq!(adapter.highlighted(), "let sum = 0;");
    assert!(adapter.refusal("sourcescope/seek", json!({ "position": -1 })).contains("wrong"));
}

#[test]
fn the_timeline_reaches_to_a_question_until_it_is_answered() {
    let mut adapter = Adapter::at_entry("const a = prompt(\"?\");\ndebugger;\na + a;", json!({}));
    let before = adapter.ask("sourcescope/timeline", json!({}));
    adapter.ask("continue", json!({}));
    adapter.event("output");
    adapter.type_in_console("yes");
    adapter.stop();
    let after = adapter.ask("sourcescope/timeline", json!({}));
    assert_eq!([&before["isWhole"], &after["isWhole"]], [false, true]);
    assert!(after["length"].as_u64() > after["position"].as_u64());
}

#[test]
fn browsing_stays_at_an_error_and_can_be_paused() {
    let mut adapter = Adapter::at_entry("head(1);", json!({}));
    adapter.ask("setExceptionBreakpoints", json!({ "filters": [] }));
    for _ in 0..2 {
        assert_eq!(browse(&mut adapter, "nextChange", json!({})), "exception");
    }
    assert_eq!(adapter.go("continue"), "exit 1");

    let mut adapter = Adapter::at_entry(&SPIN.replace("n = n + 1", "n"), json!({}));
    browse(&mut adapter, "nextChange", json!({}));
    adapter.ask("sourcescope/nextChange", json!({}));
    assert_eq!(adapter.go("pause"), "pause");
}
