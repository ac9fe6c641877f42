//! Help while typing and reading: completion, hover, signatures, hints and values.

use analysis::Program;
use ide::{Completion, CompletionKind};
use syntax::{ColumnUnit, TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::view::View;

pub(crate) fn completion(
    view: &View<'_>,
    program: &Program,
    offset: TextSize,
    context: Option<&CompletionContext>,
) -> Option<CompletionResponse> {
    let mut all = ide::completions(view.workspace, program, offset, view.own_start())?;
    // The trigger characters are for an import's path. A division should not open a list.
    if context.is_some_and(|it| it.trigger_kind == CompletionTriggerKind::TRIGGER_CHARACTER) {
        all.items.retain(|item| item.kind.is_path());
        all.is_partial = false;
    }
    let range = view.range(all.range);
    let items = all
        .items
        .into_iter()
        .filter(|item| item.snippet.is_none() || view.client.snippets)
        .enumerate()
        .map(|(rank, item)| completion_item(view, item, rank, range))
        .collect();
    Some(CompletionResponse::List(CompletionList { is_incomplete: all.is_partial, items }))
}

fn completion_item(view: &View<'_>, item: Completion, rank: usize, range: Range) -> CompletionItem {
    let client = view.client;
    let kind = match item.kind {
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Constant if client.later_completion_kinds => CompletionItemKind::CONSTANT,
        CompletionKind::Constant | CompletionKind::Variable => CompletionItemKind::VARIABLE,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
        CompletionKind::Module => CompletionItemKind::MODULE,
        CompletionKind::Folder if client.later_completion_kinds => CompletionItemKind::FOLDER,
        CompletionKind::File | CompletionKind::Folder => CompletionItemKind::FILE,
    };
    let mut converted = CompletionItem {
        kind: Some(kind),
        detail: item.detail,
        documentation: client.completion_markup.documentation(item.explanation.as_slice()),
        sort_text: Some(format!("{rank:04}")),
        ..CompletionItem::default()
    };
    if let Some(snippet) = item.snippet {
        converted.filter_text = item.label.split(' ').next().map(str::to_owned);
        converted.insert_text_format = Some(InsertTextFormat::SNIPPET);
        converted.insert_text = Some(snippet.to_owned());
    } else if item.kind.is_path()
        || item.label.contains('$')
        || view.module.text[view.span(range)].contains('$')
    {
        // Editors find the word to replace by themselves, but not all take `$` or `.` for a letter.
        converted.text_edit = Some(TextEdit::new(range, item.label.clone()).into());
    }
    if let Some((module, edit)) = &item.import {
        converted.additional_text_edits = Some(vec![view.edit(edit)]);
        let description = Some((*module).to_owned());
        converted.label_details = client
            .label_details
            .then_some(CompletionItemLabelDetails { detail: None, description });
    }
    CompletionItem { label: item.label, ..converted }
}

pub(crate) fn hover(view: &View<'_>, program: &Program, offset: TextSize) -> Option<Hover> {
    let hover = ide::hover(program, offset)?;
    let contents = HoverContents::Markup(view.client.hover_markup.content(&hover.paragraphs));
    Some(Hover { contents, range: Some(view.range(hover.range)) })
}

pub(crate) fn signature_help(
    view: &View<'_>,
    program: &Program,
    offset: TextSize,
) -> Option<SignatureHelp> {
    let help = ide::signature_help(program, offset)?;
    let width = |text: &str| match view.client.unit() {
        ColumnUnit::Byte => text.len() as u32,
        ColumnUnit::Utf16 => text.encode_utf16().count() as u32,
        ColumnUnit::Character => text.chars().count() as u32,
    };
    let mut start = width(&help.name) + width("(");
    let parameters = help.parameters.iter().map(|parameter| {
        let offsets = [start, start + width(parameter)];
        start = offsets[1] + width(", ");
        let label = if view.client.parameter_offsets {
            ParameterLabel::LabelOffsets(offsets)
        } else {
            ParameterLabel::Simple(parameter.clone())
        };
        ParameterInformation { label, documentation: None }
    });
    let signature = SignatureInformation {
        label: format!("{}({})", help.name, help.parameters.join(", ")),
        documentation: view.client.signature_markup.documentation(&help.paragraphs),
        parameters: Some(parameters.collect()),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    })
}

pub(crate) fn inlay_hints(view: &View<'_>, program: &Program, range: Range) -> Vec<InlayHint> {
    let asked = view.span(range);
    let own_start = view.own_start();
    if !view.workspace.configuration.inlay_hints(&view.module.path) || asked.end() < own_start {
        return Vec::new();
    }
    let within = TextRange::new(asked.start().max(own_start), asked.end());
    let convert = |hint: ide::InlayHint| InlayHint {
        position: view.position(hint.offset),
        label: format!("{}:", hint.parameter).into(),
        kind: Some(InlayHintKind::PARAMETER),
        padding_right: Some(true),
        padding_left: None,
        text_edits: None,
        tooltip: None,
        data: None,
    };
    ide::inlay_hints(program, within).into_iter().map(convert).collect()
}

pub(crate) fn inline_values(
    view: &View<'_>,
    program: &Program,
    params: &InlineValueParams,
) -> Vec<InlineValue> {
    let stopped = view.offset(params.context.stopped_location.start);
    let lookup = |name: TextRange| {
        InlineValue::VariableLookup(InlineValueVariableLookup {
            range: view.range(name),
            variable_name: Some(view.module.text[name].to_owned()),
            case_sensitive_lookup: true,
        })
    };
    ide::inline_values(program, view.span(params.range), stopped).into_iter().map(lookup).collect()
}
