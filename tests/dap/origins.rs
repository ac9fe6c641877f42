use serde_json::{Value, json};

use super::adapter::{Adapter, list, text};
use crate::support::Folder;

const MIDDLE: &str = "\
function middle(low, high) {
    return (low + high) / 2;
}
const a = [10, 20, 30, 40];
const p = pair(middle(0, 3), null);
display(\"looking\");
a[head(p)];
";

fn origin(adapter: &mut Adapter, arguments: Value) -> Vec<Value> {
    list(&adapter.ask("sourcescope/origin", arguments)["steps"])
}

fn sentences(steps: &[Value]) -> Vec<String> {
    steps.iter().map(|step| format!("{}: {}", step["line"], text(&step["explanation"]))).collect()
}

fn go_to(adapter: &mut Adapter, request: &str, arguments: Value) -> String {
    adapter.ask(&format!("sourcescope/{request}"), arguments);
    adapter.event("continued");
    adapter.stop();
    adapter.highlighted()
}

fn at_end(program: &str) -> Adapter {
    let mut adapter = Adapter::at_entry(program, json!({}));
    adapter.ask("setExceptionBreakpoints", json!({ "filters": ["error", "end"] }));
    assert_eq!(adapter.go("continue"), "end");
    adapter
}

#[test]
fn an_error_leads_to_its_cause_and_each_step_can_be_visited() {
    let mut adapter = Adapter::running(MIDDLE, json!({}), json!([]));
    assert_eq!(adapter.stop(), "exception");
    let description = text(&adapter.ask("exceptionInfo", json!({ "threadId": 1 }))["description"]);
    assert!(description.contains("\n1.5 was computed from 3 and 2 by"), "{description}");
    let steps = origin(&mut adapter, json!({}));
    let expected = [
        "7: 1.5 was the head of the list `list(1.5)`, and was taken by `head(p)`.",
        "5: 1.5 became the head of a new pair in `pair(middle(0, 3), null)`.",
        "2: 1.5 was returned by `middle(0, 3)`.",
        "2: 1.5 was computed from 3 and 2 by `(low + high) / 2`.",
    ];
    assert_eq!(sentences(&steps), expected);
    assert_eq!(adapter.highlighted(), "a[head(p)]");

    assert_eq!(
        go_to(&mut adapter, "goToOrigin", json!({ "id": steps[3]["id"] })),
        "(low + high) / 2"
    );
    assert_eq!(adapter.watch("high"), "3");
    let stash = adapter.scope("Stash")["variablesReference"].clone();
    let operand = origin(&mut adapter, json!({ "variablesReference": stash, "name": "1" }));
    assert_eq!(sentences(&operand), ["2: 3 was computed from 0 and 3 by `low + high`."]);
    assert_eq!(go_to(&mut adapter, "goToOrigin", json!({ "id": steps[0]["id"] })), "head(p)");
    assert_eq!(adapter.go("continue"), "exception");
}

#[test]
fn a_name_in_the_code_is_not_taken_for_another_of_its_spelling() {
    let program = "const n = 1;\nconst f = n =>\n    n + 1;\nconst g = n => f(n * 2) + 1;\n\
                   const h = n => n;\ng(5);\n";
    let mut adapter = Adapter::at_line(program, 3);
    let source = adapter.source("main.sjs");
    let at = |expression: &str, line: u32, column: u32| json!({ "expression": expression, "source": source, "line": line, "column": column });
    for (question, value) in [
        (at("n", 1, 7), "1"),
        (at("n", 3, 5), "10"),
        (at("n", 4, 11), "5"),
        (at("(x => x)(n)", 4, 18), "10"),
        (at("n", 400, 1), "10"),
    ] {
        assert_eq!(origin(&mut adapter, question.clone())[0]["value"], value, "{question}");
    }
    assert_eq!(
        adapter.refusal("sourcescope/origin", at("n", 5, 16)),
        "This `n` has no value now. Stop the program there, and ask again."
    );
}

#[test]
fn any_value_can_be_asked_about() {
    let mut adapter = Adapter::at_line(MIDDLE, 7);
    let program = adapter.scope("Program");
    let array = adapter.member(&program, "a")["variablesReference"].clone();
    let element = origin(&mut adapter, json!({ "variablesReference": array, "name": "2" }));
    assert_eq!(element[0]["value"], "30");
    assert_eq!(
        sentences(&origin(&mut adapter, json!({ "expression": "list_ref(p, 0)" }))).len(),
        3
    );
    let name = json!({ "variablesReference": program["variablesReference"], "name": "p" });
    assert_eq!(
        sentences(&origin(&mut adapter, name))[0],
        "5: `p` was declared with the list `list(1.5)`."
    );
    let new = adapter.ask("sourcescope/origin", json!({ "expression": "1 + a[0]" }));
    assert!(list(&new["steps"]).is_empty() && text(&new["note"]).contains("only just computed"));
    let frame = adapter.frames()[0]["id"].clone();
    let watch = json!({ "expression": "pair(1, 2)", "context": "watch", "frameId": frame });
    let pair = adapter.ask("evaluate", watch)["variablesReference"].clone();
    let part = json!({ "variablesReference": pair, "name": "head" });
    assert_eq!(adapter.ask("sourcescope/origin", part), new);
    assert!(
        adapter.refusal("sourcescope/origin", json!({})).contains("neither failed nor finished")
    );

    adapter.type_in_console("a[2] = 7");
    assert!(
        adapter
            .refusal("sourcescope/goToOrigin", json!({ "id": element[0]["id"] }))
            .contains("Ask again")
    );
    let changed = adapter.ask("sourcescope/origin", json!({ "expression": "a[2]" }));
    assert_eq!(
        changed,
        json!({ "steps": [], "note": "The value cannot be followed further back." })
    );
}

#[test]
fn the_end_shows_the_value_and_keeps_the_history() {
    let program = "const f = x => display(x * 2);\nf(1);\n{ const y = f(2); y + 1; }\n";
    let mut adapter = at_end(program);
    assert_eq!(adapter.entries("Stash"), ["5"]);
    assert!(adapter.entries("Control").is_empty());
    assert_eq!(adapter.environment(0).len(), 1);
    adapter.ask(
        "sourcescope/diagram",
        json!({ "format": "text", "showControlAndStash": true, "showUnreachable": true }),
    );
    adapter.ask("sourcescope/timeline", json!({}));
    let steps = origin(&mut adapter, json!({}));
    assert_eq!(sentences(&steps)[1], "3: 5 was computed from 4 and 1 by `y + 1`.");
    let lines = adapter.ask("sourcescope/displayed", json!({}));
    assert_eq!(lines["lines"], json!([{ "number": 1, "text": "2" }, { "number": 2, "text": "4" }]));
    assert_eq!(go_to(&mut adapter, "goToDisplayed", json!({ "number": 1 })), "display(x * 2)");
    assert_eq!(adapter.watch("x"), "1");
    assert_eq!(adapter.go("continue"), "end");
    adapter.go("stepBack");
    assert_eq!(adapter.highlighted(), "y + 1");
    assert_eq!(adapter.go("continue"), "end");
    adapter.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(adapter.event("exited")["exitCode"], 0);
}

#[test]
fn nothing_can_be_changed_at_the_end() {
    let mut adapter = at_end("const a = [1];");
    let refusal =
        adapter.refusal("evaluate", json!({ "expression": "a[0] = 2", "context": "repl" }));
    assert!(refusal.contains("has finished"), "{refusal}");
    assert_eq!(adapter.type_in_console("a[0]"), "1");
}

#[test]
fn a_call_of_the_tree_can_be_debugged() {
    let program = "const fib = n => n < 2 ? n : fib(n - 1) + fib(n - 2);\nfib(5);";
    let traced = Folder::with_main(program).run("trace main.sjs --format json");
    let trace: Value = serde_json::from_str(&traced.stdout).unwrap();
    let began = &trace["tree"][0]["children"][1]["began"];
    let mut adapter = Adapter::running(program, json!({ "stopAtCall": began }), json!([]));
    adapter.stop();
    assert_eq!((adapter.watch("n"), adapter.frames().len()), ("3".to_owned(), 3));
}

/// No skip passes a value that moves between elements, so each of these moves is followed.
const LONG_WAY: &str =
    "const a = [-1];\nfor (let i = 0; i < 10000000; i = i + 1) { a[0] = a[0]; }\nconst b = 7;\nb;";

#[test]
fn a_long_search_holds_up_no_request_and_can_be_cancelled() {
    let mut adapter = Adapter::at_line(LONG_WAY, 4);
    let search = adapter.send("sourcescope/origin", json!({ "expression": "a[0]" }));
    assert_eq!(adapter.watch("a[0]"), "-1");
    adapter.ask("cancel", json!({ "requestId": search }));
    assert_eq!(adapter.response(search)["message"], "cancelled");

    let outdated = adapter.send("sourcescope/origin", json!({ "expression": "a[0]" }));
    assert_eq!(origin(&mut adapter, json!({ "expression": "b" }))[0]["value"], "7");
    assert_eq!(adapter.response(outdated)["message"], "cancelled");
}

#[test]
fn a_long_search_shows_its_progress_where_it_can_be_cancelled_too() {
    let mut adapter = Adapter::spawn(Folder::with_main(LONG_WAY));
    adapter.ask("initialize", json!({ "adapterID": "source", "supportsProgressReporting": true }));
    adapter.launch(json!({}));
    adapter.set_breakpoints(json!([{ "line": 4 }]));
    adapter.ask("configurationDone", json!({}));
    assert_eq!(adapter.stop(), "breakpoint");

    let search = adapter.send("sourcescope/origin", json!({ "expression": "a[0]" }));
    let start = adapter.event("progressStart");
    assert_eq!(start["title"], "Looking for where the value came from");
    assert_eq!(start["cancellable"], true);
    let update = adapter.event("progressUpdate");
    assert!(update["percentage"].as_i64() > start["percentage"].as_i64(), "{start} {update}");
    adapter.ask("cancel", json!({ "progressId": start["progressId"] }));
    assert_eq!(adapter.event("progressEnd")["progressId"], start["progressId"]);
    assert_eq!(adapter.response(search)["message"], "cancelled");
    assert_eq!(adapter.highlighted(), "b;");
}

#[test]
fn a_parse_tree_is_shown_as_code_and_a_stream_as_one() {
    let program = "const t = parse('f(-x, (a + 1) * 2, y => y);');\nconst s = integers_from(1);\n\
                   const g = component => {\nreturn 0; };\ng(parse('const k = 1; k;'));";
    let mut adapter = Adapter::at_line(program, 4);
    assert_eq!(adapter.watch("t"), "⟨f(-x, (a + 1) * 2, (y) => y)⟩");
    assert_eq!(adapter.watch("s"), "stream(1, ...)");
    assert_eq!(adapter.watch("list('name', 1)"), "list(\"name\", 1)");
    assert_eq!(adapter.frames()[0]["name"], "g(⟨const k = 1; k;⟩)");
    let mut plain = Adapter::at_line("const p = list('name', 'Ada');\n0;", 2);
    assert_eq!(plain.watch("p"), "list(\"name\", \"Ada\")");
}
