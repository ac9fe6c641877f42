//! Where tower-lsp is stricter than real clients are, messages are mended on their way in and out.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams, Url};

/// tower-lsp routes a method as a request or as a notification, and `source/publishInfo` comes as
/// both. The notification goes by this name inside the server.
pub(crate) const PUBLISH_INFO_NOTIFICATION: &str = "source/publishInfo (notification)";

/// Mends a request or a notification. Gives a complaint if it carries text that cannot be read,
/// which tower-lsp would drop without a word.
pub(crate) fn correct(message: &mut Value) -> Option<String> {
    let method = message.get("method")?.as_str()?.to_owned();
    clamp_positions(message);
    let complaint =
        |error| format!("A `{method}` was ignored, since it could not be read: {error}.");
    match method.as_str() {
        "initialize" if message["params"].is_object() => {
            message["params"] = initialize_params(&message["params"]);
        }
        "shutdown" => _ = message.as_object_mut()?.remove("params"),
        "initialized" => message["params"] = json!({}),
        "workspace/didChangeConfiguration" if message["params"].get("settings").is_none() => {
            message["params"] = json!({ "settings": null });
        }
        "source/publishInfo" if message.get("id").is_none() => {
            message["method"] = PUBLISH_INFO_NOTIFICATION.into();
        }
        "textDocument/didOpen" => {
            return DidOpenTextDocumentParams::deserialize(&message["params"]).err().map(complaint);
        }
        "textDocument/didChange" => {
            let params = DidChangeTextDocumentParams::deserialize(&message["params"]);
            return params.err().map(complaint);
        }
        _ => {}
    }
    None
}

/// One value that tower-lsp does not know, such as VS Code's `"trace": "compact"`, would keep the
/// server from starting. So only what the server reads is passed on, and the client's capabilities
/// go in the one field of theirs that takes any JSON.
fn initialize_params(params: &Value) -> Value {
    let is_uri = |uri: &&Value| Url::deserialize(*uri).is_ok();
    let listed = params["workspaceFolders"].as_array().into_iter().flatten();
    let mut uris: Vec<&Value> = listed.map(|folder| &folder["uri"]).filter(is_uri).collect();
    if uris.is_empty() {
        uris.extend(params.get("rootUri").filter(is_uri));
    }
    let folders: Vec<Value> = uris.iter().map(|uri| json!({ "uri": uri, "name": "" })).collect();
    json!({
        "capabilities": { "experimental": params["capabilities"] },
        "initializationOptions": params["initializationOptions"],
        "workspaceFolders": folders,
    })
}

/// Some clients say "the end" with the largest number that they have.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), field.as_f64()) {
                    ("line" | "character", Some(number)) => *field = (number as u32).into(),
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}

/// Parsing a URI escapes characters such as `é`, after which a client may not know it for its own.
/// This maps the parsed form back, for the documents where the two differ.
#[derive(Default)]
pub(crate) struct Spellings(FxHashMap<String, String>);

impl Spellings {
    pub(crate) fn learn(&mut self, message: &Value) {
        if message["method"] == "textDocument/didOpen"
            && let Some(spelling) = message["params"]["textDocument"]["uri"].as_str()
            && let Ok(parsed) = Url::parse(spelling)
        {
            if parsed.as_str() == spelling {
                self.0.remove(spelling);
            } else {
                self.0.insert(parsed.into(), spelling.to_owned());
            }
        }
    }

    pub(crate) fn to_json(&self, message: &impl Serialize) -> serde_json::Result<Vec<u8>> {
        if self.0.is_empty() {
            return serde_json::to_vec(message);
        }
        let mut message = serde_json::to_value(message)?;
        self.restore(&mut message);
        serde_json::to_vec(&message)
    }

    fn restore(&self, value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(fields) => {
                for (key, field) in fields {
                    match (key.as_str(), field) {
                        ("uri", Value::String(uri)) => *uri = self.spell(uri),
                        ("changes", Value::Object(changes)) => {
                            let old = std::mem::take(changes).into_iter();
                            changes.extend(old.map(|(uri, edits)| (self.spell(&uri), edits)));
                        }
                        (_, field) => self.restore(field),
                    }
                }
            }
            _ => {}
        }
    }

    fn spell(&self, uri: &str) -> String {
        self.0.get(uri).map_or(uri, String::as_str).to_owned()
    }
}
