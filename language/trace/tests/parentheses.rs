//! Parentheses around an expression change nothing that a student is shown.

use analysis::{FileId, InMemory, Program};
use evaluator::{Machine, Output, Stop};
use fastrand::Rng;
use syntax::{DeclarationKind, Edit, Fix, Kind, NodeId, Tree};
use trace::{Options, Size};

use crate::{generator, traced, tree};

fn is_expression(tree: &Tree, node: NodeId) -> bool {
    let Some(parent) = tree.parent(node) else { return false };
    let is_parameter = |node: NodeId| matches!(&tree[tree.parent(node).unwrap()], Kind::Lambda(lambda) if lambda.body != node);
    let is_declared = match tree[parent] {
        Kind::Declaration { kind, name, .. } => name == node || kind == DeclarationKind::Function,
        Kind::Spread(_) => is_parameter(parent),
        _ => is_parameter(node),
    };
    // The grammar of a `for` loop wants its two assignments bare.
    let in_head = |node| matches!(tree[tree.parent(node).unwrap()], Kind::For { init, update, .. } if node == init || node == update);
    let is_in_head = in_head(node) || tree.parent(parent).is_some() && in_head(parent);
    !is_declared
        && !is_in_head
        && !tree[node].is_statement()
        && !matches!(tree[node], Kind::Spread(_))
}

fn wrapped(text: &str, random: &mut Rng) -> String {
    let tree = syntax::parse(text).tree;
    let mut edits = Vec::new();
    for node in tree.nodes().filter(|&node| is_expression(&tree, node) && random.bool()) {
        let range = tree.range(node);
        edits.extend([Edit::insert(range.start(), "("), Edit::insert(range.end(), ")")]);
    }
    edits.sort_by_key(|edit| edit.range.start());
    Fix { title: String::new(), edits }.apply(text)
}

/// The diagnostics, the output, the value and the calls with their names.
fn shown(text: &str) -> Vec<String> {
    let program = Program::in_memory(text, &InMemory::new(&[]));
    let lines = &program[FileId::ENTRY].parse.lines;
    let mut shown = Vec::new();
    for found in program.diagnostics(FileId::ENTRY) {
        shown.push(format!("{} on line {}", found.code, lines.line(found.range.start())));
    }
    if !program.obstacles().is_empty() {
        return shown;
    }
    let mut machine = Machine::new(Default::default());
    machine.load(&program);
    let size = Size { calls: 200, levels: 50, inner_row: 200 };
    let trace = trace::trace(&mut machine, &Options { size, only: Vec::new() }, &mut |_, stop| {
        match stop {
            Stop::Output(Output::Text(text)) => shown.push(text),
            Stop::Failed(failure) => {
                shown.push(failure.diagnostic.code.to_string());
                return Err(failure);
            }
            _ => {}
        }
        Ok(())
    });
    shown.push(tree(&trace));
    shown.extend(machine.printed_value().ok());
    shown
}

#[test]
fn wrapping_expressions_changes_no_diagnostic_value_call_or_name() {
    for seed in 0..300 {
        let text = generator::program(seed);
        let other = wrapped(&text, &mut Rng::with_seed(seed));
        assert_eq!(shown(&text), shown(&other), "{text}\n{other}");
    }
}

#[test]
fn a_function_in_parentheses_has_its_name_and_an_error_in_them_ends_its_block() {
    assert_eq!(tree(&traced("const f = (x => x + 1); f(1);")), "f(1)=2");
    assert_eq!(shown("function f() { (error('x')); 1; }")[0], "unreachable-code on line 0");
}
