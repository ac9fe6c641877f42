//! The run that finds what stands at the ends of the lines, and whether the program fails.

use std::collections::BTreeMap;

use analysis::{Builtin, FileId, Module, Program};
use evaluator::{Pause, PauseKind, Type};
use ide::Paragraph;
use syntax::{Kind, NodeId, TextSize, shortened};

use crate::description::{Description, brief, count, one_line, small_png, whole};
use crate::evaluation::{Ending, Evaluation, Host, Resource, Setup};
use crate::failure::MarkedFailure;
use crate::place;

/// A line with more results than this shows only the first of them.
const MOST_ON_A_LINE: usize = 3;
const LONGEST_CALL: usize = 40;

#[derive(Debug)]
pub struct Results {
    /// In order of position, and at most one for a line.
    pub hints: Vec<Hint>,
    pub failure: Option<MarkedFailure>,
    pub ending: Ending,
}

#[derive(Debug)]
pub struct Hint {
    /// The end of its line.
    pub offset: TextSize,
    pub label: String,
    pub tooltip: Description,
}

pub fn results(setup: Setup<'_>, host: &mut Host<'_>) -> Results {
    let program = setup.program;
    let module = &program[FileId::ENTRY];
    let mut evaluation = Evaluation::new(setup, host, |pause| ends_statement(module, pause));
    let mut values = BTreeMap::new();
    let ending = loop {
        if let Err(ending) = run_statement(&mut evaluation, module, &mut values) {
            break ending;
        }
    };

    let mut hints = Vec::new();
    for (call, outputs) in std::mem::take(&mut evaluation.outputs) {
        let offset = end_of_line(module, module.tree().range(call).end());
        hints.push(Hint { offset, label: outputs.label(), tooltip: outputs.describe() });
    }
    hints.extend(values.into_values());
    let mut failure = None;
    match &ending {
        Ending::Failed(failed) => {
            failure = Some(MarkedFailure::new(failed, &evaluation.machine, program));
        }
        Ending::OutOf(resource) => hints.push(how_far(&evaluation, program, *resource)),
        Ending::Finished | Ending::Asked | Ending::Cancelled => {}
    }
    Results { hints: one_for_each_line(hints), failure, ending }
}

/// Whether the value of a top-level expression statement is on the stash at this pause.
fn ends_statement(module: &Module, pause: Pause) -> bool {
    let tree = module.tree();
    pause.kind == PauseKind::Instruction
        && matches!(tree[pause.node], Kind::ExpressionStatement(_))
        && tree.parent(pause.node) == Some(tree.root())
}

/// A continuation may bring the run to a statement again. Its first value is the one that shows.
fn run_statement(
    evaluation: &mut Evaluation<'_, '_>,
    module: &Module,
    values: &mut BTreeMap<NodeId, Hint>,
) -> Result<(), Ending> {
    evaluation.run(0)?;
    let machine = &evaluation.machine;
    let mut pauses = machine.calls().pauses_here().map(|pause| machine.bytecode().pause(pause));
    let statement = pauses.find(|&pause| ends_statement(module, pause)).expect("it is a trap").node;
    if !only_repeats_output(evaluation, module, statement) {
        values.entry(statement).or_insert_with(|| value_hint(evaluation, module, statement));
    }
    evaluation.step()
}

/// The value of `display(x);` or `show(heart);` would say again what its output says.
fn only_repeats_output(
    evaluation: &Evaluation<'_, '_>,
    module: &Module,
    statement: NodeId,
) -> bool {
    let tree = module.tree();
    let Kind::ExpressionStatement(expression) = tree[statement] else { return false };
    let Kind::Application { function, .. } = tree[expression] else { return false };
    let shows_its_argument =
        matches!(module.builtin_of(function), Some(Builtin::Display | Builtin::DisplayList));
    let outputs = evaluation.outputs.get(&expression);
    outputs.is_some_and(|outputs| shows_its_argument || outputs.are_media())
}

fn value_hint(evaluation: &mut Evaluation<'_, '_>, module: &Module, statement: NodeId) -> Hint {
    let value = evaluation.latest_value();
    let machine = &evaluation.machine;
    let mut tooltip = Description::default();
    tooltip.say("Its value is:");
    tooltip.quote(&whole(machine, value));
    if evaluation.pictures_left > 0
        && let Some(rune) = machine.values().small_rune(value)
    {
        evaluation.pictures_left -= 1;
        tooltip.picture = Some(small_png(&rune));
    }
    let text = if value.type_of() == Type::Function {
        one_line(&machine.values().preview(value))
    } else {
        brief(machine, value)
    };
    let offset = end_of_line(module, module.tree().range(statement).end());
    Hint { offset, label: format!("→ {text}"), tooltip }
}

/// It stands at the top-level statement that did not end. The place inside would change from one
/// edit to the next, since a budget may run out anywhere in a loop.
fn how_far(evaluation: &Evaluation<'_, '_>, program: &Program, resource: Resource) -> Hint {
    let machine = &evaluation.machine;
    let module = &program[FileId::ENTRY];
    let start = match place::top_level_statement(machine) {
        Some(statement) => module.tree().range(statement).start(),
        None => place::way_to_other_file(machine, program).start(),
    };
    // Only the first two digits, so that the hint does not change with every edit.
    let unit = 10_u64.pow(evaluation.steps().max(10).ilog10() - 1);
    let steps = count(evaluation.steps() / unit * unit, "step");
    let (cause, limit) = match resource {
        Resource::Steps => ("", "steps"),
        Resource::Time => ("", "time"),
        Resource::Memory => (" and much memory", "memory"),
        Resource::Output => (" and much output", "output"),
    };
    let mut label = format!("still running after {steps}{cause}");
    let caller = machine.innermost_caller();
    if caller.call != "Program" {
        label += &format!(", in {}", one_line(&shortened(caller.call.chars(), LONGEST_CALL)));
    }

    let mut tooltip = Description::default();
    tooltip.say(format!(
        "While you type, a run has a small budget of {limit}, and this one has spent it. That is \
         no error: the program may only be slow. Run it to see the rest."
    ));
    let line = caller.module.parse.lines.line(caller.range.start()) + 1;
    let pending = count(machine.calls().depth() as u64, "call");
    let file = caller.module.file_name();
    let mut facts = format!("It had come to line {line} of {file}, with {pending} pending.");
    if let Some(hint) = machine.endless_recursion_hint() {
        facts = format!("{facts} {hint}");
    }
    tooltip.paragraphs.push(Paragraph::Text(facts));
    Hint { offset: end_of_line(module, start), label, tooltip }
}

fn end_of_line(module: &Module, offset: TextSize) -> TextSize {
    let lines = &module.parse.lines;
    lines.line_range(lines.line(offset)).end()
}

/// Editors do not agree on the order of hints that have one position, so those become one.
fn one_for_each_line(mut hints: Vec<Hint>) -> Vec<Hint> {
    hints.sort_by_key(|hint| hint.offset);
    let mut lines: Vec<Hint> = Vec::new();
    let mut on_this_line = 0;
    for hint in hints {
        let Some(line) = lines.last_mut().filter(|line| line.offset == hint.offset) else {
            lines.push(hint);
            on_this_line = 1;
            continue;
        };
        on_this_line += 1;
        if on_this_line <= MOST_ON_A_LINE {
            line.label = format!("{}  {}", line.label, hint.label);
            line.tooltip.append(hint.tooltip);
        } else if on_this_line == MOST_ON_A_LINE + 1 {
            line.label += "  ...";
        }
    }
    lines
}
