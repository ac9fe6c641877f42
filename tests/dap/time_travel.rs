use serde_json::json;

use super::adapter::Adapter;
use super::{BANK, SUM};

#[test]
fn step_back_undoes_the_last_step_and_then_goes_one_pause_back() {
    let mut adapter = Adapter::at_line(BANK, 9);
    assert_eq!(adapter.walk("next stepIn")[1], "w(10)");
    let back = adapter.walk("stepBack stepBack stepBack stepBack");
    assert_eq!(
        back[..3],
        [
            "const later = w(10);",
            "const w = make_withdraw(100);",
            "function make_withdraw(balance) {"
        ]
    );
    assert_eq!(
        (adapter.go("stepBack"), adapter.calls()),
        ("entry".into(), vec!["Program:1".to_owned()])
    );
}

#[test]
fn by_statement_it_goes_back_into_the_call_before() {
    let mut adapter =
        Adapter::running(BANK, json!({ "stepping": "statement" }), json!([{ "line": 10 }]));
    adapter.stop();
    assert_eq!(adapter.walk("stepBack stepBack"), ["return amount => {", "const fee = 1;"]);
    assert_eq!(adapter.environment(0)[0], "E2: block | fee = *unassigned*");
}

#[test]
fn reverse_continue_stops_at_any_kind_of_breakpoint() {
    let mut adapter = Adapter::at_line(SUM, 5);
    adapter.set_breakpoints(json!([{ "line": 3, "condition": "i < 5" }]));
    assert_eq!(
        (adapter.go("reverseContinue"), adapter.watch("i")),
        ("breakpoint".into(), "4".into())
    );
    adapter.set_breakpoints(json!([{ "line": 3, "hitCondition": "2" }]));
    assert_eq!(
        (adapter.go("reverseContinue"), adapter.watch("i")),
        ("breakpoint".into(), "2".into())
    );
    assert_eq!(
        (adapter.go("reverseContinue"), adapter.highlighted()),
        ("entry".into(), "let sum = 0;".into())
    );
    assert_eq!((adapter.go("continue"), adapter.watch("i")), ("breakpoint".into(), "2".into()));

    let mut adapter = Adapter::at_line(BANK, 6);
    adapter.ask("setFunctionBreakpoints", json!({ "breakpoints": [{ "name": "make_withdraw" }] }));
    assert_eq!(
        (adapter.go("reverseContinue"), adapter.highlighted()),
        ("function breakpoint".into(), "const fee = 1;".into())
    );
}

#[test]
fn who_last_changed_this_is_found_far_back() {
    let program = "const p = pair(1, 2);\nset_head(p, 3);\nset_head(p, 4);\nfor (let i = 0; i < 3000000; i = i + 1) {}\np;";
    let mut adapter = Adapter::at_line(program, 5);
    let top = adapter.scope("Program");
    let pair = adapter.member(&top, "p");
    adapter.break_on_change(&pair, "head");
    assert_eq!(adapter.go("reverseContinue"), "data breakpoint");
    assert_eq!(adapter.highlighted(), "set_head(p, 4)");
    assert_eq!(
        adapter.walk("reverseContinue continue continue"),
        ["set_head(p, 3)", "set_head(p, 4)", "p;"]
    );
}

#[test]
fn an_error_can_be_left_backwards() {
    let program = "function f(x) {\n    const y = x;\n    return length(y);\n}\nf(1);";
    let mut adapter = Adapter::running(program, json!({}), json!([]));
    assert_eq!(adapter.stop(), "exception");
    assert_eq!(adapter.walk("stepBack stepBack"), ["length(y)", "y"]);
    assert_eq!(adapter.go("continue"), "exception");

    let frame = adapter.frames()[0]["id"].clone();
    adapter.ask("restartFrame", json!({ "frameId": frame }));
    assert_eq!((adapter.stop(), adapter.highlighted()), ("restart".into(), "const y = x;".into()));
    adapter.type_in_console("x = list(1, 2)");
    assert_eq!((adapter.go("continue"), adapter.output("stdout")), ("exit 0".into(), "2\n".into()));
}

#[test]
fn a_replay_has_the_same_chance_time_and_input_and_displays_nothing_twice() {
    let program = "const start = get_time();\nwhile (get_time() < start + 5) {}\nconst all = list(get_time(), prompt(\"?\"), math_random());\ndisplay(1);\n0;";
    let breakpoints = json!([{ "line": 4, "logMessage": "here" }, { "line": 5 }]);
    let mut adapter = Adapter::running(program, json!({}), breakpoints);
    adapter.event("output");
    adapter.type_in_console("yes");
    adapter.stop();
    let first = adapter.environment(0);
    assert_eq!(adapter.walk("reverseContinue continue"), ["const start = get_time();", "0;"]);
    assert_eq!(adapter.environment(0), first);
    assert_eq!(
        (adapter.output("stdout"), adapter.output("console")),
        ("1\n".into(), "here\n".into())
    );
}

#[test]
fn a_change_in_the_past_starts_a_new_future_that_is_replayed_too() {
    let mut adapter = Adapter::at_line("let x = 1;\nx = x + 1;\ndisplay(x);\n0;", 4);
    adapter.walk("reverseContinue next");
    adapter.type_in_console("x = 10");
    assert_eq!(
        (adapter.walk("continue"), adapter.watch("x")),
        (vec!["0;".to_owned()], "11".into())
    );
    assert_eq!(
        (adapter.go("reverseContinue"), adapter.watch("x")),
        ("entry".into(), "*unassigned*".into())
    );
    assert_eq!((adapter.go("continue"), adapter.watch("x")), ("breakpoint".into(), "11".into()));
    assert_eq!(adapter.output("stdout"), "2\n11\n");
}

#[test]
fn an_expression_that_changes_nothing_leaves_the_pairs_their_numbers() {
    let program = "const p = pair(1, 2);\nset_head(p, 9);\ndebugger;";
    let mut adapter = Adapter::at_entry(program, json!({}));
    adapter.type_in_console("list(1, 2)");
    adapter.go("continue");
    let top = adapter.scope("Program");
    let pair = adapter.member(&top, "p");
    assert_eq!(adapter.break_on_change(&pair, "head"), "the head of pair #1");
    assert_eq!(adapter.go("reverseContinue"), "data breakpoint");
}

#[test]
fn a_value_that_is_set_keeps_its_frames_label_to_itself() {
    let program = "const make = n => () => n;\nlet a = null;\nmake(1)();";
    let mut adapter = Adapter::at_line(program, 3);
    let top = adapter.scope("Program")["variablesReference"].clone();
    adapter
        .ask("setVariable", json!({ "variablesReference": top, "name": "a", "value": "make(0)" }));
    adapter.ask("setFunctionBreakpoints", json!({ "breakpoints": [{ "name": "make" }] }));
    adapter.go("continue");
    assert_eq!(adapter.environment(0)[0], "E2: make | n = 1");
}

#[test]
fn the_memory_limit_is_met_at_the_same_moment_again() {
    let program = "let xs = null;\nfor (let n = 0; true; n = n + 1) {\n    xs = pair(n, xs);\n}";
    let mut adapter = Adapter::running(program, json!({ "maxMemory": 16 }), json!([]));
    assert_eq!(adapter.stop(), "exception");
    let failed = (adapter.highlighted(), adapter.watch("head(xs)"));
    assert_eq!([adapter.go("stepBack"), adapter.go("stepBack")], ["step", "step"]);
    assert_eq!(adapter.go("continue"), "exception");
    assert_eq!((adapter.highlighted(), adapter.watch("head(xs)")), failed);
    assert_eq!([adapter.go("reverseContinue"), adapter.go("continue")], ["entry", "exception"]);
    assert_eq!((adapter.highlighted(), adapter.watch("head(xs)")), failed);
}

#[test]
fn breakpoints_can_be_changed_while_the_past_is_searched() {
    let program = "let n = 0;\nwhile (n < 3000000) {\n    n = n + 1;\n}\nn;";
    let mut adapter = Adapter::at_line(program, 5);
    adapter.set_breakpoints(json!([{ "line": 3, "condition": "n === 5" }]));
    adapter.ask("reverseContinue", json!({ "threadId": 1 }));
    adapter.set_breakpoints(json!([{ "line": 3, "condition": "n === 2999998" }]));
    assert_eq!((adapter.stop(), adapter.watch("n")), ("breakpoint".into(), "2999998".into()));
}

#[test]
fn after_a_change_at_an_error_only_the_programs_own_component_is_tried_again() {
    for (call, ending) in [("stream_tail(xs)", "exit 0"), ("length(xs)", "exit 1")] {
        let program = format!("const xs = pair(1, 2);\n{call};");
        let mut adapter = Adapter::running(&program, json!({}), json!([]));
        assert_eq!(adapter.stop(), "exception");
        adapter.type_in_console("set_tail(xs, () => null)");
        adapter.ask("exceptionInfo", json!({ "threadId": 1 }));
        assert_eq!(adapter.go("continue"), ending);
    }
}
