//! The values of the file's statements, and the outputs of its calls, as hints.

use std::collections::BTreeMap;

use analysis::{Builtin, Module};
use evaluator::{Machine, Value};
use syntax::{Kind, NodeId};

use crate::hints::{self, Hint, end_of_line};
use crate::outputs::Outputs;

#[derive(Default)]
pub(crate) struct Values {
    /// By top-level statement.
    pub(crate) hints: BTreeMap<NodeId, Hint>,
    /// Those that an expectation can name, as it would.
    pub(crate) as_data: BTreeMap<NodeId, String>,
}

impl Values {
    /// A continuation may bring the run to a statement again. Its first value is the one that shows.
    pub(crate) fn add(
        &mut self,
        machine: &Machine,
        statement: NodeId,
        value: Value,
        outputs: &BTreeMap<NodeId, Outputs>,
        pictures_left: &mut usize,
    ) {
        let module = machine.bytecode().module(machine.bytecode().entry());
        if self.hints.contains_key(&statement) || only_repeats_output(outputs, module, statement) {
            return;
        }
        let offset = end_of_line(module, module.tree().range(statement).end());
        self.hints.insert(statement, hints::of_value(machine, value, offset, pictures_left));
        self.as_data.extend(testing::as_data(machine, value).map(|data| (statement, data)));
    }
}

/// The value of `display(x);` or `show(heart);` would say again what its output says.
fn only_repeats_output(
    outputs: &BTreeMap<NodeId, Outputs>,
    module: &Module,
    statement: NodeId,
) -> bool {
    let tree = module.tree();
    let Kind::ExpressionStatement(expression) = tree[statement] else { return false };
    let Kind::Application { function, .. } = tree[expression] else { return false };
    let shows_its_argument =
        matches!(module.builtin_of(function), Some(Builtin::Display | Builtin::DisplayList));
    outputs.get(&expression).is_some_and(|outputs| shows_its_argument || outputs.are_media())
}

pub(crate) fn hints_of_outputs(module: &Module, outputs: BTreeMap<NodeId, Outputs>) -> Vec<Hint> {
    let hint = |(call, outputs): (NodeId, Outputs)| {
        let offset = end_of_line(module, module.tree().range(call).end());
        Hint { offset, label: outputs.label(), tooltip: outputs.describe() }
    };
    outputs.into_iter().map(hint).collect()
}
