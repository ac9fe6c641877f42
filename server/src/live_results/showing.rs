//! The results of a run, added to what the analysis has to say.

use std::borrow::Cow;
use std::fmt::Write;

use analysis::{FileId, Program};
use ide::Problem;
use live::{MarkedFailure, Note, Results};
use tower_lsp::lsp_types::*;

use crate::view::View;
use crate::{handlers, problems};

/// One mistake is one problem, so a warning that the failure confirms becomes a note of it.
pub(crate) fn add_failure(
    view: &View<'_>,
    found: Vec<Problem<'_>>,
    failure: &MarkedFailure,
) -> Vec<Diagnostic> {
    let (confirmed, others): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|problem| failure.confirms(&problem.diagnostic));
    let mut all: Vec<Diagnostic> = others.iter().map(|it| problems::convert(view, it)).collect();
    let marked = diagnostic(view, failure, &confirmed);
    all.insert(all.partition_point(|other| other.range.start < marked.range.start), marked);
    all
}

fn diagnostic(view: &View<'_>, failure: &MarkedFailure, confirmed: &[Problem<'_>]) -> Diagnostic {
    let mut merged = failure.diagnostic.clone();
    for Problem { diagnostic: found, .. } in confirmed {
        if found.range != merged.range {
            merged = merged.with_related(found.range, found.full_message());
        } else if found.is_error() {
            // The student sees this error already, so it keeps its words.
            merged = found.clone().into_owned();
        } else {
            merged.hint = merged.hint.or(found.hint.clone());
            merged.related.extend(found.related.iter().cloned());
        }
    }
    let problem = Problem { diagnostic: Cow::Owned(merged), cause: None };
    let mut converted = problems::convert(view, &problem);
    converted.severity = Some(DiagnosticSeverity::ERROR);
    for note in failure.origin.iter().chain(&failure.calls) {
        add_note(view, &mut converted, note);
    }
    converted
}

fn add_note(view: &View<'_>, diagnostic: &mut Diagnostic, note: &Note) {
    let Note { module, range, message } = note;
    let Some(its_view) = view.of(module) else { return };
    if view.client.related_information {
        let location = its_view.location(*range);
        let related = DiagnosticRelatedInformation { location, message: message.clone() };
        diagnostic.related_information.get_or_insert_default().push(related);
        return;
    }
    let line = its_view.position(range.start()).line + 1;
    let file = if its_view.uri == view.uri { "" } else { &format!(" of {}", module.file_name()) };
    _ = write!(diagnostic.message, "\nLine {line}{file}: {message}");
}

/// The fix of a warning that has become a note is offered at the failure too, and as a fix of that.
pub(crate) fn add_fixes(
    view: &View<'_>,
    program: &Program,
    params: &CodeActionParams,
    failure: &MarkedFailure,
    actions: &mut CodeActionResponse,
) {
    let mut confirmed = problems::shown(view, program.linked(FileId::ENTRY));
    confirmed.retain(|problem| failure.confirms(&problem.diagnostic));
    let marked = diagnostic(view, failure, &confirmed);
    let is_on_its_lines = params.range.start.line <= marked.range.end.line
        && marked.range.start.line <= params.range.end.line;
    let warnings: Vec<Diagnostic> =
        confirmed.iter().map(|it| problems::convert(view, it)).collect();
    for warning in warnings.iter().filter(|_| is_on_its_lines) {
        let there = CodeActionParams { range: warning.range, ..params.clone() };
        for action in handlers::code_actions(view, program, &there) {
            if !actions.contains(&action) {
                actions.push(action);
            }
        }
    }
    for action in actions {
        if let CodeActionOrCommand::CodeAction(CodeAction { diagnostics: Some(fixed), .. }) = action
            && fixed.iter().any(|it| warnings.contains(it))
        {
            *fixed = vec![marked.clone()];
        }
    }
}

/// Offers to write the value of the statement at the cursor as an expectation.
pub(crate) fn add_expectation(
    view: &View<'_>,
    params: &CodeActionParams,
    results: &Results,
    actions: &mut CodeActionResponse,
) {
    let is_ours =
        |kind: &CodeActionKind| matches!(kind.as_str(), "" | "refactor" | "refactor.rewrite");
    if params.context.only.as_ref().is_none_or(|only| only.iter().any(is_ours))
        && let Some(new) = results.new_expectation(&view.module, view.offset(params.range.start))
    {
        actions.extend(handlers::rewrite(view, new.title, &new.edit));
    }
}

pub(crate) fn add_hints(
    view: &View<'_>,
    results: &Results,
    asked: Range,
    all: &mut Vec<InlayHint>,
) {
    let asked = view.span(asked);
    let own_start = view.own_start();
    for hint in &results.hints {
        if hint.offset < own_start || !asked.contains_inclusive(hint.offset) {
            continue;
        }
        let tooltip = view.client.hover_markup.description(&hint.tooltip);
        all.push(InlayHint {
            position: view.position(hint.offset),
            label: hint.label.clone().into(),
            tooltip: Some(InlayHintTooltip::MarkupContent(tooltip)),
            padding_left: Some(true),
            padding_right: None,
            kind: None,
            text_edits: None,
            data: None,
        });
    }
    all.sort_by_key(|hint| hint.position);
}

/// `range` is that of what the values are about, in case the analysis has nothing to say there.
pub(crate) fn add_values(
    hover: Option<Hover>,
    values: MarkupContent,
    range: Range,
) -> Option<Hover> {
    if values.value.is_empty() {
        return hover;
    }
    let Some(mut hover) = hover else {
        return Some(Hover { contents: HoverContents::Markup(values), range: Some(range) });
    };
    let HoverContents::Markup(content) = &mut hover.contents else {
        unreachable!("the server makes no other kind of hover")
    };
    _ = write!(content.value, "\n\n{}", values.value);
    Some(hover)
}
