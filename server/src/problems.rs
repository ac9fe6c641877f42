//! The problems that the analysis has found in a file, as a client is told of them.

use std::fmt::Write;

use analysis::{Finding, LinkedFile};
use ide::Problem;
use syntax::Severity;
use tower_lsp::lsp_types::*;

use crate::convert;
use crate::view::View;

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
