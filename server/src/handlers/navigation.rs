//! From a name to other places: definitions, references, highlights and calls.

use analysis::Program;
use ide::{Access, Caller, CallsBetween, InFile};
use syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use super::symbol_kind;
use crate::view::View;

pub(crate) fn definition(
    view: &View<'_>,
    program: &Program,
    offset: TextSize,
) -> Option<GotoDefinitionResponse> {
    go_to(view, &ide::definition(program, offset)?)
}

pub(crate) fn declaration(
    view: &View<'_>,
    program: &Program,
    offset: TextSize,
) -> Option<GotoDefinitionResponse> {
    go_to(view, &ide::declaration(program, offset)?)
}

fn go_to(view: &View<'_>, place: &InFile) -> Option<GotoDefinitionResponse> {
    Some(view.of(&place.module)?.location(place.found).into())
}

pub(crate) fn references(
    view: &View<'_>,
    program: &Program,
    offset: TextSize,
    context: ReferenceContext,
) -> Vec<Location> {
    let mut locations = Vec::new();
    for file in ide::references(view.workspace, program, offset, context.include_declaration) {
        let Some(view) = view.of(&file.module) else { continue };
        locations.extend(file.found.into_iter().map(|range| view.location(range)));
    }
    locations
}

pub(crate) fn highlights(view: &View<'_>, offset: TextSize) -> Vec<DocumentHighlight> {
    let convert = |(range, access)| DocumentHighlight {
        range: view.range(range),
        kind: Some(match access {
            Access::Read => DocumentHighlightKind::READ,
            Access::Declaration | Access::Assignment => DocumentHighlightKind::WRITE,
        }),
    };
    ide::highlights(&view.module, offset).into_iter().map(convert).collect()
}

pub(crate) fn prepare_call_hierarchy(
    view: &View<'_>,
    program: &Program,
    offset: TextSize,
) -> Option<Vec<CallHierarchyItem>> {
    let function = ide::function_at(program, offset)?;
    Some(vec![item(&view.of(&function.module)?, function.found)])
}

pub(crate) fn incoming_calls(
    view: &View<'_>,
    program: &Program,
    callee: &CallHierarchyItem,
) -> Vec<CallHierarchyIncomingCall> {
    let Some(offset) = name_of(view, callee) else { return Vec::new() };
    let convert = |CallsBetween { other_end, ranges }| {
        let view = view.of(&other_end.module)?;
        let from_ranges = ranges.into_iter().map(|range| view.range(range)).collect();
        Some(CallHierarchyIncomingCall { from: item(&view, other_end.found), from_ranges })
    };
    ide::incoming_calls(view.workspace, program, offset).into_iter().filter_map(convert).collect()
}

pub(crate) fn outgoing_calls(
    view: &View<'_>,
    program: &Program,
    caller: &CallHierarchyItem,
) -> Vec<CallHierarchyOutgoingCall> {
    let convert = |CallsBetween { other_end, ranges }| {
        let from_ranges = ranges.into_iter().map(|range| view.range(range)).collect();
        Some(CallHierarchyOutgoingCall {
            to: item(&view.of(&other_end.module)?, other_end.found),
            from_ranges,
        })
    };
    ide::outgoing_calls(program, name_of(view, caller)).into_iter().filter_map(convert).collect()
}

/// Where a function's name is. The top level of a file has none.
fn name_of(view: &View<'_>, item: &CallHierarchyItem) -> Option<TextSize> {
    (item.kind != SymbolKind::FILE).then(|| view.offset(item.selection_range.start))
}

fn item(view: &View<'_>, caller: Caller) -> CallHierarchyItem {
    let (name, kind, detail, range, name_range) = match caller {
        Caller::Function(it) => (it.name, symbol_kind(it.kind), it.detail, it.range, it.name_range),
        Caller::File(name) => {
            let tree = view.module.tree();
            (name, SymbolKind::FILE, None, tree.range(tree.root()), TextRange::default())
        }
    };
    CallHierarchyItem {
        name,
        kind,
        detail,
        uri: view.uri.clone(),
        range: view.range(range),
        selection_range: view.range(name_range),
        tags: None,
        data: None,
    }
}
