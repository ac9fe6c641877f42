//! One row of the control, and its text.

use analysis::Module;
use evaluator::{Machine, Unit};
use syntax::{Kind, NodeId};

/// In characters.
const LONGEST_TEXT: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ControlEntry {
    Component(Unit, NodeId),
    /// The one that consumes the values of this node's parts.
    Instruction(Unit, NodeId),
    /// With its count of arguments.
    Call(usize),
    Plain(&'static str),
    /// All that is left of the hidden call at this depth, and of those that it has made.
    Hidden(usize),
}

impl ControlEntry {
    pub(super) const ENV: ControlEntry = ControlEntry::Plain("env");
    pub(super) const MARK: ControlEntry = ControlEntry::Plain("mark");

    pub(crate) fn text(self, machine: &Machine) -> String {
        match self {
            ControlEntry::Component(unit, node) => {
                one_line(machine.bytecode().module(unit).text_of(node))
            }
            ControlEntry::Instruction(unit, node) => {
                instruction(machine.bytecode().module(unit), node)
            }
            ControlEntry::Call(count) => format!("call {count}"),
            ControlEntry::Plain(name) => name.to_owned(),
            ControlEntry::Hidden(depth) => {
                format!("the rest of {}", machine.calls().name(machine.calls().activation(depth)))
            }
        }
    }
}

fn instruction(module: &Module, node: NodeId) -> String {
    let tree = module.tree();
    let assign = |target| match tree.name(target) {
        Some(name) => format!("asgn {name}"),
        None => "arr asgn".to_owned(),
    };
    match tree[node] {
        Kind::Declaration { name: target, .. } | Kind::Assignment { target, .. } => assign(target),
        Kind::Unary { operator, .. } => operator.as_str().to_owned(),
        Kind::Binary { operator, .. } => operator.as_str().to_owned(),
        Kind::Array(ref elements) => format!("arr lit {}", elements.len()),
        Kind::Access { .. } => "arr acc".to_owned(),
        Kind::Spread(_) => "spread".to_owned(),
        Kind::While { .. } => "while".to_owned(),
        Kind::For { .. } => "for".to_owned(),
        Kind::If { .. } | Kind::Conditional { .. } | Kind::Logical { .. } => "branch".to_owned(),
        Kind::Program(_)
        | Kind::Block(_)
        | Kind::Return(_)
        | Kind::Break
        | Kind::Continue
        | Kind::Debugger
        | Kind::ExpressionStatement(_)
        | Kind::Import { .. }
        | Kind::Export(_)
        | Kind::ExportNames(_)
        | Kind::Literal(_)
        | Kind::Name(_)
        | Kind::Application { .. }
        | Kind::Lambda(_)
        | Kind::Error(_) => unreachable!("{:?} has no instruction of this kind", tree[node]),
    }
}

fn one_line(text: &str) -> String {
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let chars = lines.flat_map(|line| std::iter::once(' ').chain(line.chars())).skip(1);
    syntax::shortened(chars, LONGEST_TEXT)
}
