//! A client that speaks as an editor does, and sums up what a user would see.

use std::fs;
use std::io::Write;

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::wire::Wire;

pub(super) struct Adapter {
    pub(super) wire: Wire,
    pub(super) folder: Folder,
    seq: i64,
    /// Every message taken, for the check against DAP's schema.
    transcript: Vec<Value>,
}

impl Adapter {
    pub(super) fn spawn(folder: Folder) -> Adapter {
        Adapter::spawn_as("dap", folder)
    }

    pub(super) fn spawn_as(command: &str, folder: Folder) -> Adapter {
        Adapter {
            wire: Wire::spawn(folder.command(command)),
            folder,
            seq: 0,
            transcript: Vec::new(),
        }
    }

    /// Initialized, with the program in `main.sjs`.
    pub(super) fn new(program: &str) -> Adapter {
        let mut adapter = Adapter::spawn(Folder::with_main(program));
        adapter
            .ask("initialize", json!({ "adapterID": "source", "supportsInvalidatedEvent": true }));
        adapter
    }

    pub(super) fn running(program: &str, options: Value, breakpoints: Value) -> Adapter {
        let mut adapter = Adapter::new(program);
        adapter.launch(options);
        adapter.set_breakpoints(breakpoints);
        adapter.ask("configurationDone", json!({}));
        adapter
    }

    pub(super) fn at_entry(program: &str, mut options: Value) -> Adapter {
        options["stopOnEntry"] = true.into();
        let mut adapter = Adapter::running(program, options, json!([]));
        assert_eq!(adapter.stop(), "entry");
        adapter
    }

    pub(super) fn at_line(program: &str, line: u32) -> Adapter {
        let mut adapter = Adapter::running(program, json!({}), json!([{ "line": line }]));
        assert_eq!(adapter.stop(), "breakpoint");
        adapter
    }

    pub(super) fn launch(&mut self, mut options: Value) {
        options["program"] = json!(self.folder.path("main.sjs"));
        self.ask("launch", options);
    }

    pub(super) fn source(&self, name: &str) -> Value {
        json!({ "path": self.folder.path(name) })
    }

    pub(super) fn set_breakpoints(&mut self, breakpoints: Value) -> Value {
        let arguments = json!({ "source": self.source("main.sjs"), "breakpoints": breakpoints });
        self.ask("setBreakpoints", arguments)["breakpoints"].take()
    }

    /// Sends a request without waiting, and gives its number.
    pub(super) fn send(&mut self, command: &str, arguments: Value) -> i64 {
        self.seq += 1;
        let request = json!({ "seq": self.seq, "type": "request", "command": command, "arguments": arguments });
        self.wire.send(&request);
        self.seq
    }

    #[track_caller]
    pub(super) fn take(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        let message = self.wire.take(wanted);
        self.transcript.push(message.clone());
        message
    }

    #[track_caller]
    pub(super) fn response(&mut self, seq: i64) -> Value {
        self.take(|message| message["request_seq"] == seq)
    }

    /// The body of the response, which must be a success.
    #[track_caller]
    pub(super) fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let seq = self.send(command, arguments);
        let mut response = self.response(seq);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    /// The reason for which the request is refused.
    #[track_caller]
    pub(super) fn refusal(&mut self, command: &str, arguments: Value) -> String {
        let seq = self.send(command, arguments);
        let response = self.response(seq);
        assert_eq!(response["success"], false, "{response}");
        assert_eq!(response["command"], command);
        text(&response["message"])
    }

    #[track_caller]
    pub(super) fn event(&mut self, name: &str) -> Value {
        self.take(|message| message["event"] == name)["body"].take()
    }

    /// Why the program next stops, or `exit` and its status.
    #[track_caller]
    pub(super) fn stop(&mut self) -> String {
        let event =
            self.take(|message| message["event"] == "stopped" || message["event"] == "exited");
        match &event["body"]["reason"] {
            Value::Null => format!("exit {}", event["body"]["exitCode"]),
            reason => text(reason),
        }
    }

    /// Sends a request such as `next` or `continue`, and tells why the program then stops.
    #[track_caller]
    pub(super) fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({ "threadId": 1 }));
        self.stop()
    }

    /// The highlighted text after each of these requests.
    #[track_caller]
    pub(super) fn walk(&mut self, commands: &str) -> Vec<String> {
        let step = |command| match self.go(command) {
            ended if ended.starts_with("exit") => ended,
            _ => self.highlighted(),
        };
        commands.split(' ').map(step).collect()
    }

    /// The value of an expression at each stop, from here to the end.
    pub(super) fn values_at_stops(&mut self, expression: &str) -> Vec<String> {
        let mut values = Vec::new();
        while !self.stop().starts_with("exit") {
            values.push(self.watch(expression));
            self.ask("continue", json!({ "threadId": 1 }));
        }
        values
    }

    /// What has come so far in output events of one category.
    pub(super) fn output(&self, category: &str) -> String {
        let events = self.wire.unread.iter().filter(|event| event["body"]["category"] == category);
        events.map(|event| text(&event["body"]["output"])).collect()
    }

    pub(super) fn frames(&mut self) -> Vec<Value> {
        list(&self.ask("stackTrace", json!({ "threadId": 1, "levels": 20 }))["stackFrames"])
    }

    /// Each stack frame's name and line.
    pub(super) fn calls(&mut self) -> Vec<String> {
        self.frames()
            .iter()
            .map(|frame| format!("{}:{}", text(&frame["name"]), frame["line"]))
            .collect()
    }

    /// The first line of the top stack frame's range.
    pub(super) fn highlighted(&mut self) -> String {
        let top = self.frames().remove(0);
        let program = fs::read_to_string(text(&top["source"]["path"])).unwrap();
        let at = |field: &str| top[field].as_u64().unwrap() as usize - 1;
        let line: Vec<u16> = program.lines().nth(at("line")).unwrap().encode_utf16().collect();
        let end = if at("line") == at("endLine") { at("endColumn") } else { line.len() };
        String::from_utf16(&line[at("column")..end]).unwrap()
    }

    /// The scopes of the stack frame that is so many below the top.
    pub(super) fn scopes(&mut self, below: usize) -> Vec<Value> {
        let frame = self.frames()[below]["id"].clone();
        list(&self.ask("scopes", json!({ "frameId": frame }))["scopes"])
    }

    pub(super) fn scope(&mut self, name: &str) -> Value {
        self.scopes(0).into_iter().find(|scope| scope["name"] == name).expect("no such scope")
    }

    /// What a scope or a variable opens to.
    pub(super) fn open(&mut self, parent: &Value) -> Vec<Value> {
        let arguments = json!({ "variablesReference": parent["variablesReference"] });
        list(&self.ask("variables", arguments)["variables"])
    }

    pub(super) fn member(&mut self, parent: &Value, name: &str) -> Value {
        self.open(parent).into_iter().find(|each| each["name"] == name).expect("no such member")
    }

    pub(super) fn bindings(&mut self, parent: &Value) -> String {
        let shown = |each: &Value| format!("{} = {}", text(&each["name"]), text(&each["value"]));
        self.open(parent).iter().map(shown).collect::<Vec<_>>().join(", ")
    }

    /// A line for each frame before Global.
    pub(super) fn environment(&mut self, below: usize) -> Vec<String> {
        let scopes = self.scopes(below);
        let frames = scopes.iter().take_while(|scope| scope["name"] != "Global");
        frames.map(|scope| format!("{} | {}", text(&scope["name"]), self.bindings(scope))).collect()
    }

    /// Control or Stash, top first.
    pub(super) fn entries(&mut self, scope: &str) -> Vec<String> {
        let scope = self.scope(scope);
        self.open(&scope).iter().map(|entry| text(&entry["value"])).collect()
    }

    #[track_caller]
    pub(super) fn watch(&mut self, expression: &str) -> String {
        self.evaluate(expression, "watch")
    }

    #[track_caller]
    pub(super) fn type_in_console(&mut self, expression: &str) -> String {
        self.evaluate(expression, "repl")
    }

    #[track_caller]
    fn evaluate(&mut self, expression: &str, context: &str) -> String {
        let arguments = json!({ "expression": expression, "context": context });
        text(&self.ask("evaluate", arguments)["result"])
    }

    /// Sets a data breakpoint, in place of any others, and gives its description.
    pub(super) fn break_on_change(&mut self, parent: &Value, name: &str) -> String {
        let arguments = json!({ "variablesReference": parent["variablesReference"], "name": name });
        let info = self.ask("dataBreakpointInfo", arguments);
        let set = self
            .ask("setDataBreakpoints", json!({ "breakpoints": [{ "dataId": info["dataId"] }] }));
        assert_eq!(set["breakpoints"][0]["verified"], true);
        text(&info["description"])
    }
}

/// CI names a file here, and then checks every message in it against DAP's schema.
impl Drop for Adapter {
    fn drop(&mut self) {
        if let Some(path) = std::env::var_os("SOURCESCOPE_DAP_TRANSCRIPT") {
            let messages = self.transcript.iter().chain(&self.wire.unread);
            let lines: String = messages.map(|message| format!("{message}\n")).collect();
            let mut file = fs::File::options().create(true).append(true).open(path).unwrap();
            // Tests run side by side, and their lines must not mix.
            file.lock().unwrap();
            file.write_all(lines.as_bytes()).unwrap();
        }
    }
}

#[track_caller]
pub(super) fn text(json: &Value) -> String {
    json.as_str().unwrap_or_else(|| panic!("not a string: {json}")).to_owned()
}

#[track_caller]
pub(super) fn list(json: &Value) -> Vec<Value> {
    json.as_array().unwrap_or_else(|| panic!("not an array: {json}")).clone()
}
