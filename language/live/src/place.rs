//! Where the machine is, in the file that is being typed.

use analysis::{FileId, Module, Program, Survey};
use evaluator::{Machine, Pause, PauseKind};
use syntax::{NodeId, TextRange};

/// The component that the innermost of the file's own calls is at. There is none while the top
/// level of an import or a prelude is evaluated.
pub(crate) fn innermost_component(machine: &Machine) -> Option<NodeId> {
    let entry = machine.bytecode().entry();
    let calls = machine.calls();
    let visible = (0..=calls.depth()).rev().filter(|&depth| !calls.is_hidden(depth));
    let mut pauses = visible.map(|depth| pause_at(machine, depth));
    pauses.find(|pause| pause.unit == entry).map(|pause| pause.node)
}

/// The file's own call that has just given output, or has led to the call that did.
pub(crate) fn call_with_output(machine: &Machine) -> Option<NodeId> {
    // A primitive has returned by now, and the running call may be at its next component already.
    let bytecode = machine.bytecode();
    match machine.calls().pauses_here().next().map(|pause| bytecode.pause(pause)) {
        Some(Pause { kind: PauseKind::After, unit, node, .. }) if unit == bytecode.entry() => {
            Some(node)
        }
        _ => innermost_component(machine),
    }
}

/// The top-level statement that is being evaluated, if it is one of this file's.
pub(crate) fn top_level_statement(machine: &Machine) -> Option<NodeId> {
    let Pause { unit, node, .. } = pause_at(machine, 0);
    let statement = statement_around(machine.bytecode().module(unit), node);
    statement.filter(|_| unit == machine.bytecode().entry())
}

/// Whether the top-level statement that is being evaluated, in any file, has the expectation `fails`.
pub(crate) fn is_expected_to_fail(machine: &Machine) -> bool {
    let Pause { unit, node, .. } = pause_at(machine, 0);
    let module = machine.bytecode().module(unit);
    statement_around(module, node).is_some_and(|it| module.is_expected_to_fail(it))
}

/// While another file's top level is evaluated: the import that leads there, however indirectly.
/// No text leads to a prelude, so the first line stands for it.
pub(crate) fn way_to_other_file(machine: &Machine, program: &Program) -> TextRange {
    let other: &Module = machine.bytecode().module(pause_at(machine, 0).unit);
    let entry = program.linked(FileId::ENTRY);
    let mut survey = Survey::default();
    let mut leads_there =
        |file| survey.new_files(file).iter().any(|it| it.module.path == other.path);
    let is_in_prelude = entry.prelude.as_ref().is_some_and(&mut leads_there);
    match entry.imported_files.iter().find(|it| !is_in_prelude && leads_there(&it.file)) {
        Some(import) => entry.module.tree().range(import.from),
        None => entry.module.parse.lines.line_range(0),
    }
}

fn statement_around(module: &Module, node: NodeId) -> Option<NodeId> {
    let tree = module.tree();
    tree.ancestors(node).find(|&it| tree.parent(it) == Some(tree.root()))
}

fn pause_at(machine: &Machine, depth: usize) -> Pause {
    machine.bytecode().pause(machine.calls().activation(depth).pause)
}
