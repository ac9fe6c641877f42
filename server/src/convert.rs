//! From offsets, edits and diagnostics to the protocol's, for a program or a settings file alike.

use syntax::{Code, Edit, LineIndex, Severity, TextRange, TextSize};
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::workspace::Workspace;

pub(crate) fn position(lines: &LineIndex, client: &Abilities, offset: TextSize) -> Position {
    let position = lines.position(offset, client.unit());
    Position::new(position.line, position.column)
}

pub(crate) fn range(lines: &LineIndex, client: &Abilities, range: TextRange) -> Range {
    Range::new(position(lines, client, range.start()), position(lines, client, range.end()))
}

pub(crate) fn edit(lines: &LineIndex, client: &Abilities, edit: &Edit) -> TextEdit {
    TextEdit::new(range(lines, client, edit.range), edit.text.clone())
}

/// Without its related places, which need the URIs of their files.
pub(crate) fn diagnostic(
    lines: &LineIndex,
    client: &Abilities,
    diagnostic: &syntax::Diagnostic,
) -> Diagnostic {
    let is_unnecessary = matches!(diagnostic.code, Code::UnusedName | Code::UnreachableCode);
    Diagnostic {
        range: range(lines, client, diagnostic.range),
        severity: Some(match diagnostic.code.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        source: Some("sourcescope".to_owned()),
        message: diagnostic.full_message(),
        tags: (is_unnecessary && client.unnecessary_tag).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}

/// With versions where the client takes them, so that it can refuse an edit that came late.
pub(crate) fn workspace_edit(
    workspace: &Workspace,
    client: &Abilities,
    files: Vec<(Url, Vec<TextEdit>)>,
) -> WorkspaceEdit {
    if !client.document_changes {
        return WorkspaceEdit::new(files.into_iter().collect());
    }
    let versioned = files.into_iter().map(|(uri, edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier {
            version: workspace.version(&uri),
            uri,
        },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    let document_changes = Some(DocumentChanges::Edits(versioned.collect()));
    WorkspaceEdit { document_changes, ..WorkspaceEdit::default() }
}

pub(crate) fn error(code: ErrorCode, why: impl ToString) -> Error {
    Error { code, message: why.to_string().into(), data: None }
}
