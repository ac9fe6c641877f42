//! Types each example one character at a time, and asks every question after each. This calls the
//! handlers directly: over the wire, the JSON of so many answers would take minutes.

use std::path::Path;
use std::thread;

use analysis::{FileId, Program};
use files::{Depth, Disk};
use serde_json::json;
use syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::configuration::Options;
use crate::view::View;
use crate::workspace::Workspace;
use crate::{handlers, problems};

#[test]
fn every_prefix_of_every_example_answers_every_request() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("examples");
    let paths = Disk::WHOLE.walk(&examples, Depth::AllBelow, &Disk::WHOLE).source;
    assert!(!paths.is_empty());
    thread::scope(|scope| {
        for path in &paths {
            let named = thread::Builder::new().name(path.display().to_string());
            named.spawn_scoped(scope, || type_in(path)).unwrap();
        }
    });
}

fn type_in(path: &Path) {
    let text = std::fs::read_to_string(path).unwrap();
    let uri = Url::from_file_path(path).unwrap();
    let client = &Abilities::new(&json!({ "textDocument": {
        "publishDiagnostics": { "relatedInformation": true },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        "codeAction": { "codeActionLiteralSupport": {} },
    } }));
    let mut workspace = Workspace::default();
    workspace.configuration.initial = Options::read(&json!({ "inlayHints": true }), &mut vec![]);
    let mut random = fastrand::Rng::with_seed(1);
    for prefix in (0..=text.len()).filter_map(|end| text.get(..end)) {
        workspace.open(TextDocumentItem::new(uri.clone(), String::new(), 0, prefix.to_owned()));
        workspace.begin_round();
        workspace.refresh(&uri);
        let program = Program::new(&workspace.entry(&uri).unwrap());
        let module = program[FileId::ENTRY].clone();
        let view = View { workspace: &workspace, client, uri: uri.clone(), module };
        let end = view.position(TextSize::of(prefix));
        let anywhere = Position::new(random.u32(..=end.line + 1), random.u32(..60));
        ask_about_the_file(&view, &program);
        ask_about_a_place(&view, &program, end);
        ask_about_a_place(&view, &program, anywhere);
    }
}

fn ask_about_the_file(view: &View<'_>, program: &Program) {
    let whole = view.range(TextRange::up_to(TextSize::of(&view.module.text)));
    for problem in problems::shown(view, program.linked(FileId::ENTRY)) {
        assert_inside(problems::convert(view, &problem).range, whole);
    }
    if let DocumentSymbolResponse::Nested(symbols) = handlers::document_symbols(view) {
        symbols.iter().for_each(|symbol| assert_inside(symbol.selection_range, symbol.range));
    }
    assert!(handlers::folding_ranges(view).iter().all(|fold| fold.end_line <= whole.end.line));
    assert!(handlers::semantic_tokens(view, program, None).data.iter().all(|it| it.length > 0));
    assert!(handlers::inlay_hints(view, program, whole).is_sorted_by_key(|hint| hint.position));
    assert_disjoint(&handlers::formatting(view), whole);
    let text_document = json!({ "uri": view.uri });
    let params =
        json!({ "textDocument": text_document, "range": whole, "context": { "diagnostics": [] } });
    for action in handlers::code_actions(view, program, &serde_json::from_value(params).unwrap()) {
        let CodeActionOrCommand::CodeAction(action) = action else { panic!("{action:?}") };
        assert_disjoint(&action.edit.unwrap().changes.unwrap()[&view.uri], whole);
    }
    let params = json!({ "textDocument": text_document, "chapter": 2 });
    handlers::language(view, &serde_json::from_value(params).unwrap()).unwrap();
}

fn ask_about_a_place(view: &View<'_>, program: &Program, position: Position) {
    let offset = view.offset(position);
    let here = view.range(TextRange::empty(offset));
    handlers::completion(view, program, offset, None);
    if let Some(hover) = handlers::hover(view, program, offset) {
        assert_inside(here, hover.range.unwrap());
    }
    handlers::signature_help(view, program, offset);
    handlers::definition(view, program, offset);
    handlers::declaration(view, program, offset);
    handlers::references(view, program, offset, ReferenceContext { include_declaration: true });
    handlers::highlights(view, offset);
    for item in handlers::prepare_call_hierarchy(view, program, offset).unwrap_or_default() {
        assert_inside(item.selection_range, item.range);
        handlers::incoming_calls(view, program, &item);
        handlers::outgoing_calls(view, program, &item);
    }
    let selections = handlers::selection_ranges(view, &[position]);
    std::iter::successors(selections.first(), |it| it.parent.as_deref()).fold(here, |inner, it| {
        assert_inside(inner, it.range);
        it.range
    });
    let params = InlineValueParams {
        text_document: TextDocumentIdentifier::new(view.uri.clone()),
        range: Range::new(Position::default(), position),
        context: InlineValueContext { frame_id: 0, stopped_location: here },
        work_done_progress_params: Default::default(),
    };
    handlers::inline_values(view, program, &params);
    let renamed = handlers::rename(view, program, position, "renamed");
    assert!(renamed.is_err() || handlers::prepare_rename(view, program, position).is_ok());
}

/// Editors throw an answer away, or fail, if its ranges do not nest as the protocol says.
#[track_caller]
fn assert_inside(inner: Range, outer: Range) {
    assert!([outer.start, inner.start, inner.end, outer.end].is_sorted(), "{inner:?} {outer:?}");
}

#[track_caller]
fn assert_disjoint(edits: &[TextEdit], whole: Range) {
    let ends = edits.iter().flat_map(|edit| [edit.range.start, edit.range.end]);
    assert!(ends.chain([whole.end]).is_sorted(), "{edits:?}");
}
