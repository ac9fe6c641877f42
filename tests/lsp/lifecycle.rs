//! How the server starts and ends, and what bad input costs.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::support::Folder;
use crate::support::wire::{Ended, frame};

fn quietly(status: i32) -> Ended {
    Ended { status, stderr: String::new() }
}

#[test]
fn exit_ends_the_process_though_its_input_stays_open() {
    for params in [json!({}), json!([]), Value::Null] {
        let mut editor = Editor::plain();
        assert_eq!(editor.request("shutdown", params.clone()), Value::Null);
        assert_eq!(
            editor.call("workspace/symbol", json!({ "query": "" }))["error"]["code"],
            -32600
        );
        editor.notify("exit", params);
        assert_eq!(editor.wire.wait(), quietly(0));
    }
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let mut editor = Editor::plain();
    editor.notify("exit", Value::Null);
    assert_eq!(editor.wire.wait(), quietly(1));
}

#[test]
fn the_end_of_the_input_ends_the_process_after_the_last_diagnostics() {
    let mut editor = Editor::plain();
    editor.open("main.sjs", "lost;");
    editor.wire.send_bytes(b"Content-Length: 100\r\n\r\n{");
    editor.wire.close_input();
    assert_eq!(editor.wire.wait(), quietly(0));
    assert_eq!(editor.problems("main.sjs"), ["0:0-0:4 unbound-name"]);
}

#[test]
fn a_request_before_initialize_is_refused() {
    let mut editor = Editor::spawn(Folder::new());
    assert_eq!(editor.call("workspace/symbol", json!({ "query": "" }))["error"]["code"], -32002);
    assert_eq!(editor.call("initialize", json!(7))["error"]["code"], -32602);
    editor.initialize(json!({ "capabilities": {} }));
    assert_eq!(editor.call("initialize", json!({ "capabilities": {} }))["error"]["code"], -32600);
    editor.assert_serves();
}

#[test]
fn what_the_server_does_not_know_does_not_keep_it_from_starting() {
    let mut editor = Editor::spawn(Folder::new());
    let hover = json!({ "contentFormat": ["markdown", "html"] });
    let capabilities = json!({ "textDocument": { "hover": hover }, "workspace": [] });
    let params = json!({ "trace": "compact", "rootUri": "", "capabilities": capabilities });
    editor.request("initialize", params);
    let at = editor.open_at("main.sjs", "head$0;");
    assert_eq!(editor.ask("hover", &at)["contents"]["kind"], "markdown");
}

#[test]
fn a_request_that_is_cancelled_before_its_turn_is_not_begun() {
    let mut editor = Editor::plain();
    let params = json!({ "query": "" });
    let request =
        json!({ "jsonrpc": "2.0", "id": "a", "method": "workspace/symbol", "params": params });
    let cancel = json!({ "jsonrpc": "2.0", "method": "$/cancelRequest", "params": { "id": "a" } });
    editor.wire.send_bytes(&[frame(request.to_string()), frame(cancel.to_string())].concat());
    assert_eq!(editor.response("a")["error"]["code"], -32800);
    editor.wire.send(&request);
    assert_eq!(editor.response("a")["result"], json!([]));
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::plain();
    let cases = [
        (frame("{oops"), -32700),
        (frame("[".repeat(100_000)), -32700),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), -32700),
        (b"Content-Length: 99999999999\r\n\r\n{}".to_vec(), -32700),
        (frame("[]"), -32600),
        (frame("7"), -32600),
        (frame(r#"{"jsonrpc": "2.0", "method": 7}"#), -32600),
    ];
    for (bytes, code) in cases {
        editor.wire.send_bytes(&bytes);
        assert_eq!(editor.response(Value::Null)["error"]["code"], code);
        editor.assert_serves();
    }
}

#[test]
fn every_request_is_answered() {
    let mut editor = Editor::plain();
    for unknown in ["no/such/method", "$/unknown"] {
        assert_eq!(editor.call(unknown, json!({}))["error"]["code"], -32601);
    }
    assert_eq!(editor.call("textDocument/hover", json!({}))["error"]["code"], -32602);
    let missing = json!({ "textDocument": { "uri": editor.uri("missing.sjs") } });
    assert_eq!(editor.request("textDocument/documentSymbol", missing), Value::Null);
    editor.wire.send(&json!({ "id": "no version", "method": "shutdown" }));
    assert_eq!(editor.response("no version")["error"]["code"], -32600);
    editor.assert_serves();
}

#[test]
fn text_that_cannot_be_read_is_not_dropped_in_silence() {
    let mut editor = Editor::plain();
    editor.notify("textDocument/didOpen", json!({ "textDocument": { "text": "1;" } }));
    let log = editor.wire.take(|it| it["method"] == "window/logMessage");
    assert!(log["params"]["message"].as_str().unwrap().contains("missing field `uri`"), "{log}");
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_costs_one_request() {
    let mut editor = Editor::plain();
    editor.wire.send(&json!({ "jsonrpc": "2.0", "id": "bug", "method": "sourcescope/panic" }));
    assert_eq!(editor.response("bug")["error"]["code"], -32603);
    editor.assert_serves();
    editor.wire.close_input();
    assert_eq!(editor.wire.wait().stderr.lines().count(), 1);
}
