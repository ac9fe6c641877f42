//! The methods that tower-lsp calls. Each does its work before its first `await`, so messages take
//! effect in the order in which they came. A search among all the files takes its snapshot by then.
//! Only a request for inlay hints may wait first, for the run of the latest text.

mod configure;
mod live_results;
mod search;
mod test_runs;

use std::sync::{Mutex, MutexGuard, TryLockError};

use analysis::Program;
use files::Disk;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::{GotoDeclarationParams, GotoDeclarationResponse};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use crate::abilities::Abilities;
use crate::corrections::PUBLISH_INFO_NOTIFICATION;
use crate::diagnostics::Publisher;
use crate::handlers::{self, LanguageParams, LanguageResult};
use crate::live_results::Schedule;
use crate::settings_files;
use crate::view::View;
use crate::workspace::Workspace;

pub(crate) struct Backend {
    client: Client,
    state: Mutex<State>,
    /// The search that is running holds this, and the others wait for it in the order of asking.
    search_turn: tokio::sync::Mutex<()>,
    /// Likewise for the hovers that run a program, so that their memory does not add up.
    watch_turn: tokio::sync::Mutex<()>,
    /// Each request that waits for a run holds this for reading.
    waiting_for_results: tokio::sync::RwLock<()>,
}

#[derive(Default)]
struct State {
    initialized: bool,
    abilities: Abilities,
    workspace: Workspace,
    publisher: Publisher,
    schedule: Schedule,
    /// Counts changes of configuration, so that a late answer cannot undo a newer one.
    configurations: u64,
}

impl State {
    /// Brings the analysis of a document up to date for a request about it.
    fn refresh(&mut self, uri: &Url) {
        self.workspace.begin_round();
        let has_changed = self.workspace.refresh(uri);
        let has_lost_failure = self.schedule.follow(uri, &self.workspace);
        if has_changed || has_lost_failure {
            self.publisher.owe(uri);
        }
    }
}

/// About a file that cannot be read, the answer is `null`.
fn answer<T>(
    workspace: &Workspace,
    client: &Abilities,
    uri: &Url,
    handler: impl FnOnce(&View<'_>, &Program) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let Some(entry) = workspace.entry(uri) else { return Ok(None) };
    let view = View { workspace, client, uri: uri.clone(), module: entry.module.clone() };
    handler(&view, &Program::new(&entry))
}

impl Backend {
    pub(crate) fn service(disk: Disk) -> (LspService<Backend>, ClientSocket) {
        let state = Mutex::new(State { workspace: Workspace::new(disk), ..State::default() });
        let backend = |client| Backend {
            client,
            state,
            search_turn: Default::default(),
            watch_turn: Default::default(),
            waiting_for_results: Default::default(),
        };
        let builder = LspService::build(backend)
            .custom_method("sourcescope/language", Backend::language)
            .custom_method("sourcescope/tests", Backend::list_tests)
            .custom_method("sourcescope/runTests", Backend::run_tests)
            .custom_method("source/publishInfo", Backend::publish_info_request)
            .custom_method(PUBLISH_INFO_NOTIFICATION, Backend::publish_info);
        #[cfg(debug_assertions)]
        let builder = builder.custom_method("sourcescope/panic", Backend::panic);
        builder.finish()
    }

    pub(crate) fn is_initialized(&self) -> bool {
        self.state().initialized
    }

    pub(crate) fn has_unchecked(&self) -> bool {
        self.state().publisher.has_unchecked()
    }

    /// One step towards diagnostics that are up to date.
    pub(crate) fn check(&self) -> Option<PublishDiagnosticsParams> {
        let news = {
            let State { publisher, workspace, schedule, abilities, .. } = &mut *self.state();
            publisher.step(workspace, schedule, abilities)
        };
        self.announce_hints();
        news
    }

    /// The lock is there only because tower-lsp asks for `Sync`. Only one thread takes it, so to
    /// wait for it would be to wait forever.
    fn state(&self) -> MutexGuard<'_, State> {
        match self.state.try_lock() {
            Ok(state) => state,
            // A panic leaves at worst a document without its analysis, so the state is still good.
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => panic!("the state is in use already"),
        }
    }

    fn update(&self, edited: Option<Url>, change: impl FnOnce(&mut State)) {
        let state = &mut *self.state();
        change(state);
        state.workspace.begin_round();
        if let Some(uri) = &edited {
            state.schedule.note_edit(uri);
        }
        state.publisher.changed(edited);
    }

    /// Asks about a file as it is now.
    fn try_ask<T>(
        &self,
        uri: &Url,
        handler: impl FnOnce(&View<'_>, &Program) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let state = &mut *self.state();
        state.refresh(uri);
        answer(&state.workspace, &state.abilities, uri, handler)
    }

    fn ask<T>(
        &self,
        uri: &Url,
        handler: impl FnOnce(&View<'_>, &Program) -> T,
    ) -> Result<Option<T>> {
        self.try_ask(uri, |view, program| Ok(Some(handler(view, program))))
    }

    fn ask_at<T>(
        &self,
        at: &TextDocumentPositionParams,
        handler: impl FnOnce(&View<'_>, &Program, syntax::TextSize) -> Option<T>,
    ) -> Result<Option<T>> {
        let uri = &at.text_document.uri;
        self.try_ask(uri, |view, program| Ok(handler(view, program, view.offset(at.position))))
    }

    async fn language(&self, params: LanguageParams) -> Result<Option<LanguageResult>> {
        let uri = &params.text_document.uri;
        self.try_ask(uri, |view, _| handlers::language(view, &params).map(Some))
    }

    /// Lets the tests see what a bug costs. A release does not have it.
    #[cfg(debug_assertions)]
    async fn panic(&self) -> Result<()> {
        let _state = self.state();
        panic!("a test asked for it")
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let capabilities = self.begin(params).await;
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "sourcescope".to_owned(), version });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        tokio::join!(self.pull_configuration(), self.register());
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.push_configuration(&params.settings).await;
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.change_folders(&params.event).await;
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.update(None, |_| {});
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        self.update(Some(item.uri.clone()), |state| state.workspace.open(item));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let edited = Some(params.text_document.uri.clone());
        self.update(edited, |state| state.workspace.change(&params, state.abilities.unit()));
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.update(None, |_| {});
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.update(None, |state| {
            state.workspace.close(&params.text_document.uri);
            state.publisher.owe(&params.text_document.uri);
        });
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.ask_at(&params.text_document_position, |view, program, offset| {
            handlers::completion(view, program, offset, params.context.as_ref())
        })
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.hover_with_values(&params.text_document_position_params).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.ask_at(&params.text_document_position_params, handlers::signature_help)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.ask_at(&params.text_document_position_params, handlers::definition)
    }

    async fn goto_declaration(
        &self,
        params: GotoDeclarationParams,
    ) -> Result<Option<GotoDeclarationResponse>> {
        self.ask_at(&params.text_document_position_params, handlers::declaration)
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let handler = move |view: &View<'_>, program: &Program| {
            Ok(Some(handlers::references(view, program, view.offset(position), params.context)))
        };
        self.search_from(text_document.uri, handler).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.ask_at(&params.text_document_position_params, |view, _, offset| {
            Some(handlers::highlights(view, offset))
        })
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.ask_at(&params.text_document_position_params, handlers::prepare_call_hierarchy)
    }

    async fn incoming_calls(
        &self,
        CallHierarchyIncomingCallsParams { item, .. }: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let uri = item.uri.clone();
        let handler = move |view: &View<'_>, program: &Program| {
            Ok(Some(handlers::incoming_calls(view, program, &item)))
        };
        self.search_from(uri, handler).await
    }

    async fn outgoing_calls(
        &self,
        CallHierarchyOutgoingCallsParams { item, .. }: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.ask(&item.uri, |view, program| handlers::outgoing_calls(view, program, &item))
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.ask(&params.text_document.uri, |view, _| handlers::document_symbols(view))
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let symbols = self.search(move |workspace, client| {
            handlers::workspace_symbols(workspace, client, &params.query)
        });
        Ok(Some(symbols.await))
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(&params.text_document.uri, |view, _| handlers::folding_ranges(view))
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let positions = &params.positions;
        self.ask(&params.text_document.uri, |view, _| handlers::selection_ranges(view, positions))
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.ask(&params.text_document.uri, |view, program| {
            handlers::semantic_tokens(view, program, None).into()
        })
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.ask(&params.text_document.uri, |view, program| {
            handlers::semantic_tokens(view, program, Some(params.range)).into()
        })
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.hints_with_results(params).await
    }

    async fn inline_value(&self, params: InlineValueParams) -> Result<Option<Vec<InlineValue>>> {
        self.ask(&params.text_document.uri, |view, program| {
            handlers::inline_values(view, program, &params)
        })
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.try_ask(&params.text_document.uri, |view, program| {
            handlers::prepare_rename(view, program, params.position).map(Some)
        })
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let handler = move |view: &View<'_>, program: &Program| {
            handlers::rename(view, program, position, &params.new_name).map(Some)
        };
        self.search_from(text_document.uri, handler).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        if self.state().workspace.is_settings_file(&params.text_document.uri) {
            let state = self.state();
            return Ok(Some(settings_files::code_actions(
                &state.workspace,
                &state.abilities,
                &params,
            )));
        }
        self.actions_with_results(&params)
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let edit = self.search(move |workspace, client| {
            handlers::will_rename_files(workspace, client, &params)
        });
        Ok(edit.await)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let edit = handlers::fix_of_command(&self.state().workspace, params);
        self.client.apply_edit(edit?).await.map(|_| None)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.ask(&params.text_document.uri, |view, _| handlers::formatting(view))
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let uri = &params.text_document.uri;
        self.ask(uri, |view, _| handlers::range_formatting(view, params.range))
    }
}
