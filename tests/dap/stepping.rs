use serde_json::json;

use super::adapter::{Adapter, text};

const CALLS: &str = "\
function square(x) {
    const y = x * x;
    return y;
}
function last(x) {
    return square(x + 1);
}
const a = square(2) + square(3);
const b = last(1);
b;
";

#[test]
fn step_in_visits_each_component_and_instruction() {
    let mut adapter = Adapter::at_entry("1 + 2 * 3;", json!({}));
    assert_eq!(adapter.highlighted(), "1 + 2 * 3;");
    let visited = adapter.walk("stepIn stepIn stepIn stepIn stepIn stepIn");
    assert_eq!(visited, ["1 + 2 * 3", "1", "2 * 3", "2", "3", "2 * 3"]);
    assert_eq!(adapter.entries("Control"), ["*", "+"]);
    assert_eq!(adapter.entries("Stash"), ["3", "2", "1"]);
    assert_eq!(adapter.walk("stepIn"), ["1 + 2 * 3"]);
    assert_eq!(adapter.entries("Stash"), ["6", "1"]);
    assert_eq!(adapter.walk("stepIn"), ["exit 0"]);
}

#[test]
fn by_statement_a_lambdas_body_counts_and_a_block_does_not() {
    let program = "const f = x => x + 1;\n{\n    f(1);\n}\n2;";
    let mut adapter = Adapter::at_entry(program, json!({ "stepping": "statement" }));
    assert_eq!(adapter.walk("stepIn stepIn stepIn"), ["f(1);", "x + 1", "2;"]);
}

#[test]
fn granularity_wins_over_stepping_which_can_be_switched() {
    let mut adapter = Adapter::at_entry("1;\n2;\n3;\n4;\n5;", json!({}));
    for (granularity, expected) in [("statement", "2;"), ("line", "3;"), ("instruction", "3")] {
        adapter.ask("stepIn", json!({ "threadId": 1, "granularity": granularity }));
        assert_eq!((adapter.stop(), adapter.highlighted()), ("step".into(), expected.into()));
    }
    adapter.ask("sourcescope/stepping", json!({ "stepping": "statement" }));
    assert_eq!(adapter.walk("stepIn stepIn"), ["4;", "5;"]);
}

#[test]
fn next_inside_a_statement_finishes_the_expression() {
    let mut adapter = Adapter::at_line(CALLS, 8);
    let visited = adapter.walk("stepIn stepIn next next");
    assert_eq!(
        visited,
        ["square(2) + square(3)", "square(2)", "square(3)", "square(2) + square(3)"]
    );
    assert_eq!(adapter.entries("Stash"), ["9", "4"]);
    assert_eq!(adapter.walk("next next next")[1..], ["const b = last(1);", "b;"]);
}

#[test]
fn next_enters_neither_a_tail_call_nor_the_callers_next_call() {
    let mut adapter = Adapter::at_line(CALLS, 6);
    assert_eq!(adapter.walk("next"), ["b;"]);
    let mut adapter = Adapter::at_line(CALLS, 3);
    adapter.set_breakpoints(json!([]));
    assert_eq!(adapter.walk("next"), ["const b = last(1);"]);
}

#[test]
fn next_stops_at_a_breakpoint_on_its_way() {
    let mut adapter = Adapter::at_line(CALLS, 8);
    adapter.set_breakpoints(json!([{ "line": 3 }]));
    assert_eq!(adapter.go("next"), "breakpoint");
    assert_eq!(adapter.calls(), ["square(2):3", "Program:8"]);
}

#[test]
fn step_out_finishes_tail_calls_and_shows_the_value() {
    let mut adapter = Adapter::at_line(CALLS, 6);
    assert_eq!(adapter.walk("stepOut"), ["last(1)"]);
    assert!(adapter.environment(0)[0].starts_with("Program | (return value) = 4, square = "));
    assert_eq!(adapter.entries("Stash"), ["4"]);
    assert_eq!(adapter.walk("stepOut"), ["exit 0"]);
}

const MAP: &str = "map(x =>\n    x + 1,\n    list(1, 2));\n0;";

#[test]
fn the_library_is_hidden_but_its_callbacks_are_not() {
    let mut adapter = Adapter::at_entry(MAP, json!({ "stepping": "statement" }));
    assert_eq!(adapter.walk("stepIn stepIn"), ["x + 1", "x + 1"]);
    assert_eq!(adapter.calls(), ["(x => ...)(2):2", "Program:1"]);
    assert_eq!(adapter.environment(0), ["E2: x => ... | x = 2", "Program | "]);
    assert_eq!(adapter.entries("Control"), ["x + 1", "env", "the rest of map", "pop", "0;"]);
    assert_eq!(adapter.walk("stepOut"), ["map(x =>"]);
    assert_eq!(adapter.entries("Stash"), ["3"]);
    assert_eq!(adapter.walk("stepOut"), ["map(x =>"]);
    assert_eq!(adapter.entries("Stash"), ["list(2, 3)"]);
}

fn returned(adapter: &mut Adapter) -> String {
    let innermost = adapter.scopes(0).remove(0);
    text(&adapter.member(&innermost, "(return value)")["value"])
}

#[test]
fn leaving_a_function_that_the_library_calls_stops_right_after_that_call() {
    let program = "function sq(x) {\n    return x * x;\n}\nmap(sq, list(2, 3, 4));\n0;";
    for request in ["stepOut", "next"] {
        let mut adapter = Adapter::at_line(program, 2);
        adapter.set_breakpoints(json!([]));
        assert_eq!(adapter.walk(request), ["map(sq, list(2, 3, 4))"]);
        assert_eq!(returned(&mut adapter), "4");
        assert_eq!(
            adapter.ask("sourcescope/explain", json!({})),
            json!({ "next": "Your function has returned 4 to the library, which goes on with this call." })
        );
        adapter
            .ask("sourcescope/diagram", json!({ "format": "text", "showControlAndStash": true }));

        adapter.go("stepIn");
        assert_eq!(adapter.calls(), ["sq(3):1", "Program:4"]);
        adapter.go("stepBack");
        assert_eq!(returned(&mut adapter), "4");
        adapter.go("stepBack");
        assert_eq!(adapter.calls(), ["sq(2):2", "Program:4"]);
        assert_eq!(adapter.walk("next next"), ["map(sq, list(2, 3, 4))", "0;"]);
    }
}

#[test]
fn any_function_of_the_library_is_left_like_that_even_by_a_tail_call() {
    let calls = [
        "filter(f, list(list(7), null))",
        "for_each(f, list(list(7), null))",
        "build_list(n => f(list(n)), 2)",
        "accumulate((x, y) => f(x), 0, list(null, list(7)))",
        "eval_stream(stream_map(f, stream(list(7), null)), 2)",
        "map(xs => map(f, xs), list(list(list(7)), null))",
    ];
    for call in calls {
        for request in ["stepOut", "next"] {
            let program = format!("function f(xs) {{\n    return equal(xs, xs);\n}}\n{call};");
            let mut adapter = Adapter::at_line(&program, 2);
            adapter.set_breakpoints(json!([]));
            assert_eq!(adapter.go(request), "step", "{call}");
            assert_eq!(returned(&mut adapter), "true", "{request} in {call}");
        }
    }
}

#[test]
fn the_library_can_be_stepped_into_and_is_served_by_reference() {
    let mut adapter =
        Adapter::at_entry(MAP, json!({ "stepping": "statement", "stepIntoLibrary": true }));
    adapter.go("stepIn");
    let top = adapter.frames().remove(0);
    assert_eq!(
        (&top["name"], top["source"].get("path")),
        (&json!("map(x => ..., list(1, 2))"), None)
    );
    let source =
        adapter.ask("source", json!({ "sourceReference": top["source"]["sourceReference"] }));
    let before: Vec<&str> = source["content"]
        .as_str()
        .unwrap()
        .lines()
        .take(top["line"].as_u64().unwrap() as usize)
        .collect();
    assert!(
        before
            .iter()
            .rfind(|line| line.starts_with("function "))
            .unwrap()
            .starts_with("function map(")
    );
}

#[test]
fn an_error_stops_at_the_failing_component_with_every_frame() {
    let program = "function f(xs) {\n    return 1 + length(xs);\n}\n2 * f(pair(1, 2));";
    let mut adapter = Adapter::running(program, json!({}), json!([]));
    assert_eq!((adapter.stop(), adapter.highlighted()), ("exception".into(), "length(xs)".into()));
    assert_eq!(adapter.calls(), ["f([1, 2]):2", "Program:4"]);
    assert_eq!(adapter.watch("xs"), "[1, 2]");
    let info = adapter.ask("exceptionInfo", json!({ "threadId": 1 }));
    assert_eq!(info["exceptionId"], "type-error");
    assert!(info["description"].as_str().unwrap().contains("`length`"));
    assert_eq!(adapter.go("continue"), "exit 1");
    assert!(adapter.output("stderr").contains("    in f([1, 2]), at "));
}

#[test]
fn without_the_filter_an_error_ends_the_program() {
    let mut adapter = Adapter::at_entry("error(1);", json!({}));
    adapter.ask("setExceptionBreakpoints", json!({ "filters": [] }));
    assert_eq!(adapter.go("continue"), "exit 1");
}
