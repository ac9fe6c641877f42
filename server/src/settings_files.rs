//! The diagnostics of `sourcescope.toml` files, and the edits to them.
//!
//! A mistake in the settings is shown at its line even if the editor has not opened that file,
//! for as long as an open program depends on it.

use std::collections::BTreeMap;

use analysis::{FileId, Program, SETTINGS_FILE, Settings, SettingsChange};
use syntax::LineIndex;
use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::convert;
use crate::workspace::Workspace;

/// What the client was last told about each settings file.
#[derive(Default)]
pub(crate) struct ShownSettings {
    by_uri: BTreeMap<Url, PublishDiagnosticsParams>,
}

impl ShownSettings {
    /// The messages that bring the client up to date, in the order in which they must be sent.
    ///
    /// A file has our spelling of its URI while it is closed, and the client's while it is open. The
    /// two may differ in their escapes, yet they are one file to the client. So the old spellings
    /// are cleared first, or that would wipe out what has just been said under the new ones.
    pub(crate) fn update(
        &mut self,
        workspace: &Workspace,
        client: &Abilities,
    ) -> Vec<PublishDiagnosticsParams> {
        let mut current = BTreeMap::new();
        for settings in workspace.settings_in_use() {
            let Some(uri) = workspace.uri(&settings.path) else { continue };
            let version = workspace.version(&uri);
            // An open file always gets an answer, which says that it has been checked.
            if version.is_some() || !settings.diagnostics.is_empty() {
                let convert = |found| convert::diagnostic(&settings.lines, client, found);
                let diagnostics = settings.diagnostics.iter().map(convert).collect();
                current.insert(uri.clone(), PublishDiagnosticsParams { uri, diagnostics, version });
            }
        }
        let mut news = Vec::new();
        for uri in self.by_uri.keys().filter(|uri| !current.contains_key(uri)) {
            news.push(PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None));
        }
        news.extend(current.values().filter(|it| self.by_uri.get(&it.uri) != Some(it)).cloned());
        self.by_uri = current;
        news
    }
}

/// An edit to a settings file.
pub(crate) struct SettingsEdit {
    pub(crate) uri: Url,
    pub(crate) edit: WorkspaceEdit,
}

/// Makes a change in a program's settings. If it has none, they are created in its own folder,
/// since one further up might turn somebody's JavaScript into Source.
pub(crate) fn change_settings(
    workspace: &Workspace,
    client: &Abilities,
    program: &Program,
    change: SettingsChange,
) -> Option<SettingsEdit> {
    if let Some(settings) = program.settings_of(FileId::ENTRY) {
        let uri = workspace.uri(&settings.path)?;
        let edits = vec![convert::edit(&settings.lines, client, &change.edit(&settings.text)?)];
        let edit = convert::workspace_edit(workspace, client, vec![(uri.clone(), edits)]);
        return Some(SettingsEdit { uri, edit });
    }
    let path = &program[FileId::ENTRY].path;
    if !client.creates_files || !path.is_file() {
        return None;
    }
    let uri = Url::from_file_path(path.with_file_name(SETTINGS_FILE)).ok()?;
    let options = CreateFileOptions { overwrite: Some(false), ignore_if_exists: Some(false) };
    let create = CreateFile { uri: uri.clone(), options: Some(options), annotation_id: None };
    let fill = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri: uri.clone(), version: None },
        edits: vec![OneOf::Left(convert::edit(&LineIndex::new(""), client, &change.edit("")?))],
    };
    let operations = vec![
        DocumentChangeOperation::Op(ResourceOp::Create(create)),
        DocumentChangeOperation::Edit(fill),
    ];
    let document_changes = Some(DocumentChanges::Operations(operations));
    Some(SettingsEdit { uri, edit: WorkspaceEdit { document_changes, ..WorkspaceEdit::default() } })
}

/// The quick fixes for the mistakes on some lines of an open settings file.
pub(crate) fn code_actions(
    workspace: &Workspace,
    client: &Abilities,
    params: &CodeActionParams,
) -> CodeActionResponse {
    let uri = &params.text_document.uri;
    let settings = Settings::load(&workspace.path(uri), workspace);
    let asked_lines = params.range.start.line..=params.range.end.line;
    let mut actions = Vec::new();
    for found in settings.diagnostics.iter().filter(|_| client.action_literals) {
        let diagnostic = convert::diagnostic(&settings.lines, client, found);
        for fix in found.fixes.iter().filter(|_| asked_lines.contains(&diagnostic.range.start.line))
        {
            let edits = fix.edits.iter().map(|it| convert::edit(&settings.lines, client, it));
            let files = vec![(uri.clone(), edits.collect())];
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(convert::workspace_edit(workspace, client, files)),
                ..CodeAction::default()
            }));
        }
    }
    actions
}
