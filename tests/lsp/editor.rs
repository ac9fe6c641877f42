//! An editor for the tests. It names files by their paths in a scratch folder.

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::wire::Wire;

/// The protocol's number for this severity.
const HINT: u8 = 4;

pub(super) struct Editor {
    pub(super) wire: Wire,
    pub(super) folder: Folder,
    /// How many requests have been sent, which is also the id of the last.
    requests: u64,
}

impl Editor {
    /// A server that has been sent nothing.
    pub(super) fn spawn(folder: Folder) -> Editor {
        Editor::spawn_as("lsp --stdio", folder)
    }

    pub(super) fn spawn_as(command: &str, folder: Folder) -> Editor {
        Editor { wire: Wire::spawn(folder.command(command)), folder, requests: 0 }
    }

    /// A client that can do no more than every client must.
    pub(super) fn plain() -> Editor {
        Editor::with(json!({}))
    }

    pub(super) fn with(capabilities: Value) -> Editor {
        let mut editor = Editor::spawn(Folder::new());
        editor.initialize(json!({ "capabilities": capabilities }));
        editor
    }

    /// A client that takes every form of answer, and asks for nothing to be registered.
    pub(super) fn capable(folder: Folder) -> Editor {
        let markdown = json!(["markdown", "plaintext"]);
        let mut editor = Editor::spawn(folder);
        let document = json!({
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "hover": { "contentFormat": markdown },
            "completion": {
                "completionItem": { "snippetSupport": true, "documentationFormat": markdown },
                "completionItemKind": { "valueSet": (1..=25).collect::<Vec<_>>() },
            },
            "signatureHelp": {
                "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } },
            },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                "isPreferredSupport": true,
            },
            "rename": { "prepareSupport": true },
        });
        let workspace = json!({ "workspaceEdit": { "documentChanges": true } });
        editor.initialize(json!({
            "capabilities": { "textDocument": document, "workspace": workspace },
            "initializationOptions": { "inlayHints": true },
        }));
        editor
    }

    /// Gives the server's capabilities.
    pub(super) fn initialize(&mut self, mut params: Value) -> Value {
        params["rootUri"] = self.uri("").into();
        let mut result = self.request("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].take()
    }

    /// A name with a colon is a URI already.
    pub(super) fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        let path = self.folder.path(name).display().to_string().replace('\\', "/");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.wire.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// The whole response.
    #[track_caller]
    pub(super) fn call(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.wire.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        self.response(id)
    }

    #[track_caller]
    pub(super) fn response(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.wire.take(|message| message.get("method").is_none() && message["id"] == id)
    }

    #[track_caller]
    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        let response = self.call(method, params);
        response.get("result").unwrap_or_else(|| panic!("{method} failed: {response}")).clone()
    }

    pub(super) fn open(&mut self, name: &str, text: &str) {
        let uri = self.uri(name);
        let item = json!({ "uri": uri, "languageId": "source", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// Opens a text without its cursor, `$0`. Gives params that suit any request about that place.
    pub(super) fn open_at(&mut self, name: &str, text: &str) -> Value {
        self.open(name, &text.replacen("$0", "", 1));
        self.params(name, position(&text[..text.find("$0").unwrap()]))
    }

    pub(super) fn params(&self, name: &str, position: Value) -> Value {
        let here = json!({ "start": position, "end": position });
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "positions": [position],
            "range": here,
            "context": {
                "includeDeclaration": true,
                "diagnostics": [],
                "triggerKind": 1,
                "isRetrigger": false,
                "frameId": 0,
                "stoppedLocation": here,
            },
            "options": { "tabSize": 2, "insertSpaces": false },
            "newName": "renamed",
        })
    }

    /// A request whose method starts with `textDocument/`.
    #[track_caller]
    pub(super) fn ask(&mut self, method: &str, params: &Value) -> Value {
        self.request(&format!("textDocument/{method}"), params.clone())
    }

    /// The reason that such a request is refused.
    #[track_caller]
    pub(super) fn refusal(&mut self, method: &str, params: &Value) -> Value {
        self.call(&format!("textDocument/{method}"), params.clone())["error"]["message"].take()
    }

    /// The notification of one edit.
    pub(super) fn change_of(&self, name: &str, version: usize, range: Value, text: &str) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri(name), "version": version },
            "contentChanges": [{ "range": range, "text": text }],
        });
        json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params })
    }

    pub(super) fn change(&mut self, name: &str, version: usize, span: &str, text: &str) {
        self.wire.send(&self.change_of(name, version, range(span), text));
    }

    pub(super) fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Answers the server's next request of a method, and gives its params.
    #[track_caller]
    pub(super) fn answer(&mut self, method: &str, result: Value) -> Value {
        let mut request = self.wire.take(|it| it["method"] == method);
        self.wire.send(&json!({ "jsonrpc": "2.0", "id": request["id"], "result": result }));
        request["params"].take()
    }

    /// A location as in `main.sjs 0:4-0:5`.
    pub(super) fn place(&self, location: &Value) -> String {
        let name = location["uri"].as_str().unwrap().strip_prefix(&self.uri("")).unwrap();
        format!("{name} {}", span(&location["range"]))
    }

    /// The params of the next publication for a file.
    #[track_caller]
    pub(super) fn published(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        let is_wanted = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        };
        self.wire.take(is_wanted)["params"].take()
    }

    /// Of the next publication, the errors and warnings, as in `0:4-0:5 unbound-name`.
    #[track_caller]
    pub(super) fn problems(&mut self, name: &str) -> Vec<String> {
        let published = self.published(name);
        (published["diagnostics"].as_array().unwrap().iter())
            .filter(|it| it["severity"] != HINT)
            .map(|it| format!("{} {}", span(&it["range"]), it["code"].as_str().unwrap()))
            .collect()
    }

    #[track_caller]
    pub(super) fn assert_serves(&mut self) {
        self.open("alive.sjs", "lost;");
        assert_eq!(self.problems("alive.sjs"), ["0:0-0:4 unbound-name"]);
    }
}

/// A range, written as in `0:4-0:5`.
pub(super) fn span(range: &Value) -> String {
    let start = &range["start"];
    let end = &range["end"];
    format!("{}:{}-{}:{}", start["line"], start["character"], end["line"], end["character"])
}

/// The range that is written as in `0:4-0:5`.
pub(super) fn range(span: &str) -> Value {
    let numbers: Vec<u64> = span.split([':', '-']).map(|it| it.parse().unwrap()).collect();
    let position = |at: usize| json!({ "line": numbers[at], "character": numbers[at + 1] });
    json!({ "start": position(0), "end": position(2) })
}

/// The position after a text.
pub(super) fn position(before: &str) -> Value {
    let before = before.replace("\r\n", "\n").replace('\r', "\n");
    let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": before.matches('\n').count(), "character": character })
}

pub(super) fn each<T>(list: &Value, show: impl Fn(&Value) -> T) -> Vec<T> {
    list.as_array().unwrap_or_else(|| panic!("not a list: {list}")).iter().map(show).collect()
}

/// The text after the edits, which must be in order of position.
pub(super) fn apply(text: &str, edits: &Value) -> String {
    let offset = |wanted: &Value| {
        (0..=text.len()).rfind(|&at| text.get(..at).is_some_and(|it| position(it) == *wanted))
    };
    let mut changed = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let start = offset(&edit["range"]["start"]).unwrap();
        let end = offset(&edit["range"]["end"]).unwrap();
        changed.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    changed
}
