//! The few lines of a reduction that the book prints, to show the shape of a process.
//!
//! They are the current statement of the top level at each call, and at each operation that has
//! waited for a call. A statement that has had such lines ends with one more, for its value.

use evaluator::{Activation, Machine};
use syntax::{Kind, NodeId};

use crate::rule::Rule;
use crate::term::Term;

#[derive(Default)]
pub(crate) struct ByCall {
    progress: Progress,
    /// The statement that has just come to its value, until a step takes it as its line.
    settled: Option<Term>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Progress {
    /// Neither of the others.
    #[default]
    Quiet,
    /// The current statement has had a line.
    InProcess,
    /// The latest line is the value that the program has so far.
    ShowsValue,
}

impl ByCall {
    /// Notes a step that is about to be taken, and says whether it makes a line.
    pub(crate) fn step(&mut self, machine: &Machine, rule: &Rule, at: Activation) -> bool {
        let makes_line = match rule {
            Rule::Apply { .. } | Rule::ApplyAtOnce { is_primitive: false } => true,
            Rule::Operator | Rule::ApplyAtOnce { is_primitive: true } => has_waited(machine, at),
            Rule::Choose
            | Rule::Declare { .. }
            | Rule::Return
            | Rule::EndBody
            | Rule::EndBlock
            | Rule::DropValue
            | Rule::DropEarlierValue => false,
        };
        if makes_line {
            self.progress = Progress::InProcess;
        }
        makes_line
    }

    /// Whether the current statement is owed a line for its value.
    pub(crate) fn is_in_process(&self) -> bool {
        self.progress == Progress::InProcess
    }

    /// Notes an expression statement that has its value.
    pub(crate) fn end_expression(&mut self, statement: &Term) {
        if self.is_in_process() {
            self.settled = Some(statement.clone());
            self.progress = Progress::ShowsValue;
        } else {
            self.progress = Progress::Quiet;
        }
    }

    /// Notes a declaration that was [in process](Self::is_in_process), and has its value.
    pub(crate) fn end_declaration(&mut self, declaration: Term) {
        self.settled = Some(declaration);
        self.progress = Progress::Quiet;
    }

    /// Notes a conditional statement whose predicate has its value.
    pub(crate) fn end_predicate(&mut self) {
        self.progress = Progress::Quiet;
    }

    pub(crate) fn take_settled(&mut self) -> Option<Term> {
        self.settled.take()
    }

    /// Whether a last line for the program's value would only repeat the one before.
    pub(crate) fn shows_value(&self) -> bool {
        self.progress == Progress::ShowsValue
    }
}

/// Whether the text of an operation has a call among its operands, other than one of a primitive.
fn has_waited(machine: &Machine, operation: Activation) -> bool {
    let pause = machine.bytecode().pause(operation.pause);
    let tree = machine.bytecode().module(pause.unit).tree();
    let mut unseen: Vec<NodeId> = tree[pause.node].children().collect();
    while let Some(node) = unseen.pop() {
        let kind = &tree[node];
        if matches!(kind, Kind::Application { .. })
            && !machine.values().is_callee_implied(pause.unit, node)
        {
            return true;
        } else if !matches!(kind, Kind::Lambda(_)) {
            unseen.extend(kind.children());
        }
    }
    false
}
