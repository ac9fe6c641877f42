//! The run that finds what stands at the ends of the lines, and whether the program fails.

use std::collections::BTreeMap;

use analysis::{FileId, Module};
use evaluator::{Pause, PauseKind};
use syntax::{Kind, NodeId};

use crate::evaluation::{Ending, Evaluation, Host, Setup};
use crate::failure::MarkedFailure;
use crate::hints::{Hint, how_far, one_for_each_line};
use crate::record::{Values, hints_of_outputs};

#[derive(Debug)]
pub struct Results {
    /// In order of position, and at most one for a line.
    pub hints: Vec<Hint>,
    pub failure: Option<MarkedFailure>,
    /// Whether a budget was spent before the program, or one of its statements, had ended.
    pub is_unfinished: bool,
    /// By top-level statement, a value that is data and that no expectation names yet.
    pub(crate) unexpected_values: BTreeMap<NodeId, String>,
}

pub fn results(setup: Setup<'_>, host: &mut Host<'_>) -> Results {
    let program = setup.program;
    let module = &program[FileId::ENTRY];
    let mut evaluation = Evaluation::new(setup, host, |pause| ends_statement(module, pause));
    let mut values = Values::default();
    let ending = loop {
        if let Err(ending) = run_statement(&mut evaluation, module, &mut values) {
            break ending;
        }
    };

    let mut hints = hints_of_outputs(module, std::mem::take(&mut evaluation.outputs));
    hints.extend(values.hints.into_values());
    let machine = &evaluation.machine;
    let mut failure = None;
    match &ending {
        Ending::Failed(failed) => failure = Some(MarkedFailure::new(failed, machine, program)),
        &Ending::OutOf(resource) => {
            hints.push(how_far(machine, evaluation.steps(), program, resource));
        }
        Ending::Finished | Ending::Asked | Ending::Cancelled => {}
    }
    Results {
        hints: one_for_each_line(hints),
        failure,
        is_unfinished: matches!(ending, Ending::OutOf(_)),
        unexpected_values: values.as_data,
    }
}

/// Whether the value of a top-level expression statement is on the stash at this pause.
fn ends_statement(module: &Module, pause: Pause) -> bool {
    let tree = module.tree();
    pause.kind == PauseKind::Instruction
        && matches!(tree[pause.node], Kind::ExpressionStatement(_))
        && tree.parent(pause.node) == Some(tree.root())
}

fn run_statement(
    evaluation: &mut Evaluation<'_, '_>,
    module: &Module,
    values: &mut Values,
) -> Result<(), Ending> {
    evaluation.run(0)?;
    let machine = &evaluation.machine;
    let mut pauses = machine.calls().pauses_here().map(|pause| machine.bytecode().pause(pause));
    let statement = pauses.find(|&pause| ends_statement(module, pause)).expect("it is a trap").node;
    let value = evaluation.latest_value();
    values.add(machine, statement, value, &evaluation.outputs, &mut evaluation.pictures_left);
    evaluation.step()
}
