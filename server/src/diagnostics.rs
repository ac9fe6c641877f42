//! Which documents' diagnostics are due, and what the client is told about each.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use analysis::{FileId, Finding, Program};
use ide::Problem;
use syntax::Severity;
use tower_lsp::lsp_types::*;

use crate::capabilities::Abilities;
use crate::convert;
use crate::settings_files::ShownSettings;
use crate::view::View;
use crate::workspace::Workspace;

/// More would only slow the editor down. Errors are the last to be left out.
const MOST_DIAGNOSTICS: usize = 10_000;

#[derive(Default)]
pub(crate) struct Publisher {
    /// Documents whose analysis may be out of date.
    unchecked: BTreeSet<Url>,
    /// Documents that were closed, or whose analysis the client has not been told about.
    unpublished: BTreeSet<Url>,
    /// The document that the user is typing in goes first.
    edited: Option<Url>,
    /// The settings files are looked at once all the programs are up to date.
    are_settings_unchecked: bool,
    settings: ShownSettings,
    settings_news: Vec<PublishDiagnosticsParams>,
}

impl Publisher {
    /// Any change may bear on any open document, through its imports or its settings.
    pub(crate) fn changed(&mut self, workspace: &Workspace, edited: Option<Url>) {
        self.unchecked.extend(workspace.open_documents().cloned());
        self.edited = edited;
        self.are_settings_unchecked = true;
    }

    /// Notes that the client is owed a document's diagnostics, even if its analysis is up to date.
    pub(crate) fn owe(&mut self, uri: &Url) {
        self.unchecked.insert(uri.clone());
        self.unpublished.insert(uri.clone());
        self.are_settings_unchecked = true;
    }

    pub(crate) fn has_unchecked(&self) -> bool {
        !self.unchecked.is_empty() || self.are_settings_unchecked || !self.settings_news.is_empty()
    }

    /// Either analyses one document or gives its diagnostics, never both: the caller looks for new
    /// edits in between, so a result that they have overtaken is never published.
    pub(crate) fn step(
        &mut self,
        workspace: &mut Workspace,
        client: &Abilities,
    ) -> Option<PublishDiagnosticsParams> {
        if let Some(news) = self.settings_news.pop() {
            return Some(news);
        }
        let edited = self.edited.as_ref().and_then(|uri| self.unchecked.take(uri));
        let Some(uri) = edited.or_else(|| self.unchecked.pop_first()) else {
            self.are_settings_unchecked = false;
            let update = AssertUnwindSafe(|| self.settings.update(workspace, client));
            self.settings_news = catch_unwind(update).unwrap_or_default();
            return None;
        };
        if workspace.is_settings_file(&uri) {
            self.unpublished.remove(&uri);
            return None;
        }
        let step = AssertUnwindSafe(|| {
            if workspace.refresh(&uri) {
                self.owe(&uri);
                return None;
            }
            self.unpublished.remove(&uri).then(|| of_document(workspace, client, &uri))?
        });
        // After a panic the old diagnostics would be in the wrong places, so they go.
        let diagnostics = catch_unwind(step).unwrap_or(Some(Vec::new()))?;
        Some(PublishDiagnosticsParams { version: workspace.version(&uri), uri, diagnostics })
    }
}

fn of_document(workspace: &Workspace, client: &Abilities, uri: &Url) -> Option<Vec<Diagnostic>> {
    if workspace.version(uri).is_none() {
        return Some(Vec::new());
    }
    let program = workspace.program(uri)?;
    let view = View { workspace, client, uri: uri.clone(), module: program[FileId::ENTRY].clone() };
    let mut problems = shown(&view, &program);
    if problems.len() > MOST_DIAGNOSTICS {
        problems.sort_by_key(|problem| !problem.diagnostic.is_error());
        problems.truncate(MOST_DIAGNOSTICS);
    }
    Some(problems.iter().map(|problem| convert(&view, problem)).collect())
}

/// The student cannot act on a hint about lines that the course supplied.
pub(crate) fn shown<'a>(view: &View<'_>, program: &'a Program) -> Vec<Problem<'a>> {
    let mut problems = ide::problems(program);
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
