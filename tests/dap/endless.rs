//! Programs that do not end, or that display more than an editor can show.

use serde_json::{Value, json};

use super::SPIN;
use super::adapter::{Adapter, text};

const COUNT_UP: &str = "function up(n) {\n    display(n);\n    return up(n + 1);\n}\nup(0);";

/// Each tick takes so long that a slice of them would outlast a test.
const SLOW_TICKS: &str = "\
let xs = 1;
for (let i = 0; i < 16; i = i + 1) { xs = pair(xs, xs); }
debugger;
while (true) { stringify(xs); }
";

fn as_editor(program: &str, breakpoints: Value) -> Adapter {
    Adapter::running(program, json!({ "throttleOutput": true, "reportRunning": true }), breakpoints)
}

fn lines(numbers: std::ops::Range<usize>) -> String {
    numbers.map(|number| format!("{number}\n")).collect()
}

fn await_output(adapter: &mut Adapter, part: &str) -> Value {
    let is_it = |output: &str| output.contains(part);
    adapter.take(|event| event["body"]["output"].as_str().is_some_and(is_it))["body"].take()
}

fn await_flood(adapter: &mut Adapter) {
    await_output(adapter, "more than the editor can show");
}

#[test]
fn a_client_that_asks_for_nothing_gets_all_output() {
    let program = "for (let i = 0; i < 30000; i = i + 1) { display(i); }\n\
                   let s = 'é';\nfor (let i = 0; i < 20; i = i + 1) { s = s + s; }\ns;";
    let mut adapter = Adapter::running(program, json!({}), json!([]));
    assert_eq!(adapter.stop(), "exit 0");
    assert!(
        adapter.output("stdout") == format!("{}\"{}\"\n", lines(0..30_000), "é".repeat(1 << 20))
    );
    assert_eq!(adapter.output("console"), "");
}

#[test]
fn an_ordinary_program_loses_nothing_to_the_throttle() {
    let program = "for (let i = 0; i < 1500; i = i + 1) { display(i); }";
    let mut adapter = as_editor(program, json!([]));
    assert_eq!(adapter.stop(), "exit 0");
    assert_eq!(adapter.output("stdout"), lines(0..1500) + "1499\n");
}

#[test]
fn every_line_of_a_flood_is_either_shown_or_counted() {
    for (request, event) in [("pause", "stopped"), ("terminate", "terminated")] {
        let mut adapter = as_editor(COUNT_UP, json!([]));
        await_flood(&mut adapter);
        adapter.ask(request, json!({}));
        adapter.event(event);
        let outputs = adapter.wire.unread.iter().filter(|event| event["event"] == "output");
        let console: String = outputs.map(|event| text(&event["body"]["output"])).collect();
        let (mut next, mut gaps) = (0, 0);
        for line in console.lines().filter(|line| !line.starts_with("The program")) {
            if let Some(gap) = line.strip_prefix("... ") {
                next += gap.split(' ').next().unwrap().parse::<usize>().unwrap();
                gaps += 1;
            } else {
                assert_eq!(line, next.to_string());
                next += 1;
            }
        }
        assert!(gaps > 0);
        assert!(adapter.output("stdout").starts_with(&lines(0..6000)));
        assert!(adapter.output("stdout").ends_with(&lines(next - 1000..next)));
    }
}

#[test]
fn drawings_log_points_and_growing_lines_are_floods_too() {
    let log_point = json!([{ "line": 3, "logMessage": "n is {n}" }]);
    let floods = [
        ("while (true) { draw_data(pair(1, 2)); }", json!([])),
        (SPIN, log_point),
        ("function stars(s) { display(s); return stars(s + '*'); }\nstars('');", json!([])),
    ];
    let adapters = floods.map(|(program, breakpoints)| as_editor(program, breakpoints));
    for mut adapter in adapters {
        await_flood(&mut adapter);
        assert_eq!(adapter.go("pause"), "pause");
        assert!(adapter.output("console").contains("left out ...\n"));
    }
}

#[test]
fn one_huge_line_is_shortened_wherever_it_comes_from() {
    let program = "let s = '*';\nfor (let i = 0; i < 19; i = i + 1) { s = s + s; }\n\
                   display(s);\nprompt(s);\ndebugger;\ns;";
    let mut adapter = as_editor(program, json!([]));
    let question = text(&await_output(&mut adapter, "Type the answer")["output"]);
    adapter.type_in_console("yes");
    adapter.stop();
    adapter.type_in_console("display(s) === s");
    assert_eq!(adapter.go("continue"), "exit 0");
    let all = question + &adapter.output("stdout") + &adapter.output("console");
    assert_eq!(all.matches("characters are left out").count(), 4);
    assert!(all.len() < 200_000);
}

#[test]
fn a_silent_program_is_said_to_be_running_and_stop_says_where() {
    let program = "function f(n) {\n    return f(n);\n}\nf(3);";
    for request in ["terminate", "disconnect"] {
        let mut adapter = as_editor(program, json!([]));
        assert_eq!(adapter.event("thread"), json!({ "reason": "started", "threadId": 1 }));
        let news = adapter.event("sourcescope/stillRunning");
        let message = "The program is still running, in f(3), at main.sjs:2. \
                       If it should have ended by now, pause it to look inside, or stop it.";
        assert_eq!((&news["message"], &news["line"]), (&json!(message), &json!(2)));
        assert_eq!(adapter.event("output")["output"], format!("{message}\n"));
        adapter.ask(request, json!({}));
        assert_eq!(
            adapter.event("output")["output"],
            "The program was stopped in f(3), at main.sjs:2.\n"
        );
    }
}

#[test]
fn a_program_that_asks_for_ever_can_be_stopped_at_a_question() {
    let mut adapter = as_editor("while (true) {\n    prompt('Again?');\n}", json!([]));
    for _ in 0..3 {
        await_output(&mut adapter, "Again?");
        adapter.type_in_console("yes");
    }
    await_output(&mut adapter, "Again?");
    adapter.ask("terminate", json!({}));
    assert_eq!(
        adapter.event("output")["output"],
        "The program was stopped in Program, at main.sjs:2.\n"
    );
}

#[test]
fn slow_ticks_hold_up_neither_requests_nor_the_word_that_the_program_runs() {
    let mut adapter = as_editor(SLOW_TICKS, json!([]));
    adapter.stop();
    adapter.ask("continue", json!({}));
    adapter.ask("threads", json!({}));
    assert_eq!(adapter.event("sourcescope/stillRunning")["line"], 4);
    adapter.set_breakpoints(json!([{ "line": 4 }]));
    assert_eq!(adapter.stop(), "breakpoint");
}

#[test]
fn a_slow_timeline_is_overtaken_and_can_be_cancelled() {
    let mut adapter = Adapter::running(SLOW_TICKS, json!({}), json!([]));
    adapter.stop();
    let cancelled = adapter.send("sourcescope/timeline", json!({}));
    let kept = adapter.send("sourcescope/timeline", json!({}));
    adapter.ask("cancel", json!({ "requestId": cancelled }));
    assert_eq!(adapter.response(cancelled)["message"], "cancelled");

    adapter.ask("sourcescope/diagram", json!({ "format": "text" }));
    assert_eq!(adapter.watch("1 + 1"), "2");
    assert_eq!(adapter.response(kept)["body"]["isWhole"], false);
}

#[test]
fn an_endless_watch_can_be_cancelled() {
    let mut adapter = Adapter::running(SLOW_TICKS, json!({}), json!([]));
    adapter.stop();
    let watch =
        adapter.send("evaluate", json!({ "expression": "while (true) { stringify(xs); }" }));
    adapter.ask("cancel", json!({ "requestId": watch }));
    assert_eq!(adapter.response(watch)["message"], "cancelled");
    assert_eq!(adapter.watch("length(list(1, 2))"), "2");
}

#[test]
fn a_long_trace_is_folded_under_its_message() {
    let program = "function f(n) { return n * f(n - 1); }\nf(5);";
    let mut adapter =
        Adapter::running(program, json!({ "maxMemory": 8, "noDebug": true }), json!([]));
    assert_eq!(adapter.stop(), "exit 1");
    let message = adapter.event("output");
    assert!(text(&message["output"]).ends_with("[limit]\n") && message["group"].is_null());
    assert_eq!(adapter.event("output")["group"], "startCollapsed");
    assert!(text(&adapter.event("output")["output"]).contains("in Program"));
    assert_eq!(adapter.event("output")["group"], "end");
}
