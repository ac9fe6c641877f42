//! The requests that look through all the files of the workspace.
//!
//! In a large folder that takes a while, so it is done on another thread, in a snapshot of the
//! workspace. Meanwhile edits, diagnostics and the requests about one file go on as ever.

use std::panic::resume_unwind;

use analysis::Program;
use tokio_util::sync::CancellationToken;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::{Backend, answer};
use crate::abilities::Abilities;
use crate::view::View;
use crate::workspace::Workspace;

impl Backend {
    /// Whether a search is running or waits for its turn.
    pub(crate) fn is_searching(&self) -> bool {
        self.search_turn.try_lock().is_err()
    }

    pub(super) async fn search<T: Send + 'static>(
        &self,
        handler: impl FnOnce(&Workspace, &Abilities) -> T + Send + 'static,
    ) -> T {
        let cancellation = CancellationToken::new();
        let workspace = self.state().workspace.snapshot(cancellation.clone());
        let client = self.state().abilities.clone();
        // tower-lsp cancels a request by dropping its future, and with it this guard.
        let _cancel_when_dropped = cancellation.drop_guard();
        let _turn = self.search_turn.lock().await;
        match tokio::task::spawn_blocking(move || handler(&workspace, &client)).await {
            Ok(found) => found,
            // The transport catches it here, as it does the panic of any other handler.
            Err(error) => resume_unwind(error.into_panic()),
        }
    }

    /// A search that starts from a file as it is now.
    pub(super) async fn search_from<T: Send + 'static>(
        &self,
        uri: Url,
        handler: impl FnOnce(&View<'_>, &Program) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        self.state().refresh(&uri);
        self.search(move |workspace, client| answer(workspace, client, &uri, handler)).await
    }
}
