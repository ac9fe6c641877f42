//! Which documents' diagnostics are due, and what the client is told about each.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Bound;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::live_results::{self, Schedule};
use crate::problems;
use crate::settings_files::ShownSettings;
use crate::view::View;
use crate::workspace::Workspace;

/// More would only slow the editor down. Errors are the last to be left out.
const MOST_DIAGNOSTICS: usize = 10_000;

#[derive(Default)]
pub(crate) struct Publisher {
    /// Where the open documents begin whose analysis may be out of date, if there are any.
    unchecked: Option<Bound<Url>>,
    /// Documents that were closed, or whose analysis the client has not been told about.
    unpublished: BTreeSet<Url>,
    /// The document that the user is typing in goes first.
    edited: Option<Url>,
    /// The settings files are looked at once all the programs are up to date.
    are_settings_unchecked: bool,
    settings: ShownSettings,
    /// In the order in which they must be sent.
    settings_news: VecDeque<PublishDiagnosticsParams>,
}

impl Publisher {
    /// Any change may bear on any open document, through its imports or its settings.
    pub(crate) fn changed(&mut self, edited: Option<Url>) {
        self.unchecked = Some(Bound::Unbounded);
        self.edited = edited;
        self.are_settings_unchecked = true;
    }

    /// Notes that the client is owed a document's diagnostics, even if its analysis is up to date.
    pub(crate) fn owe(&mut self, uri: &Url) {
        self.unpublished.insert(uri.clone());
        self.are_settings_unchecked = true;
    }

    /// The settings are looked at last, so until then there may be more to do.
    pub(crate) fn has_unchecked(&self) -> bool {
        self.are_settings_unchecked || !self.settings_news.is_empty()
    }

    fn next_document(&mut self, workspace: &Workspace) -> Option<Url> {
        if let Some(uri) = self.edited.as_ref().or(self.unpublished.first()) {
            return Some(uri.clone());
        }
        let next = workspace.open_documents(self.unchecked.as_ref()?.as_ref()).next().cloned();
        self.unchecked = next.clone().map(Bound::Excluded);
        next
    }

    /// Either analyses one document or gives its diagnostics, never both: the caller looks for new
    /// edits in between, so a result that they have overtaken is never published.
    pub(crate) fn step(
        &mut self,
        workspace: &mut Workspace,
        schedule: &mut Schedule,
        client: &Abilities,
    ) -> Option<PublishDiagnosticsParams> {
        if let Some(news) = self.settings_news.pop_front() {
            return Some(news);
        }
        let Some(uri) = self.next_document(workspace) else {
            self.are_settings_unchecked = false;
            let update = AssertUnwindSafe(|| self.settings.update(workspace, client));
            self.settings_news = catch_unwind(update).unwrap_or_default().into();
            return None;
        };
        let outcome = catch_unwind(AssertUnwindSafe(|| workspace.refresh(&uri)));
        if let Ok(true) = outcome {
            self.owe(&uri);
            return None;
        }
        self.edited = None;
        let follow = AssertUnwindSafe(|| schedule.follow(&uri, workspace));
        let has_lost_failure = catch_unwind(follow).unwrap_or(true);
        let is_owed = self.unpublished.remove(&uri) || outcome.is_err() || has_lost_failure;
        if !is_owed || schedule.holds_back(&uri) || workspace.is_settings_file(&uri) {
            return None;
        }
        // After a panic the old diagnostics would be in the wrong places, so they go.
        let convert = AssertUnwindSafe(|| of_document(workspace, schedule, client, &uri));
        let diagnostics = catch_unwind(convert).unwrap_or_default();
        Some(PublishDiagnosticsParams { version: workspace.version(&uri), uri, diagnostics })
    }
}

/// A document that is closed, or whose analysis ran into a bug, has none.
fn of_document(
    workspace: &Workspace,
    schedule: &Schedule,
    client: &Abilities,
    uri: &Url,
) -> Vec<Diagnostic> {
    let Some(file) = workspace.version(uri).and_then(|_| workspace.entry(uri)) else {
        return Vec::new();
    };
    let view = View { workspace, client, uri: uri.clone(), module: file.module.clone() };
    let mut problems = problems::shown(&view, &file);
    if problems.len() > MOST_DIAGNOSTICS {
        problems.sort_by_key(|problem| !problem.diagnostic.is_error());
        problems.truncate(MOST_DIAGNOSTICS);
    }
    match schedule.results(uri, &file).and_then(|results| results.failure.as_ref()) {
        Some(failure) => live_results::add_failure(&view, problems, failure),
        None => problems.iter().map(|problem| problems::convert(&view, problem)).collect(),
    }
}
