//! Whatever changes the user's text: rename, quick fixes, formatting and the choice of language.
//! None of them touches the lines that a course supplied.

use analysis::{FileId, Program};
use ide::{DocumentEdits, Move, QuickFix, Refusal, Remedy};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use syntax::TextRange;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::abilities::{Abilities, SAVE_SETTINGS};
use crate::configuration::Options;
use crate::convert::error;
use crate::settings_files::{SettingsEdit, change_settings};
use crate::view::View;
use crate::workspace::Workspace;
use crate::{convert, problems};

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
    let is_supplied = |view: &View<'_>, range: TextRange| range.start() < view.own_start();
    let is_declared_by_course = ide::declaration(program, offset).is_some_and(|declared| {
        view.of(&declared.module).is_some_and(|view| is_supplied(&view, declared.found))
    });
    if is_supplied(view, range) || is_declared_by_course {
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
    let in_protocol = |file: ide::InFile<Vec<syntax::Edit>>| {
        let view = view.of(&file.module).ok_or_else(Error::internal_error)?;
        if !view.may_edit(&file.found) {
            return Err(supplied_by_course());
        }
        Ok((view.uri.clone(), file.found.iter().map(|edit| view.edit(edit)).collect()))
    };
    let files = changes.map_err(refuse)?.into_iter().map(in_protocol).collect::<Result<_>>()?;
    Ok(convert::workspace_edit(view.workspace, view.client, files))
}

/// The edits that keep the importers of renamed files right, if there are any.
pub(crate) fn will_rename_files(
    workspace: &Workspace,
    client: &Abilities,
    params: &RenameFilesParams,
) -> Option<WorkspaceEdit> {
    let path = |uri: &str| Url::parse(uri).ok()?.to_file_path().ok();
    let mut moves = Vec::new();
    for file in &params.files {
        moves.push(Move { old: path(&file.old_uri)?, new: path(&file.new_uri)? });
    }
    let mut files = Vec::new();
    for DocumentEdits { document, edits } in ide::move_files(workspace, &moves) {
        let edits = edits.iter().map(|edit| convert::edit(document.lines(), client, edit));
        files.push((workspace.uri(document.path())?, edits.collect()));
    }
    (!files.is_empty()).then(|| convert::workspace_edit(workspace, client, files))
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
    let entry = program.linked(FileId::ENTRY);
    let problems = problems::shown(view, entry);
    let mut actions = Vec::new();
    let fixes = ide::fixes(view.workspace, entry, &problems, view.span(params.range));
    for QuickFix { problem, remedy } in fixes {
        let Some(Action { edit, command }) = action(view, program, remedy) else { continue };
        let title = remedy.title();
        actions.push(if view.client.action_literals {
            let is_preferred =
                matches!(remedy, Remedy::InFile(_)) && problem.diagnostic.fixes.len() == 1;
            CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![problems::convert(view, problem)]),
                edit: Some(edit),
                command,
                is_preferred: view.client.preferred_actions.then_some(is_preferred),
                ..CodeAction::default()
            })
        } else {
            as_command(view, title, &edit)
        });
    }
    actions
}

/// A code action that fixes no problem, if the client can take it.
pub(crate) fn rewrite(
    view: &View<'_>,
    title: String,
    edit: &syntax::Edit,
) -> Option<CodeActionOrCommand> {
    if !view.may_edit(std::slice::from_ref(edit)) {
        return None;
    }
    let files = vec![(view.uri.clone(), vec![view.edit(edit)])];
    let edit = convert::workspace_edit(view.workspace, view.client, files);
    if !view.client.action_literals {
        return view.client.fixes_by_command().then(|| as_command(view, title, &edit));
    }
    let kind = Some(CodeActionKind::REFACTOR_REWRITE);
    Some(CodeAction { title, kind, edit: Some(edit), ..CodeAction::default() }.into())
}

fn as_command(view: &View<'_>, title: String, edit: &WorkspaceEdit) -> CodeActionOrCommand {
    let arguments = vec![json!(view.uri), json!(view.workspace.version(&view.uri)), json!(edit)];
    Command::new(title, APPLY_FIX.to_owned(), Some(arguments)).into()
}

/// What the client does for a quick fix: first the edit, and then the command.
struct Action {
    edit: WorkspaceEdit,
    command: Option<Command>,
}

fn action(view: &View<'_>, program: &Program, remedy: Remedy<'_>) -> Option<Action> {
    let View { workspace, client, .. } = *view;
    match remedy {
        Remedy::InFile(fix) if !view.may_edit(&fix.edits) => None,
        Remedy::InFile(fix) => {
            let edits = fix.edits.iter().map(|edit| view.edit(edit)).collect();
            let edit = convert::workspace_edit(workspace, client, vec![(view.uri.clone(), edits)]);
            Some(Action { edit, command: None })
        }
        Remedy::InSettings(change) => {
            let SettingsEdit { uri, edit } = change_settings(workspace, client, program, change)?;
            let save = Command::new("Save".into(), SAVE_SETTINGS.into(), Some(vec![json!(uri)]));
            Some(Action { edit, command: client.saves_settings.then_some(save) })
        }
    }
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

pub(crate) fn range_formatting(view: &View<'_>, selection: Range) -> Vec<TextEdit> {
    let edits = ide::range_formatting(&view.module, view.span(selection), view.own_start());
    edits.iter().map(|edit| view.edit(edit)).collect()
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
