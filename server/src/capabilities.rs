//! What the server offers a client.

use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::handlers::{APPLY_FIX, legend};

pub(crate) const PROGRAM_FILES: &str = "**/*.{sjs,source,js}";

pub(crate) fn offer(client: &Abilities) -> ServerCapabilities {
    let strings = |all: &[&str]| all.iter().map(|&each| each.to_owned()).collect::<Vec<_>>();
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]),
        ..Default::default()
    };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    ServerCapabilities {
        position_encoding: client.encoding.clone().map(|(_, kind)| kind),
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(strings(&["\"", "'", "/"])),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(strings(&["(", ","])),
            retrigger_characters: Some(strings(&[")"])),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        call_hierarchy_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        inline_value_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        // The protocol allows these options only for a client that has asked for them.
        rename_provider: Some(if client.prepare_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        code_action_provider: Some(if client.action_literals {
            actions.into()
        } else {
            true.into()
        }),
        execute_command_provider: client.fixes_by_command().then(|| ExecuteCommandOptions {
            commands: strings(&[APPLY_FIX]),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: Some(WorkspaceFileOperationsServerCapabilities {
                will_rename: Some(files_that_may_be_imported()),
                ..Default::default()
            }),
        }),
        ..Default::default()
    }
}

fn files_that_may_be_imported() -> FileOperationRegistrationOptions {
    let filter = |glob: &str, kind: FileOperationPatternKind| FileOperationFilter {
        scheme: Some("file".to_owned()),
        pattern: FileOperationPattern { glob: glob.to_owned(), matches: Some(kind), options: None },
    };
    let filters = vec![
        filter(PROGRAM_FILES, FileOperationPatternKind::File),
        filter("**", FileOperationPatternKind::Folder),
    ];
    FileOperationRegistrationOptions { filters }
}
