//! What real clients do.

use serde_json::{Value, json};

use super::adapter::{Adapter, text};
use super::{BANK, SPIN};
use crate::support::Folder;
use crate::support::wire::{Ended, frame};

const QUIET: Ended = Ended { status: 0, stderr: String::new() };

#[test]
fn the_opening_requests_come_in_any_order_without_waiting() {
    for order in [[0, 1, 2], [1, 0, 2], [1, 2, 0], [2, 1, 0]] {
        let mut adapter = Adapter::spawn(Folder::with_main("1;\n\n2;"));
        adapter.send("initialize", json!({ "adapterID": "source" }));
        let moved =
            "Line 2 of main.sjs has nothing to stop at, so its breakpoint has moved to line 3.";
        let requests = [
            ("launch", json!({ "program": "main.sjs" })),
            (
                "setBreakpoints",
                json!({ "source": adapter.source("main.sjs"), "breakpoints": [{ "line": 2 }] }),
            ),
            ("configurationDone", Value::Null),
        ];
        for index in order {
            adapter.send(requests[index].0, requests[index].1.clone());
        }
        let set = adapter.take(|message| message["command"] == "setBreakpoints");
        assert_eq!(
            set["body"]["breakpoints"],
            json!([{ "id": 1, "verified": true, "line": 3, "column": 1, "message": moved }])
        );
        assert_eq!(adapter.stop(), "breakpoint");
    }
}

#[test]
fn nothing_runs_before_configuration_is_done() {
    let mut adapter = Adapter::new("display(1);");
    adapter.launch(json!({}));
    adapter.ask("threads", json!({}));
    assert_eq!(adapter.output("stdout"), "");
    assert_eq!(adapter.go("configurationDone"), "exit 0");
}

#[test]
fn a_function_breakpoint_from_before_launch_is_verified_by_an_event() {
    let mut adapter = Adapter::new(BANK);
    let set = adapter
        .ask("setFunctionBreakpoints", json!({ "breakpoints": [{ "name": "make_withdraw" }] }));
    adapter.launch(json!({}));
    let changed = adapter.event("breakpoint")["breakpoint"].take();
    assert_eq!(
        (&changed["id"], &changed["verified"]),
        (&set["breakpoints"][0]["id"], &json!(true))
    );
}

#[test]
fn arguments_may_be_absent_null_or_empty() {
    let mut adapter = Adapter::at_entry(BANK, json!({}));
    adapter.wire.send(&json!({ "seq": 99, "type": "request", "command": "threads" }));
    assert_eq!(adapter.response(99)["success"], true);
    for none in [Value::Null, json!({}), json!([])] {
        assert_eq!(adapter.ask("threads", none.clone())["threads"][0]["id"], 1);
        assert_eq!(adapter.ask("loadedSources", none)["sources"][0]["name"], "main.sjs");
    }
}

#[test]
fn a_steps_response_comes_before_its_stop_even_without_waiting() {
    let mut adapter = Adapter::at_entry("1;\n2;\n3;", json!({}));
    adapter.wire.unread.clear();
    for command in ["next", "next", "stepBack", "stackTrace"] {
        adapter.send(command, json!({ "threadId": 1 }));
    }
    let trace = adapter.take(|message| message["command"] == "stackTrace");
    assert_eq!(trace["body"]["stackFrames"][0]["line"], 2);
    let name = |message: &Value| text(message.get("command").unwrap_or(&message["event"]));
    let order: Vec<String> = adapter.wire.unread.iter().map(name).collect();
    assert_eq!(order, ["next", "stopped", "next", "stopped", "stepBack", "stopped"]);
}

#[cfg(unix)]
#[test]
fn files_match_by_canonical_path_and_keep_the_clients_spelling() {
    let mut adapter = Adapter::new("1;\n2;");
    std::os::unix::fs::symlink(adapter.folder.path(""), adapter.folder.path("link")).unwrap();
    adapter.launch(json!({}));
    let source = adapter.source("link/link/./main.sjs");
    adapter.ask("setBreakpoints", json!({ "source": source, "breakpoints": [{ "line": 2 }] }));
    assert_eq!(adapter.go("configurationDone"), "breakpoint");
    assert_eq!(adapter.frames()[0]["source"]["path"], source["path"]);
}

#[cfg(unix)]
#[test]
fn lines_columns_and_paths_are_as_the_client_counts_them() {
    let mut adapter = Adapter::spawn(Folder::new().with("a é.sjs", "1;\r\n\"😀\" + \"b\";"));
    adapter.ask(
        "initialize",
        json!({ "linesStartAt1": false, "columnsStartAt1": false, "pathFormat": "uri" }),
    );
    let uri = format!("file://{}", adapter.folder.path("a%20%C3%A9.sjs").display());
    adapter.ask("launch", json!({ "program": adapter.folder.path("a é.sjs") }));
    assert_eq!(adapter.ask("loadedSources", json!({}))["sources"][0]["path"], uri);
    let breakpoints = json!([{ "line": 1, "column": 7 }]);
    adapter.ask("setBreakpoints", json!({ "source": { "path": uri }, "breakpoints": breakpoints }));
    adapter.go("configurationDone");
    let top = adapter.frames().remove(0);
    assert_eq!(["line", "column", "endLine", "endColumn"].map(|field| &top[field]), [1, 7, 1, 10]);
}

#[test]
fn only_global_is_expensive_and_step_back_is_advertised() {
    let mut adapter = Adapter::spawn(Folder::with_main("1;"));
    assert_eq!(adapter.ask("initialize", json!({}))["supportsStepBack"], true);
    adapter.launch(json!({ "stopOnEntry": true, "chapter": 1 }));
    adapter.go("configurationDone");
    let expensive: Vec<Value> =
        adapter.scopes(0).into_iter().filter(|scope| scope["expensive"] == true).collect();
    assert_eq!((expensive.len(), &expensive[0]["name"]), (1, &json!("Global")));
    let global = adapter.bindings(&expensive[0]);
    assert!(global.contains("math_PI = 3.14") && !global.contains("pair"));
}

#[test]
fn no_event_is_sent_that_the_client_did_not_ask_for() {
    let mut adapter =
        Adapter::spawn(Folder::with_main("let x = 1;\ndebugger;\ndraw_data(list(x));"));
    adapter.ask("initialize", json!({}));
    adapter.launch(json!({}));
    adapter.go("configurationDone");
    adapter.type_in_console("x = 2");
    adapter.go("continue");
    adapter.event("terminated");
    assert!(
        adapter.wire.unread.iter().all(|each| ["initialized", "thread", "output"]
            .iter()
            .any(|name| each["event"] == *name))
    );
}

#[test]
fn every_request_is_answered_if_only_with_a_reason() {
    let mut adapter = Adapter::spawn(Folder::with_main(SPIN));
    assert_eq!(adapter.refusal("threads", json!({})), "The first request must be `initialize`.");
    adapter.ask("initialize", json!({}));
    assert_eq!(adapter.refusal("next", json!({})), "No program has been launched.");
    assert_eq!(adapter.refusal("fly", json!({})), "There is no request `fly`.");
    assert_eq!(adapter.refusal("attach", json!({})), "The request `attach` is not supported.");
    assert!(
        adapter.refusal("scopes", json!({ "frameId": "top" })).contains("arguments of `scopes`")
    );
    adapter.launch(json!({}));
    adapter.ask("configurationDone", json!({}));
    assert_eq!(adapter.refusal("stackTrace", json!({})), "The program is running. Pause it first.");
    adapter.go("pause");
    let stale = adapter.scope("Program")["variablesReference"].clone();
    adapter.go("next");
    adapter.scopes(0);
    assert!(
        adapter
            .refusal("variables", json!({ "variablesReference": stale }))
            .contains("earlier stop")
    );
    assert_eq!(adapter.refusal("scopes", json!({ "frameId": -1 })), "There is no stack frame -1.");
}

#[test]
fn a_malformed_message_costs_nothing_but_itself() {
    let mut adapter = Adapter::at_entry(BANK, json!({}));
    let huge = b"Content-Length: 99999999999999999999\r\n\r\n".to_vec();
    for bad in [frame("{oops"), frame("[1]"), frame(b"\xff"), b"Length: 2\r\n\r\n".to_vec(), huge] {
        adapter.wire.send_bytes(&bad);
        assert_eq!(adapter.calls(), ["Program:1"]);
        assert!(text(&adapter.event("output")["output"]).starts_with("A message "));
    }
}

#[test]
fn disconnect_is_answered_and_ends_the_process_quietly() {
    let mut adapter = Adapter::running(SPIN, json!({}), json!([]));
    adapter.ask("disconnect", Value::Null);
    assert_eq!(adapter.wire.wait(), QUIET);
}

#[test]
fn the_end_of_the_input_ends_the_process_while_a_program_spins() {
    let long_call = "let x = 1;\nfor (let i = 0; i < 60; i = i + 1) { x = pair(x, x); }\nwhile (true) { stringify(x); }";
    for program in [SPIN, long_call] {
        let mut adapter = Adapter::running(program, json!({}), json!([]));
        adapter.wire.close_input();
        assert_eq!(adapter.wire.wait(), QUIET);
    }
}

#[test]
fn vs_code_is_not_invited_to_fetch_the_top_frame_alone() {
    for (client, is_invited) in [("vscode", false), ("neovim", true)] {
        let mut adapter = Adapter::spawn(Folder::new());
        let capabilities = adapter.ask("initialize", json!({ "clientID": client }));
        assert_eq!(capabilities["supportsDelayedStackTraceLoading"], is_invited);
    }
}
