//! The requests that list and run tests.
//!
//! A run may take many seconds. It has a thread and a snapshot of the workspace to itself, so nothing
//! waits for it, and it sends each verdict ahead of its answer.

use std::panic::resume_unwind;

use runner::Cancellation;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tokio::sync::mpsc;
use tokio_util::sync::CancellationToken;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{ProgressToken, TextDocumentIdentifier};

use super::live_results::CancelWhenDropped;
use super::{Backend, answer};
use crate::handlers::{self, FileWithTests, TestReport};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ListParams {
    /// Without it, all the files of the workspace are meant.
    text_document: Option<TextDocumentIdentifier>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RunParams {
    text_document: TextDocumentIdentifier,
    /// Without them, all the file's tests are meant.
    ids: Option<Vec<String>>,
    partial_result_token: Option<ProgressToken>,
}

/// The protocol's `$/progress`, whose type in tower-lsp cannot carry a partial result.
#[derive(Deserialize, Serialize)]
struct PartialResult {
    token: ProgressToken,
    value: Value,
}

impl Notification for PartialResult {
    type Params = PartialResult;
    const METHOD: &'static str = "$/progress";
}

impl Backend {
    pub(super) async fn list_tests(&self, params: ListParams) -> Result<Vec<FileWithTests>> {
        let Some(document) = params.text_document else {
            return Ok(self.search(handlers::all_files_with_tests).await);
        };
        let file = self.ask(&document.uri, |view, _| handlers::file_with_tests(view))?;
        Ok(file.flatten().into_iter().collect())
    }

    pub(super) async fn run_tests(&self, params: RunParams) -> Result<Option<TestReport>> {
        let RunParams { text_document, ids, partial_result_token } = params;
        self.state().refresh(&text_document.uri);
        let workspace = self.state().workspace.snapshot(CancellationToken::new());
        let client = self.state().abilities.clone();
        let guard = CancelWhenDropped(Cancellation::default());
        let cancellation = guard.0.clone();
        let (sender, mut verdicts) = mpsc::unbounded_channel();
        let thread = tokio::task::spawn_blocking(move || {
            answer(&workspace, &client, &text_document.uri, |view, program| {
                // It fails only if the request has been cancelled.
                let tell = |verdict| _ = sender.send(serde_json::json!(verdict));
                Ok(Some(handlers::run_tests(view, program, ids.as_deref(), cancellation, tell)))
            })
        });
        while let Some(value) = verdicts.recv().await {
            if let Some(token) = partial_result_token.clone() {
                self.client
                    .send_notification::<PartialResult>(PartialResult { token, value })
                    .await;
            }
        }
        // The transport catches a panic here, as it does that of any other handler.
        thread.await.unwrap_or_else(|error| resume_unwind(error.into_panic()))
    }
}
