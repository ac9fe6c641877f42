//! Which documents' diagnostics are due, and what the client is told about each.

use std::collections::{BTreeSet, VecDeque};
use std::fmt::Write;
use std::ops::Bound;
use std::panic::{AssertUnwindSafe, catch_unwind};

use analysis::{Finding, LinkedFile};
use ide::Problem;
use syntax::Severity;
use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::convert;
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
        let is_owed = self.unpublished.remove(&uri) || outcome.is_err();
        if !is_owed || workspace.is_settings_file(&uri) {
            return None;
        }
        // After a panic the old diagnostics would be in the wrong places, so they go.
        let convert = AssertUnwindSafe(|| of_document(workspace, client, &uri));
        let diagnostics = catch_unwind(convert).unwrap_or_default();
        Some(PublishDiagnosticsParams { version: workspace.version(&uri), uri, diagnostics })
    }
}

/// A document that is closed, or whose analysis ran into a bug, has none.
fn of_document(workspace: &Workspace, client: &Abilities, uri: &Url) -> Vec<Diagnostic> {
    let Some(file) = workspace.version(uri).and_then(|_| workspace.entry(uri)) else {
        return Vec::new();
    };
    let view = View { workspace, client, uri: uri.clone(), module: file.module.clone() };
    let mut problems = shown(&view, &file);
    if problems.len() > MOST_DIAGNOSTICS {
        problems.sort_by_key(|problem| !problem.diagnostic.is_error());
        problems.truncate(MOST_DIAGNOSTICS);
    }
    problems.iter().map(|problem| convert(&view, problem)).collect()
}

/// The student cannot act on a hint about lines that the course supplied.
pub(crate) fn shown<'a>(view: &View<'_>, file: &'a LinkedFile) -> Vec<Problem<'a>> {
    let mut problems = ide::problems(file);
    let own_start = view.own_start();
    problems.retain(|Problem { diagnostic, .. }| {
        diagnostic.code.severity() != Severity::Hint || diagnostic.range.start() >= own_start
    });
    problems
}

pub(crate) fn convert(view: &View<'_>, problem: &Problem<'_>) -> Diagnostic {
    let mut converted =
        convert::diagnostic(&view.module.parse.lines, view.client, &problem.diagnostic);
    let mut related = Vec::new();
    for each in &problem.diagnostic.related {
        if view.client.related_information {
            let location = view.location(each.range);
            related.push(DiagnosticRelatedInformation { location, message: each.message.clone() });
        } else {
            let line = view.position(each.range.start()).line + 1;
            _ = write!(converted.message, "\nLine {line}: {}", each.message);
        }
    }
    if view.client.related_information
        && let Some(Finding { document, diagnostic }) = &problem.cause
        && let Some(uri) = view.workspace.uri(document.path())
    {
        let location =
            Location::new(uri, convert::range(document.lines(), view.client, diagnostic.range));
        related
            .push(DiagnosticRelatedInformation { location, message: diagnostic.message.clone() });
    }
    converted.related_information = (!related.is_empty()).then_some(related);
    converted
}
