//! The conversation about settings: at the start, pushed, pulled, and from Source Academy.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::PathBuf;

use analysis::SETTINGS_FILE;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::Backend;
use crate::abilities::Abilities;
use crate::capabilities::{self, PROGRAM_FILES};
use crate::configuration::{Assignment, Options, SECTION};

impl Backend {
    /// `corrections` has moved all of the client's capabilities, as plain JSON, to `experimental`.
    pub(super) async fn begin(&self, params: InitializeParams) -> ServerCapabilities {
        let abilities = Abilities::new(&params.capabilities.experimental.unwrap_or_default());
        let offer = capabilities::offer(&abilities);
        let folders = paths(&params.workspace_folders.unwrap_or_default());
        let root = folders.first().cloned().or_else(|| std::env::current_dir().ok());
        let mut complaints = Vec::new();
        let options = params.initialization_options.unwrap_or_default();
        self.update(None, |state| {
            state.initialized = true;
            state.abilities = abilities;
            state.workspace.configuration.initial = Options::read(&options, &mut complaints);
            state.workspace.root = root.unwrap_or_default();
            state.workspace.folders = folders;
        });
        self.complain(complaints).await;
        offer
    }

    /// Asks to be told of changes to the editor's settings, and to the files that programs need.
    pub(super) async fn register(&self) {
        let registration = |method: &str, options| Registration {
            id: method.to_owned(),
            method: method.to_owned(),
            register_options: Some(options),
        };
        let mut wanted = Vec::new();
        if self.state().abilities.configuration_registration {
            let options = json!({ "section": SECTION });
            wanted.push(registration("workspace/didChangeConfiguration", options));
        }
        if self.state().abilities.watcher_registration {
            // When a folder is renamed or deleted, a client may report it without the files in it.
            // No pattern matches only folders, so the last one matches all that comes or goes.
            let options = json!({ "watchers": [
                { "globPattern": PROGRAM_FILES },
                { "globPattern": format!("**/{SETTINGS_FILE}") },
                { "globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete },
            ] });
            wanted.push(registration("workspace/didChangeWatchedFiles", options));
        }
        if !wanted.is_empty() {
            _ = self.client.register_capability(wanted).await;
        }
    }

    pub(super) async fn change_folders(&self, event: &WorkspaceFoldersChangeEvent) {
        let removed = paths(&event.removed);
        self.update(None, |state| {
            state.workspace.folders.retain(|folder| !removed.contains(folder));
            state.workspace.folders.extend(paths(&event.added));
        });
        self.pull_configuration().await;
    }

    /// A client may send the new settings, or only the news that there are some.
    pub(super) async fn push_configuration(&self, settings: &Value) {
        let can_pull = self.state().abilities.configuration_pull;
        if can_pull && (!Options::are_in(settings) || !self.scopes().is_empty()) {
            return self.pull_configuration().await;
        }
        self.state().configurations += 1;
        self.configure(std::slice::from_ref(settings), Vec::new()).await;
    }

    pub(super) async fn pull_configuration(&self) {
        if !self.state().abilities.configuration_pull {
            return;
        }
        self.state().configurations += 1;
        let asked = self.state().configurations;
        let folders = self.scopes();
        let scopes = folders.iter().map(|folder| Url::from_file_path(folder).ok());
        let items = std::iter::once(None)
            .chain(scopes)
            .map(|scope_uri| ConfigurationItem { scope_uri, section: Some(SECTION.to_owned()) })
            .collect();
        let Ok(answers) = self.client.configuration(items).await else { return };
        if asked == self.state().configurations {
            self.configure(&answers, folders).await;
        }
    }

    /// The folders that may have settings of their own. Those of a lone folder are the workspace's.
    fn scopes(&self) -> Vec<PathBuf> {
        let folders = &self.state().workspace.folders;
        if folders.len() > 1 { folders.clone() } else { Vec::new() }
    }

    /// The first value is for the whole workspace, and the others are for `folders`.
    async fn configure(&self, values: &[Value], folders: Vec<PathBuf>) {
        let mut complaints = Vec::new();
        self.update(None, |state| {
            let mut options = values.iter().map(|value| Options::read(value, &mut complaints));
            let configuration = &mut state.workspace.configuration;
            configuration.configured = options.next().unwrap_or_default();
            configuration.folders = folders.into_iter().zip(options).collect();
        });
        self.refresh_hints();
        self.complain(complaints).await;
    }

    pub(super) async fn publish_info_request(
        &self,
        info: BTreeMap<String, Value>,
    ) -> Result<Value> {
        self.publish_info(info).await;
        Ok(json!({ "success": true }))
    }

    /// The extension sends every file that it has ever opened, so one bad entry is only logged.
    pub(super) async fn publish_info(&self, info: BTreeMap<String, Value>) {
        let mut complaints = Vec::new();
        self.update(None, |state| {
            for (uri, value) in &info {
                let Ok(uri) = Url::parse(uri) else { continue };
                let path = state.workspace.path(&uri);
                let workspace = &mut state.workspace;
                let assignment = Assignment::read(value, &mut complaints);
                workspace.configuration.assignments.insert(path, assignment);
            }
            // Which hints are shown may change though no analysis does.
            for uri in state.workspace.open_documents(Bound::Unbounded) {
                state.publisher.owe(uri);
            }
        });
        self.refresh_hints();
        for complaint in complaints {
            self.client.log_message(MessageType::WARNING, complaint).await;
        }
    }

    async fn complain(&self, mut complaints: Vec<String>) {
        complaints.dedup();
        for complaint in complaints {
            let message = format!("A setting of sourcescope is ignored. {complaint}");
            self.client.show_message(MessageType::WARNING, message).await;
        }
    }

    /// Nothing waits for the client's answer.
    pub(super) fn refresh_hints(&self) {
        if self.state().abilities.inlay_hint_refresh {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
    }
}

fn paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| folder.uri.to_file_path().ok()).collect()
}
