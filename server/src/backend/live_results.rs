//! The requests that results while typing have a part in, and what keeps the runs going.

use std::future::poll_fn;
use std::time::Duration;

use analysis::{FileId, Program};
use live::Subject;
use runner::Cancellation;
use tokio::time::{Instant, sleep_until, timeout_at};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::{Backend, State, answer};
use crate::view::View;
use crate::{handlers, live_results};

/// An editor asks for hints after each edit, and keeps the old ones until it has the answer. To
/// answer at once that there are none yet would make them blink, so the answer waits this long for
/// the run. The results of a slower one come with a request to ask again.
const LONGEST_WAIT_FOR_HINTS: Duration = Duration::from_millis(250);

/// tower-lsp cancels a request by dropping its future, and with it this.
pub(super) struct CancelWhenDropped(pub(super) Cancellation);

impl Drop for CancelWhenDropped {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Backend {
    /// Waits until a run has ended or is due, and deals with that. It may be dropped at any time
    /// before. The analysis of every open document must be up to date.
    pub(crate) async fn attend_to_runs(&self) {
        let alarm = self.state().schedule.alarm();
        tokio::select! {
            biased;
            owed = poll_fn(|context| self.state().schedule.poll_run(context)) => {
                if let Some(uri) = owed {
                    self.state().publisher.owe(&uri);
                }
                self.announce_hints();
            }
            () = sleep_until(alarm.unwrap_or_else(Instant::now)), if alarm.is_some() => {
                let State { schedule, publisher, abilities, .. } = &mut *self.state();
                schedule.end_holds().iter().for_each(|uri| publisher.owe(uri));
                schedule.start_if_due(abilities.hover_pictures);
            }
        }
    }

    pub(super) fn announce_hints(&self) {
        if std::mem::take(&mut self.state().schedule.have_hints_changed) {
            self.refresh_hints();
        }
    }

    /// Lets go of all diagnostics that are held back, and of all requests that wait for a run.
    pub(crate) fn stop_runs(&self) {
        let State { schedule, publisher, .. } = &mut *self.state();
        schedule.close();
        publisher.changed(None);
    }

    /// Whether a hover or a request for hints waits for a run.
    pub(crate) fn owes_results(&self) -> bool {
        self.waiting_for_results.try_write().is_err()
    }

    pub(super) async fn hints_with_results(
        &self,
        params: InlayHintParams,
    ) -> Result<Option<Vec<InlayHint>>> {
        let uri = &params.text_document.uri;
        self.state().refresh(uri);
        // A client that cannot be told to ask again would be left with some results, by chance.
        let shows_results = self.state().abilities.inlay_hint_refresh;
        if shows_results {
            self.wait_for_run(uri).await;
        }
        self.ask_with_results(uri, |view, program, results| {
            let mut hints = handlers::inlay_hints(view, program, params.range);
            if let Some(results) = results.filter(|_| shows_results) {
                live_results::add_hints(view, results, params.range, &mut hints);
            }
            hints
        })
    }

    async fn wait_for_run(&self, uri: &Url) {
        let _waiting = self.waiting_for_results.read().await;
        let deadline = Instant::now() + LONGEST_WAIT_FOR_HINTS;
        let news = self.state().schedule.news.clone();
        while self.state().schedule.is_due(uri) {
            if timeout_at(deadline, news.notified()).await.is_err() {
                break;
            }
        }
    }

    pub(super) fn actions_with_results(
        &self,
        params: &CodeActionParams,
    ) -> Result<Option<CodeActionResponse>> {
        self.ask_with_results(&params.text_document.uri, |view, program, results| {
            let mut actions = handlers::code_actions(view, program, params);
            if let Some(failure) = results.and_then(|results| results.failure.as_ref()) {
                live_results::add_fixes(view, program, params, failure, &mut actions);
            }
            if let Some(results) = results {
                live_results::add_expectation(view, params, results, &mut actions);
            }
            actions
        })
    }

    fn ask_with_results<T>(
        &self,
        uri: &Url,
        handler: impl FnOnce(&View<'_>, &Program, Option<&live::Results>) -> T,
    ) -> Result<Option<T>> {
        let state = &mut *self.state();
        state.refresh(uri);
        answer(&state.workspace, &state.abilities, uri, |view, program| {
            let results = state.schedule.results(uri, program.linked(FileId::ENTRY));
            Ok(Some(handler(view, program, results.map(|results| &**results))))
        })
    }

    /// The program is run again on another thread, as it was when the request came.
    pub(super) async fn hover_with_values(
        &self,
        at: &TextDocumentPositionParams,
    ) -> Result<Option<Hover>> {
        let asked = self.ask(&at.text_document.uri, |view, program| {
            let offset = view.offset(at.position);
            let subject = Subject::at(&view.module, offset);
            let watched = subject.map(|it| (it, view.range(it.range), program.clone()));
            (handlers::hover(view, program, offset), watched)
        });
        let Some((hover, watched)) = asked? else { return Ok(None) };
        let Some((subject, range, program)) = watched else { return Ok(hover) };

        let (uri, file) = (&at.text_document.uri, program.linked(FileId::ENTRY));
        if !self.state().schedule.runs_whole(uri, file) {
            return Ok(hover);
        }
        let results = self.state().schedule.results(uri, file).cloned();
        let has_pictures = self.state().abilities.hover_pictures;
        let markup = self.state().abilities.hover_markup;
        let guard = CancelWhenDropped(Cancellation::default());
        let cancellation = guard.0.clone();
        let _waiting = self.waiting_for_results.read().await;
        let _turn = self.watch_turn.lock().await;
        let values = tokio::task::spawn_blocking(move || {
            let program = subject.program(&program);
            live_results::watch(&program, subject, results.as_deref(), has_pictures, cancellation)
        });
        // A bug in the run costs the hover its values, and no more.
        let values = values.await.unwrap_or_default();
        Ok(live_results::add_values(hover, markup.description(&values), range))
    }
}
