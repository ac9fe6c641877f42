//! Whatever changes the user's text: rename, quick fixes, formatting and the choice of language.
//! None of them touches the lines that a course supplied.

use analysis::Program;
use ide::Refusal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::diagnostics;
use crate::settings::Options;
use crate::transport::error;
use crate::view::View;
use crate::workspace::Workspace;

/// Offered only to a client that takes no code action literals.
pub(crate) const APPLY_FIX: &str = "sourcescope.applyFix";

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

fn refuse(Refusal(why): Refusal) -> Error {
    error(REQUEST_FAILED, why)
}

fn supplied_by_course() -> Error {
    error(REQUEST_FAILED, "This would change the lines that your course supplied.")
}

pub(crate) fn prepare_rename(
    view: &View<'_>,
    program: &Program,
    position: Position,
) -> Result<PrepareRenameResponse> {
    let offset = view.offset(position);
    let range = ide::prepare_rename(program, offset).map_err(refuse)?;
    let declared = ide::declaration(program, offset).map_or(range, |place| place.found);
    if range.cover(declared).start() < view.own_start() {
        return Err(supplied_by_course());
    }
    Ok(PrepareRenameResponse::Range(view.range(range)))
}

pub(crate) fn rename(
    view: &View<'_>,
    program: &Program,
    position: Position,
    new_name: &str,
) -> Result<WorkspaceEdit> {
    let changes = ide::rename(view.workspace, program, view.offset(position), new_name.trim());
    let convert = |file: ide::InFile<Vec<syntax::Edit>>| {
        let view = view.of(&file.module).ok_or_else(Error::internal_error)?;
        if !view.may_edit(&file.found) {
            return Err(supplied_by_course());
        }
        Ok((view.uri.clone(), file.found.iter().map(|edit| view.edit(edit)).collect()))
    };
    let files = changes.map_err(refuse)?.into_iter().map(convert).collect::<Result<_>>()?;
    Ok(view.workspace_edit(files))
}

pub(crate) fn code_actions(
    view: &View<'_>,
    program: &Program,
    params: &CodeActionParams,
) -> CodeActionResponse {
    let is_ours = |kind: &CodeActionKind| matches!(kind.as_str(), "" | "quickfix");
    let is_wanted = params.context.only.as_ref().is_none_or(|only| only.iter().any(is_ours));
    if !is_wanted || !(view.client.action_literals || view.client.fixes_by_command()) {
        return Vec::new();
    }
    let problems = diagnostics::shown(view, program);
    let mut actions = Vec::new();
    for (problem, fix) in ide::fixes(&view.module, &problems, view.span(params.range)) {
        if !view.may_edit(&fix.edits) {
            continue;
        }
        let edits = fix.edits.iter().map(|edit| view.edit(edit)).collect();
        let edit = view.workspace_edit(vec![(view.uri.clone(), edits)]);
        let title = fix.title.clone();
        actions.push(if view.client.action_literals {
            let is_preferred = problem.diagnostic.fixes.len() == 1;
            CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostics::convert(view, problem)]),
                edit: Some(edit),
                is_preferred: view.client.preferred_actions.then_some(is_preferred),
                ..CodeAction::default()
            })
        } else {
            let arguments =
                vec![json!(view.uri), json!(view.workspace.version(&view.uri)), json!(edit)];
            Command::new(title, APPLY_FIX.to_owned(), Some(arguments)).into()
        });
    }
    actions
}

/// The edit that a command from [`code_actions`] carries, unless the text has changed since.
pub(crate) fn fix_of_command(
    workspace: &Workspace,
    params: ExecuteCommandParams,
) -> Result<WorkspaceEdit> {
    let arguments = serde_json::from_value(Value::Array(params.arguments)).ok();
    let (uri, version, edit): (Url, Option<i32>, WorkspaceEdit) = arguments
        .filter(|_| params.command == APPLY_FIX)
        .ok_or_else(|| Error::invalid_params("This is not a command that the server offered."))?;
    if workspace.version(&uri) != version {
        return Err(error(REQUEST_FAILED, "The text has changed since this fix was offered."));
    }
    Ok(edit)
}

pub(crate) fn formatting(view: &View<'_>) -> Vec<TextEdit> {
    ide::formatting(&view.module, view.own_start()).iter().map(|edit| view.edit(edit)).collect()
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct LanguageParams {
    pub(crate) text_document: TextDocumentIdentifier,
    /// `chapter` and `variant`, as in the settings.
    #[serde(flatten)]
    wanted: Value,
}

#[derive(Serialize)]
pub(crate) struct LanguageResult {
    chapter: u8,
    variant: String,
    edits: Vec<TextEdit>,
}

/// `sourcescope/language`: the language that a document is in, and the edits to make it another.
pub(crate) fn language(view: &View<'_>, params: &LanguageParams) -> Result<LanguageResult> {
    let mut complaints = Vec::new();
    let wanted = Options::read(&params.wanted, &mut complaints).language;
    if let Some(complaint) = complaints.pop() {
        return Err(Error::invalid_params(complaint));
    }
    let edits = view.module.set_language(wanted);
    if !view.may_edit(&edits) {
        return Err(supplied_by_course());
    }
    let language = view.module.language;
    Ok(LanguageResult {
        chapter: language.chapter as u8,
        variant: language.variant.to_string(),
        edits: edits.iter().map(|edit| view.edit(edit)).collect(),
    })
}
