//! An editor for the tests. It names files by their paths in a scratch folder.

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::wire::Wire;

pub(super) struct Editor {
    pub(super) wire: Wire,
    pub(super) folder: Folder,
    requests: u64,
}

impl Editor {
    /// A server that has been sent nothing.
    pub(super) fn spawn(folder: Folder) -> Editor {
        Editor { wire: Wire::spawn(folder.command("lsp --stdio")), folder, requests: 0 }
    }

    /// A client that can do no more than every client must.
    pub(super) fn plain() -> Editor {
        let mut editor = Editor::spawn(Folder::new());
        editor.initialize(json!({ "capabilities": {} }));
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
        let path = self.folder.path(name).display().to_string().replace('\\', "/");
        let path = path.trim_start_matches('/');
        if name.contains(':') { name.to_owned() } else { format!("file:///{path}") }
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
            .filter(|it| it["severity"] != 4)
            .map(|it| format!("{} {}", span(&it["range"]), it["code"].as_str().unwrap()))
            .collect()
    }

    #[track_caller]
    pub(super) fn assert_serves(&mut self) {
        self.open("alive.sjs", "lost;");
        assert_eq!(self.problems("alive.sjs"), ["0:0-0:4 unbound-name"]);
    }
}

/// A range as in `0:4-0:5`.
pub(super) fn span(range: &Value) -> String {
    let [start, end] = ["start", "end"].map(|it| &range[it]);
    format!("{}:{}-{}:{}", start["line"], start["character"], end["line"], end["character"])
}
