use serde_json::{Value, json};

use super::adapter::{Adapter, list, text};
use super::{BANK, SPIN, SUM};

fn values(program: &str, breakpoint: Value, expression: &str) -> Vec<String> {
    Adapter::running(program, json!({}), json!([breakpoint])).values_at_stops(expression)
}

#[test]
fn a_breakpoint_moves_to_the_next_line_with_code() {
    let mut adapter = Adapter::at_entry("1;\n\n// note\n  2;\n// end\n", json!({}));
    let set = adapter.set_breakpoints(json!([{ "line": 2 }, { "line": 5 }]));
    assert_eq!(
        (&set[0]["verified"], &set[0]["line"], &set[0]["column"]),
        (&json!(true), &json!(4), &json!(3))
    );
    assert_eq!(set[1]["message"], "There is no code on this line or after it.");
    adapter.ask("continue", json!({}));
    assert_eq!(adapter.event("stopped")["hitBreakpointIds"], json!([set[0]["id"]]));
}

#[test]
fn a_line_stops_once_each_time_it_is_reached() {
    let stops =
        |program, line: u32, expression| values(program, json!({ "line": line }), expression);
    assert_eq!(stops(SUM, 3, "i"), ["1", "2", "3", "4", "5", "6"]);
    assert_eq!(stops(SUM, 2, "sum"), ["0", "1", "3", "6", "10", "15", "21"]);
    assert_eq!(stops("let a = 1;\na = 2; a = a + math_abs(a); a;", 2, "a"), ["1"]);
    assert_eq!(stops("let a = 0;\nwhile (a < 2) {\n    a = a + 1;\n}", 2, "a"), ["0", "1", "2"]);
    assert_eq!(stops("const a = 1;\nmap(x => x, list(1, 2));", 2, "a"), ["1"]);
    let either_way = "function f(n) {\n    return n === 0\n        ? 1 : n * f(n - 1);\n}\nf(2);";
    assert_eq!(stops(either_way, 3, "n"), ["2", "1", "0"]);
    assert_eq!(stops("function f(n) { return n; }\nf(1); f(2);", 1, "0").len(), 3);
}

#[test]
fn a_debugger_statement_stops() {
    let mut adapter = Adapter::running("1;\ndebugger;\n2;", json!({}), json!([]));
    assert_eq!((adapter.stop(), adapter.highlighted()), ("breakpoint".into(), "debugger;".into()));
}

#[test]
fn conditions_and_hit_counts() {
    let stops = |mut breakpoint: Value| {
        breakpoint["line"] = 3.into();
        values(SUM, breakpoint, "i").join(" ")
    };
    assert_eq!(stops(json!({ "condition": "i % 2 === 0" })), "2 4 6");
    assert_eq!(stops(json!({ "condition": " ", "hitCondition": "3" })), "3");
    assert_eq!(stops(json!({ "hitCondition": ">= 5" })), "5 6");
    assert_eq!(stops(json!({ "hitCondition": "<3" })), "1 2");
    assert_eq!(stops(json!({ "hitCondition": "% 3" })), "3 6");
    assert_eq!(stops(json!({ "condition": "i > 2", "hitCondition": "== 2" })), "4");
}

#[test]
fn a_condition_leaves_no_effect() {
    let breakpoint = json!({ "line": 3, "condition": "display(sum = 1000) < 0" });
    let mut adapter = Adapter::running(SUM, json!({}), json!([breakpoint]));
    assert_eq!((adapter.stop(), adapter.output("stdout")), ("exit 0".into(), "21\n".into()));
}

#[test]
fn a_broken_condition_is_reported() {
    for (condition, fault) in [("j > 1", "`j`"), ("i", "It must be a boolean, but is 1.")] {
        let mut adapter =
            Adapter::running(SUM, json!({}), json!([{ "line": 3, "condition": condition }]));
        assert_eq!(adapter.stop(), "breakpoint");
        assert!(adapter.output("console").contains(fault), "{}", adapter.output("console"));
    }
    let mut adapter = Adapter::at_entry(SUM, json!({}));
    let set = adapter.set_breakpoints(
        json!([{ "line": 3, "condition": "i == 1" }, { "line": 3, "hitCondition": "often" }]),
    );
    assert!(set[0]["verified"] == false && text(&set[0]["message"]).contains("`===`"));
    assert!(set[1]["verified"] == false && text(&set[1]["message"]).contains("is not a hit count"));
}

#[test]
fn a_log_point_prints_and_goes_on() {
    let message = "{\"i\"} is {i}, {(() => { return list(sum); })()} {nope} {";
    let breakpoint = json!({ "line": 3, "condition": "i > 5", "logMessage": message });
    let mut adapter = Adapter::running(SUM, json!({}), json!([breakpoint]));
    assert_eq!(adapter.stop(), "exit 0");
    let log = adapter.output("console");
    assert!(
        log.starts_with("i is 6, list(15) <") && log.contains("`nope`") && log.ends_with("> {\n"),
        "{log}"
    );
}

#[test]
fn a_column_stops_inside_a_one_line_lambda() {
    let mut adapter = Adapter::at_entry("map(x => x + 1, list(7, 8));", json!({}));
    let source = adapter.source("main.sjs");
    let found = adapter.ask("breakpointLocations", json!({ "source": source, "line": 1 }));
    let columns: Vec<Value> =
        list(&found["breakpoints"]).iter().map(|each| each["column"].clone()).collect();
    assert_eq!(columns, [1, 10, 17]);
    assert_eq!(adapter.set_breakpoints(json!([{ "line": 1, "column": 8 }]))[0]["column"], 10);
    adapter.ask("continue", json!({}));
    assert_eq!(adapter.values_at_stops("x"), ["7", "8"]);
}

#[test]
fn function_breakpoints_stop_once_a_call() {
    let program = "function f(n) {\n    while (n > 0) { n = n - 1; }\n}\nconst g = n => n;\nf(3);\ng(4);\ndisplay(5);";
    let mut adapter = Adapter::at_entry(program, json!({}));
    let names = ["f", "g", "display", "h"].map(|name| json!({ "name": name }));
    let set = adapter.ask("setFunctionBreakpoints", json!({ "breakpoints": names }));
    assert_eq!(
        set["breakpoints"][3]["message"],
        "The program neither declares nor calls a function `h`."
    );
    assert_eq!(
        (adapter.go("continue"), adapter.watch("n")),
        ("function breakpoint".into(), "3".into())
    );
    assert_eq!(adapter.walk("continue continue continue"), ["n", "display(5)", "exit 0"]);
}

#[test]
fn a_data_breakpoint_watches_one_frame() {
    let program = format!("{BANK}const other = make_withdraw(50);\nother(1);\nw(20);\n");
    let mut adapter = Adapter::at_line(&program, 6);
    adapter.set_breakpoints(json!([]));
    let frame = adapter.scope("E1: make_withdraw");
    assert_eq!(adapter.break_on_change(&frame, "balance"), "balance in E1");
    assert_eq!(adapter.go("continue"), "data breakpoint");
    assert_eq!(
        (adapter.highlighted(), adapter.watch("balance")),
        ("balance = balance - total".into(), "68".into())
    );
    assert_eq!(adapter.go("continue"), "exit 0");
}

/// No function mentions `sum`, so the evaluator keeps it apart from its frame.
#[test]
fn a_name_of_a_top_level_loop_is_watched_and_changed_like_any_other() {
    let program = "let sum = 0;\nlet hook = x => x;\nfor (let i = 1; i < 4; i = i + 1) {\nsum = sum + i;\nhook(0);\n}\nsum;";
    let mut adapter = Adapter::at_line(program, 5);
    adapter.set_breakpoints(json!([]));
    assert_eq!(adapter.watch("sum = 50"), "50");
    assert_eq!(adapter.watch("sum"), "1");
    assert_eq!(adapter.type_in_console("sum = sum + 9"), "10");
    let top = adapter.scope("Program");
    assert_eq!(adapter.member(&top, "sum")["value"], "10");
    let reference = &top["variablesReference"];
    adapter.ask(
        "setVariable",
        json!({ "variablesReference": reference, "name": "sum", "value": "20" }),
    );
    adapter.type_in_console("hook = x => sum = sum * 10");

    let top = adapter.scope("Program");
    adapter.break_on_change(&top, "sum");
    adapter.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(adapter.values_at_stops("sum"), ["200", "202", "2020", "2023", "20230"]);
    assert_eq!(adapter.output("stdout"), "20230\n");
}

#[test]
fn a_data_breakpoint_watches_an_element_however_it_is_assigned() {
    let program = "const p = pair(1, 2);\nconst q = pair(1, 2);\n0;\nbuild_list(x => x, 50000);\nset_tail(q, 3);\nset_head(p, 4);\nset_tail(p, 5);\np[1] = 6;";
    let mut adapter = Adapter::at_line(program, 3);
    let top = adapter.scope("Program");
    let pair = adapter.member(&top, "p");
    assert_eq!(adapter.break_on_change(&pair, "tail"), "the tail of pair #1");
    let global = adapter.scope("Global")["variablesReference"].clone();
    let info =
        adapter.ask("dataBreakpointInfo", json!({ "variablesReference": global, "name": "map" }));
    assert_eq!(info.get("dataId"), Some(&Value::Null));
    assert_eq!(
        adapter.walk("continue continue continue"),
        ["set_tail(p, 5)", "p[1] = 6", "exit 0"]
    );
}

#[test]
fn breakpoints_change_while_the_program_runs() {
    let mut adapter = Adapter::running(SPIN, json!({}), json!([]));
    adapter.set_breakpoints(json!([{ "line": 3, "condition": "n % 1000 === 999" }]));
    assert_eq!((adapter.stop(), adapter.watch("n % 1000")), ("breakpoint".into(), "999".into()));
}

#[test]
fn a_breakpoint_that_is_sent_again_keeps_its_count() {
    let counted = json!({ "line": 3, "hitCondition": "% 3" });
    let mut adapter = Adapter::running(SUM, json!({}), json!([counted]));
    adapter.stop();
    adapter.walk("next next");
    adapter.set_breakpoints(json!([{ "line": 1 }, counted]));
    assert_eq!((adapter.go("continue"), adapter.watch("i")), ("breakpoint".into(), "6".into()));
}

#[test]
fn on_a_loops_head_an_expression_sees_the_coming_round() {
    let condition = json!([{ "line": 2, "condition": "i === 1 || i === 3" }]);
    assert_eq!(Adapter::running(SUM, json!({}), condition).values_at_stops("sum"), ["0", "3"]);

    let mut adapter = Adapter::running(SUM, json!({}), json!([{ "line": 2, "logMessage": "{i}" }]));
    adapter.stop();
    assert_eq!(adapter.output("console"), "1\n2\n3\n4\n5\n6\n7\n");
}

#[test]
fn a_breakpoint_that_moves_says_so_once() {
    let mut adapter = Adapter::at_entry(BANK, json!({}));
    let moved = "Line 8 of main.sjs has nothing to stop at, so its breakpoint has moved to line 9.";
    for _ in 0..2 {
        let placed = adapter.set_breakpoints(json!([{ "line": 8 }, { "line": 10 }]));
        assert_eq!([&placed[0]["message"], &placed[1]["message"]], [&json!(moved), &json!(null)]);
    }
    adapter.go("continue");
    assert_eq!(adapter.output("console"), format!("{moved}\n"));
}
