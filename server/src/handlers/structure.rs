//! The shape of a file: its outline, folds, selections and colours.

use std::iter::Peekable;
use std::sync::Arc;

use analysis::Program;
use ide::{Access, FoldKind, NameKind, Symbol};
use syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::view::View;
use crate::workspace::Workspace;

/// A tree can be thousands of levels high, and JSON readers refuse far less.
const DEEPEST: usize = 40;

pub(super) fn symbol_kind(kind: NameKind) -> SymbolKind {
    match kind {
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Constant => SymbolKind::CONSTANT,
        NameKind::Variable | NameKind::Parameter => SymbolKind::VARIABLE,
    }
}

pub(crate) fn document_symbols(view: &View<'_>) -> DocumentSymbolResponse {
    let symbols = ide::document_symbols(&view.module).into_iter();
    if view.client.hierarchical_symbols {
        nested(view, &mut symbols.peekable(), 0).into()
    } else {
        symbols.map(|symbol| flat(view, symbol)).collect::<Vec<_>>().into()
    }
}

/// Takes symbols for as long as they are at least `depth` deep.
#[expect(deprecated, reason = "the struct has no default for its field `deprecated`")]
fn nested(
    view: &View<'_>,
    symbols: &mut Peekable<impl Iterator<Item = Symbol>>,
    depth: usize,
) -> Vec<DocumentSymbol> {
    let mut level = Vec::new();
    while let Some(symbol) = symbols.next_if(|symbol| symbol.depth >= depth) {
        let children = (depth < DEEPEST).then(|| nested(view, symbols, depth + 1));
        level.push(DocumentSymbol {
            name: symbol.name,
            detail: symbol.detail,
            kind: symbol_kind(symbol.kind),
            range: view.range(symbol.range),
            selection_range: view.range(symbol.name_range),
            children: children.filter(|children| !children.is_empty()),
            tags: None,
            deprecated: None,
        });
    }
    level
}

#[expect(deprecated, reason = "the struct has no default for its field `deprecated`")]
fn flat(view: &View<'_>, symbol: Symbol) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name,
        kind: symbol_kind(symbol.kind),
        location: view.location(symbol.range),
        container_name: symbol.container,
        tags: None,
        deprecated: None,
    }
}

pub(crate) fn workspace_symbols(
    workspace: &Workspace,
    client: &Abilities,
    query: &str,
) -> Vec<SymbolInformation> {
    let all = ide::workspace_symbols(workspace, query);
    let mut symbols = Vec::new();
    for run in all.chunk_by(|a, b| Arc::ptr_eq(&a.module, &b.module)) {
        let Some(view) = View::new(workspace, client, &run[0].module) else { continue };
        symbols.extend(run.iter().map(|symbol| flat(&view, symbol.found.clone())));
    }
    symbols
}

pub(crate) fn folding_ranges(view: &View<'_>) -> Vec<FoldingRange> {
    let convert = |fold: ide::Fold| FoldingRange {
        start_line: fold.first,
        end_line: fold.last,
        kind: match fold.kind {
            FoldKind::Code => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
        },
        ..FoldingRange::default()
    };
    let limit = view.client.folding_limit.unwrap_or(usize::MAX);
    ide::folds(&view.module).into_iter().take(limit).map(convert).collect()
}

pub(crate) fn selection_ranges(view: &View<'_>, positions: &[Position]) -> Vec<SelectionRange> {
    let at = |&position: &Position| {
        let offset = view.offset(position);
        let mut ranges = ide::selection_ranges(&view.module, offset);
        let whole = ranges.pop().unwrap_or(TextRange::empty(offset));
        ranges.truncate(DEEPEST);
        let mut innermost = SelectionRange { range: view.range(whole), parent: None };
        for range in ranges.into_iter().rev() {
            innermost =
                SelectionRange { range: view.range(range), parent: Some(Box::new(innermost)) };
        }
        innermost
    };
    positions.iter().map(at).collect()
}

/// Only standard types and modifiers, which every theme colours. The order is that of the numbers
/// in [`semantic_tokens`].
pub(crate) fn legend() -> SemanticTokensLegend {
    use {SemanticTokenModifier as Modifier, SemanticTokenType as Type};
    SemanticTokensLegend {
        token_types: vec![Type::VARIABLE, Type::PARAMETER, Type::FUNCTION],
        token_modifiers: vec![
            Modifier::DECLARATION,
            Modifier::MODIFICATION,
            Modifier::READONLY,
            Modifier::DEFAULT_LIBRARY,
        ],
    }
}

pub(crate) fn semantic_tokens(
    view: &View<'_>,
    program: &Program,
    range: Option<Range>,
) -> SemanticTokens {
    let within =
        range.map_or(TextRange::up_to(TextSize::of(&view.module.text)), |it| view.span(it));
    let mut last = Position::default();
    let convert = |token: ide::SemanticToken| {
        let Range { start, end } = view.range(token.range);
        let last = std::mem::replace(&mut last, start);
        let modifiers = [
            token.access == Access::Declaration,
            token.access == Access::Assignment,
            token.kind == NameKind::Constant,
            token.is_library,
        ];
        SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: end.character - start.character,
            token_type: match token.kind {
                NameKind::Constant | NameKind::Variable => 0,
                NameKind::Parameter => 1,
                NameKind::Function => 2,
            },
            token_modifiers_bitset: bit_set(&modifiers),
        }
    };
    let data = ide::semantic_tokens(program, within).into_iter().map(convert).collect();
    SemanticTokens { result_id: None, data }
}

/// The first flag is the lowest bit.
fn bit_set(flags: &[bool]) -> u32 {
    flags.iter().enumerate().map(|(bit, &is_set)| u32::from(is_set) << bit).sum()
}
