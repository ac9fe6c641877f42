//! What stands at the end of a line.

use analysis::{FileId, Module, Program};
use evaluator::{Machine, Type, Value};
use ide::Paragraph;
use syntax::{TextSize, shortened};

use crate::description::{Description, brief, count, one_line, small_png, whole};
use crate::evaluation::Resource;
use crate::place;

/// A line with more results than this shows only the first of them.
const MOST_ON_A_LINE: usize = 3;
const LONGEST_CALL: usize = 40;

#[derive(Debug)]
pub struct Hint {
    /// The end of its line.
    pub offset: TextSize,
    pub label: String,
    pub tooltip: Description,
}

/// A picture that is made counts against `pictures_left`.
pub(crate) fn of_value(
    machine: &Machine,
    value: Value,
    offset: TextSize,
    pictures_left: &mut usize,
) -> Hint {
    let mut tooltip = Description::default();
    tooltip.say("Its value is:");
    tooltip.quote(&whole(machine, value));
    if *pictures_left > 0
        && let Some(rune) = machine.values().small_rune(value)
    {
        *pictures_left -= 1;
        tooltip.picture = Some(small_png(&rune));
    }
    let text = if value.type_of() == Type::Function {
        one_line(&machine.values().preview(value))
    } else {
        brief(machine, value)
    };
    Hint { offset, label: format!("→ {text}"), tooltip }
}

/// It stands at the top-level statement that did not end. The place inside would change from one
/// edit to the next, since a budget may run out anywhere in a loop.
pub(crate) fn how_far(
    machine: &Machine,
    steps: u64,
    program: &Program,
    resource: Resource,
) -> Hint {
    let module = &program[FileId::ENTRY];
    let start = match place::top_level_statement(machine) {
        Some(statement) => module.tree().range(statement).start(),
        None => place::way_to_other_file(machine, program).start(),
    };
    // Only the first two digits, so that the hint does not change with every edit.
    let unit = 10_u64.pow(steps.max(10).ilog10() - 1);
    let steps = count(steps / unit * unit, "step");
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

pub(crate) fn end_of_line(module: &Module, offset: TextSize) -> TextSize {
    let lines = &module.parse.lines;
    lines.line_range(lines.line(offset)).end()
}

/// Editors do not agree on the order of hints that have one position, so those become one.
pub(crate) fn one_for_each_line(mut hints: Vec<Hint>) -> Vec<Hint> {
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
