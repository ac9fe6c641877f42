//! The user's own expressions and assignments in a stopped program. An error is a sentence to show.

use std::sync::Arc;

use analysis::BindingKind;
use diagram::Drawing;
use evaluator::{Activation, Effects, Evaluation, Machine, Output, Shown, Type, Value};
use media::Media;
use syntax::{Kind, quoted};

use crate::timeline::Timeline;
use crate::variables::{Cell, Container, Variables};

/// What the user's expression has come to.
pub struct Evaluated {
    pub value: Value,
    /// What it has displayed and drawn, in order.
    pub given: Vec<Given>,
    /// Whether the program's state is different now.
    pub changed: bool,
    /// If it has declared names, a sentence which says that they are not kept.
    pub note: Option<String>,
}

pub enum Given {
    Output(Output),
    /// What `draw_data` has drawn.
    Drawing(Drawing),
}

/// What a front end can save as a file, and show or play.
pub enum Figure {
    Media(Arc<Media>),
    Drawing(Drawing),
}

impl Evaluated {
    pub(crate) fn new(text: &str, evaluation: Evaluation, machine: &Machine) -> Evaluated {
        let Evaluation { value, outputs, changed, .. } = evaluation;
        let give = |shown| match shown {
            Shown::Output(output) => Given::Output(output),
            Shown::Data(values) => Given::Drawing(Drawing::of(machine, &values)),
        };
        let given = outputs.into_iter().map(give).collect();
        Evaluated { value, given, changed, note: note_on_declarations(text) }
    }
}

/// A frame has the names that its scan-out found, so the user cannot add one to it.
fn note_on_declarations(text: &str) -> Option<String> {
    let tree = syntax::parse(text).tree;
    let declared = tree.statements(tree.root()).iter().filter_map(|&statement| {
        let Kind::Declaration { name, .. } = tree[statement] else { return None };
        tree.name(name).map(quoted)
    });
    let names: Vec<String> = declared.collect();
    let names = (!names.is_empty()).then(|| names.join(", "))?;
    Some(format!(
        "What you declare here lasts for one entry only: {names}. \
         Use it later in the same entry, or declare it in the program.\n"
    ))
}

/// Names can only be checked where the expression is evaluated.
pub(crate) fn check_syntax(expression: &str) -> Result<(), String> {
    if syntax::parse(expression).errors.is_empty() {
        return Ok(());
    }
    match syntax::parse(&format!("{expression}\n;")).errors.first() {
        Some(error) => Err(error.full_message()),
        None => Ok(()),
    }
}

/// Evaluates in a call's environment, within a bound on time and memory.
pub(crate) fn evaluate(
    timeline: &mut Timeline,
    call: Activation,
    text: &str,
    effects: Effects,
) -> Result<Evaluation, String> {
    // A name by itself is looked up, so that it can be seen to be unassigned.
    if let Some(value) = Variables::of(timeline.stack()).value_of(call, text.trim()) {
        return Ok(Evaluation { value, outputs: Vec::new(), changed: false, is_undone: false });
    }
    let now = timeline.time();
    let evaluation = timeline.machine.evaluate(call, text, effects, now);
    evaluation.map_err(|error| error.full_message())
}

pub(crate) fn view(timeline: &mut Timeline, value: Value) -> Result<Figure, String> {
    let values = timeline.machine.values();
    // A sound is a pair too, and is better heard than drawn.
    if values.viewable(value).is_some() {
        let call = timeline.stack().top();
        let now = timeline.time();
        let media = timeline.machine.view_value(call, value, now);
        media.map(Figure::Media).map_err(|error| error.full_message())
    } else if values.array(value).is_some() {
        Ok(Figure::Drawing(Drawing::of(&timeline.machine, &[value])))
    } else {
        Err(format!(
            "Only a pair, an array, a rune, a curve or a sound can be viewed, and not {}.",
            quoted(&values.preview(value))
        ))
    }
}

pub(crate) fn can_view(machine: &Machine, value: Value) -> bool {
    machine.values().viewable(value).is_some() || machine.values().array(value).is_some()
}

/// The member of a container that has this name, if the user may assign it.
pub(crate) fn check_assignment(
    timeline: &Timeline,
    container: Container,
    name: &str,
) -> Result<Cell, String> {
    let cell = Variables::of(timeline.stack()).cell(container, name)?;
    let Cell::Binding { frame, slot, kind } = cell else { return Ok(cell) };
    let is_unassigned = timeline.machine.frames().value(frame, slot).type_of() == Type::Unassigned;
    let reason = match kind {
        BindingKind::Constant => "it is a constant, declared with `const`",
        BindingKind::Function => "a function declaration declares a constant",
        BindingKind::Import => "an imported name is a constant",
        BindingKind::LoopVariable => "a loop's variable is a constant in each round",
        _ if is_unassigned => "its declaration has not been evaluated yet",
        BindingKind::Variable | BindingKind::Parameter => return Ok(cell),
    };
    Err(format!("{} cannot be changed: {reason}.", quoted(name)))
}

pub(crate) fn assign(timeline: &mut Timeline, cell: Cell, value: Value) -> Result<(), String> {
    match cell {
        Cell::Binding { frame, slot, .. } => timeline.machine.set_binding(frame, slot, value),
        Cell::Element { array, index } => {
            if !timeline.machine.set_element(array, index, value) {
                return Err("The array would not fit in memory.".to_owned());
            }
        }
    }
    Ok(())
}
