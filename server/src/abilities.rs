//! What the client has said that it can take.

use serde_json::{Value, json};
use syntax::ColumnUnit;
use tower_lsp::lsp_types::*;

use crate::markup::Markup;

/// A command of the client's: it saves the settings file whose URI is its argument. Until a quick
/// fix's change to that file is saved, `run` and the debugger would not see it.
pub(crate) const SAVE_SETTINGS: &str = "sourcescope.saveSettings";

#[derive(Clone, Default)]
pub(crate) struct Abilities {
    /// `None` if the client named no encoding that we have.
    pub(crate) encoding: Option<(ColumnUnit, PositionEncodingKind)>,

    pub(crate) related_information: bool,
    pub(crate) unnecessary_tag: bool,

    pub(crate) hover_markup: Markup,
    /// It names a parser for Markdown, so it renders hovers, pictures included. An editor in a
    /// terminal takes Markdown too, but shows it much as it is written.
    pub(crate) hover_pictures: bool,
    pub(crate) completion_markup: Markup,
    pub(crate) signature_markup: Markup,
    pub(crate) snippets: bool,
    pub(crate) label_details: bool,
    /// Kinds past those of the protocol's first version, such as "constant".
    pub(crate) later_completion_kinds: bool,
    pub(crate) parameter_offsets: bool,

    pub(crate) hierarchical_symbols: bool,
    pub(crate) folding_limit: Option<usize>,

    pub(crate) document_changes: bool,
    pub(crate) creates_files: bool,
    /// It implements the command [`SAVE_SETTINGS`].
    pub(crate) saves_settings: bool,
    pub(crate) action_literals: bool,
    pub(crate) preferred_actions: bool,
    pub(crate) apply_edit: bool,
    pub(crate) prepare_rename: bool,

    pub(crate) configuration_pull: bool,
    pub(crate) configuration_registration: bool,
    pub(crate) watcher_registration: bool,
    pub(crate) inlay_hint_refresh: bool,
}

impl Abilities {
    pub(crate) fn new(all: &Value) -> Abilities {
        let document = &all["textDocument"];
        let workspace = &all["workspace"];
        let diagnostics = &document["publishDiagnostics"];
        let item = &document["completion"]["completionItem"];
        let item_kinds = &document["completion"]["completionItemKind"]["valueSet"];
        let signature = &document["signatureHelp"]["signatureInformation"];
        let has = |list: &Value, item: Value| list.as_array().is_some_and(|it| it.contains(&item));
        let markup = |formats: &Value| {
            if formats[0] == "markdown" { Markup::Markdown } else { Markup::Plain }
        };
        let encodings = all["general"]["positionEncodings"].as_array().into_iter().flatten();
        Abilities {
            encoding: encodings.filter_map(Value::as_str).find_map(encoding),
            related_information: diagnostics["relatedInformation"] == true,
            unnecessary_tag: has(
                &diagnostics["tagSupport"]["valueSet"],
                json!(DiagnosticTag::UNNECESSARY),
            ),
            hover_markup: markup(&document["hover"]["contentFormat"]),
            hover_pictures: markup(&document["hover"]["contentFormat"]) == Markup::Markdown
                && all["general"]["markdown"]["parser"].is_string(),
            completion_markup: markup(&item["documentationFormat"]),
            signature_markup: markup(&signature["documentationFormat"]),
            snippets: item["snippetSupport"] == true,
            label_details: item["labelDetailsSupport"] == true,
            later_completion_kinds: has(item_kinds, json!(CompletionItemKind::CONSTANT)),
            parameter_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            hierarchical_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            folding_limit: document["foldingRange"]["rangeLimit"].as_u64().map(|it| it as usize),
            document_changes: workspace["workspaceEdit"]["documentChanges"] == true,
            creates_files: has(&workspace["workspaceEdit"]["resourceOperations"], json!("create")),
            saves_settings: has(&all["experimental"]["commands"], json!(SAVE_SETTINGS)),
            action_literals: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            preferred_actions: document["codeAction"]["isPreferredSupport"] == true,
            apply_edit: workspace["applyEdit"] == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
            configuration_pull: workspace["configuration"] == true,
            configuration_registration: workspace["didChangeConfiguration"]["dynamicRegistration"]
                == true,
            watcher_registration: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            inlay_hint_refresh: workspace["inlayHint"]["refreshSupport"] == true,
        }
    }

    /// What a column counts.
    pub(crate) fn unit(&self) -> ColumnUnit {
        self.encoding.as_ref().map_or(ColumnUnit::Utf16, |&(unit, _)| unit)
    }

    /// A client without code action literals gets its fixes as commands, if it can apply edits.
    pub(crate) fn fixes_by_command(&self) -> bool {
        !self.action_literals && self.apply_edit
    }
}

fn encoding(name: &str) -> Option<(ColumnUnit, PositionEncodingKind)> {
    match name {
        "utf-8" => Some((ColumnUnit::Byte, PositionEncodingKind::UTF8)),
        "utf-16" => Some((ColumnUnit::Utf16, PositionEncodingKind::UTF16)),
        "utf-32" => Some((ColumnUnit::Character, PositionEncodingKind::UTF32)),
        _ => None,
    }
}
