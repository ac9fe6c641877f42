//! From one call's pause up to its function: what the call has left to do, and what it has computed.

use analysis::Module;
use evaluator::{Machine, Pause, PauseId, PauseKind, Unit, Value, produces_value, simple_body};
use syntax::{Kind, NodeId, Tree};

use super::entry::ControlEntry;
use super::rules;

/// One call's part of the control and of the stash. Both are top first.
#[derive(Default)]
pub(super) struct Plan {
    pub(super) control: Vec<Item>,
    pub(super) stash: Vec<Slot>,
}

pub(super) enum Item {
    Entry {
        entry: ControlEntry,
        needs_environment: bool,
    },
    /// Each of the `spreads` is an array whose elements are arguments too. It is given by how many
    /// of the call's operands are above it.
    Call {
        others: usize,
        spreads: Vec<usize>,
    },
    // Whether these three are there depends on what is below them.
    Env,
    Mark,
    Return,
}

#[derive(Clone, Copy)]
pub(super) enum Slot {
    /// The next of the machine's own operands.
    Operand,
    /// The same, but it is an array that stands for its elements.
    Spread,
    /// A function that the machine calls without pushing it.
    Callee(Value),
    StatementValue,
}

/// How a call stands at its pause.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Standing {
    Running,
    /// For the application there to return.
    Waiting,
    /// The application there was a tail call, which has taken its place.
    Replaced,
}

impl Plan {
    pub(super) fn at(machine: &Machine, id: PauseId, standing: Standing) -> Plan {
        let function = machine.bytecode().function_of(id);
        let pause = machine.bytecode().pause(id);
        // The program has ended, so nothing of it is left to do.
        if pause.kind == PauseKind::Video {
            return Plan::default();
        }
        let module = machine.bytecode().module(pause.unit);
        let tree = module.tree();
        let mut walk = Walk { machine, module, tree, unit: pause.unit, plan: Plan::default() };
        let simple = if let Kind::Lambda(lambda) = &tree[function] {
            simple_body(tree, lambda.body)
        } else {
            None
        };
        let mut node = pause.node;
        match simple {
            // The block and the `return` of a simple function are never on the control.
            Some(expression) if tree[node].is_statement() => {
                node = expression;
                walk.component(node);
            }
            _ if standing == Standing::Running => walk.begin(pause),
            _ => {}
        }
        while node != simple.unwrap_or(function) {
            let parent = tree.parent(node).expect("a pause is inside its function");
            // The target of `a[i] = v` is no component: its parts are the assignment's.
            let parent = module.assignment_to(parent).unwrap_or(parent);
            walk.go_on_after(node, parent);
            node = parent;
        }
        if simple.is_some() {
            walk.plan.control.push(Item::Env);
        }
        walk.plan
    }
}

struct Walk<'a> {
    machine: &'a Machine,
    module: &'a Module,
    tree: &'a Tree,
    unit: Unit,
    plan: Plan,
}

// Expressions, and what else has an instruction.
impl Walk<'_> {
    fn begin(&mut self, pause: Pause) {
        let node = pause.node;
        match (pause.kind, &self.tree[node]) {
            // Each round comes back to this pause, and only the first begins with the statement.
            (PauseKind::Statement, &Kind::While { predicate, .. }) => {
                self.component(predicate);
                self.go_on_after(predicate, node);
            }
            (PauseKind::Statement | PauseKind::Component, _) => self.component(node),
            (PauseKind::Instruction, _) => {
                let parts = parts(self.module, node);
                self.combine(node, &parts, &[]);
            }
            (PauseKind::After, kind) => {
                self.plan.stash.push(Slot::Operand);
                if let Kind::Declaration { .. } | Kind::Export(_) = kind {
                    self.plain("pop");
                }
            }
            (PauseKind::Video, _) => unreachable!("the plan of a program that has ended is empty"),
        }
    }

    /// What is left of `node` while `child` is being evaluated.
    fn go_on_after(&mut self, child: NodeId, node: NodeId) {
        let parts = parts(self.module, node);
        if let Some(index) = parts.iter().position(|&part| part == child) {
            return self.combine(node, &parts[..index], &parts[index + 1..]);
        }
        match self.tree[node] {
            Kind::Program(ref statements) => self.rest_of_program(child, statements),
            Kind::Block(ref statements) => self.rest_of_block(child, node, statements),
            Kind::Return(_) => self.plan.control.push(Item::Return),
            Kind::If { .. } => self.value_in_place_of(child),
            Kind::While { .. } | Kind::For { .. } => self.rest_of_loop(child, node),
            Kind::Lambda(_) => self.plan.control.extend([Item::Mark, Item::Env]),
            // These have nothing left to do after a child that is not among their parts.
            Kind::Declaration { .. }
            | Kind::Break
            | Kind::Continue
            | Kind::Debugger
            | Kind::ExpressionStatement(_)
            | Kind::Import { .. }
            | Kind::Export(_)
            | Kind::ExportNames(_)
            | Kind::Literal(_)
            | Kind::Name(_)
            | Kind::Unary { .. }
            | Kind::Binary { .. }
            | Kind::Logical { .. }
            | Kind::Conditional { .. }
            | Kind::Application { .. }
            | Kind::Assignment { .. }
            | Kind::Access { .. }
            | Kind::Array(_)
            | Kind::Spread(_)
            | Kind::Error(_) => {}
        }
    }

    /// A node's instruction, with the parts that are `done` and those that come `later`.
    fn combine(&mut self, node: NodeId, done: &[NodeId], later: &[NodeId]) {
        for &part in later {
            self.component(part);
        }
        let spreads = self.values_of(node, done);
        match self.tree[node] {
            Kind::Application { ref arguments, .. } => {
                let others = arguments.len() - spreads.len();
                self.plan.control.push(Item::Call { others, spreads });
            }
            Kind::While { .. } | Kind::For { .. } => {
                self.plan.stash.push(Slot::StatementValue);
                self.loop_instruction(node);
            }
            Kind::Declaration { .. } => {
                self.instruction(node);
                self.plain("pop");
            }
            Kind::If { .. }
            | Kind::Unary { .. }
            | Kind::Binary { .. }
            | Kind::Logical { .. }
            | Kind::Conditional { .. }
            | Kind::Assignment { .. }
            | Kind::Access { .. }
            | Kind::Array(_)
            | Kind::Spread(_) => self.instruction(node),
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
            | Kind::Lambda(_)
            | Kind::Error(_) => unreachable!("{:?} has no instruction", self.tree[node]),
        }
    }

    /// Puts the values of some parts on the stash, and says which operands are to be spread.
    fn values_of(&mut self, node: NodeId, done: &[NodeId]) -> Vec<usize> {
        let values = self.machine.values();
        let mut spreads = Vec::new();
        for (index, &part) in done.iter().enumerate().rev() {
            if index == 0 && values.is_callee_implied(self.unit, node) {
                self.plan.stash.extend(values.implied_callee(self.unit, node).map(Slot::Callee));
            } else if let Kind::Spread(_) = self.tree[part] {
                let is_operand = |slot: &&Slot| matches!(slot, Slot::Operand | Slot::Spread);
                spreads.push(self.plan.stash.iter().filter(is_operand).count());
                self.plan.stash.push(Slot::Spread);
            } else {
                self.plan.stash.push(Slot::Operand);
            }
        }
        spreads
    }
}

// Statements.
impl Walk<'_> {
    fn rest_of_program(&mut self, current: NodeId, statements: &[NodeId]) {
        self.rest_of_sequence(current, statements);
        let bytecode = self.machine.bytecode();
        let unit = self.unit;
        for file in bytecode.files().filter(|&file| file > unit) {
            let tree = bytecode.module(file).tree();
            self.sequence(file, tree.statements(tree.root()), false);
        }
    }

    fn rest_of_block(&mut self, current: NodeId, block: NodeId, statements: &[NodeId]) {
        let has_value = self.rest_of_sequence(current, statements);
        let is_body =
            self.tree.parent(block).is_some_and(|it| matches!(self.tree[it], Kind::Lambda(_)));
        if is_body && !rules::seems_to_return(self.tree, block) {
            if has_value {
                self.plain("pop");
            }
            self.entry(ControlEntry::Plain("return undefined;"), true);
        }
        self.leave_frame(block);
    }

    /// Says whether any of the statements produces a value.
    fn rest_of_sequence(&mut self, current: NodeId, statements: &[NodeId]) -> bool {
        let index = statements.iter().position(|&each| each == current);
        let (earlier, rest) = statements.split_at(index.expect("it is one of them"));
        // A prepend is a program of its own, whose value is not the student's.
        let has_earlier_value = (earlier.iter())
            .any(|&each| produces_value(self.tree, each) && !self.module.is_in_prepend(each));
        let is_producing = produces_value(self.tree, current);
        if has_earlier_value && !is_producing {
            self.plan.stash.push(Slot::StatementValue);
        }
        self.sequence(self.unit, &rest[1..], has_earlier_value || is_producing)
    }

    /// A value is popped only when another is about to take its place. `has_value` says whether
    /// there is one before these statements, and the result whether there is one after them.
    fn sequence(&mut self, unit: Unit, statements: &[NodeId], mut has_value: bool) -> bool {
        let tree = self.machine.bytecode().module(unit).tree();
        for &statement in statements {
            if matches!(tree[statement], Kind::Import { .. } | Kind::ExportNames(_)) {
                continue;
            }
            if produces_value(tree, statement) && std::mem::replace(&mut has_value, true) {
                self.plain("pop");
            }
            self.entry(
                ControlEntry::Component(unit, statement),
                rules::needs_environment(tree, statement),
            );
        }
        has_value
    }

    /// `child` is a loop's body, or the first or the last part of the head of a `for` loop.
    fn rest_of_loop(&mut self, child: NodeId, node: NodeId) {
        let (Kind::While { predicate, body } | Kind::For { predicate, body, .. }) = self.tree[node]
        else {
            unreachable!("it is a loop")
        };
        let update =
            if let Kind::For { update, .. } = self.tree[node] { Some(update) } else { None };
        if child == body {
            self.value_in_place_of(body);
            if rules::has_jump(self.tree, body, |statement| matches!(statement, Kind::Continue)) {
                self.plain("cont mark");
            }
            if let Some(update) = update {
                self.component(update);
                self.plain("pop");
            }
        } else if Some(child) == update {
            self.plan.stash.push(Slot::StatementValue);
            self.plain("pop");
        } else {
            if !matches!(self.tree[child], Kind::Declaration { .. }) {
                self.plain("pop");
            }
            // This is the loop's value if it has no rounds.
            self.entry(ControlEntry::Plain("undefined"), true);
        }
        self.component(predicate);
        self.loop_instruction(node);
    }

    fn loop_instruction(&mut self, node: NodeId) {
        let (Kind::While { body, .. } | Kind::For { body, .. }) = self.tree[node] else {
            unreachable!("it is a loop")
        };
        self.instruction(node);
        if rules::has_jump(self.tree, body, |statement| matches!(statement, Kind::Break)) {
            self.plain("brk mark");
        }
        self.leave_frame(node);
    }

    /// A conditional statement or a round of a loop always has a value.
    fn value_in_place_of(&mut self, statement: NodeId) {
        if !produces_value(self.tree, statement) {
            self.entry(ControlEntry::Plain("undefined"), true);
        }
    }

    fn leave_frame(&mut self, node: NodeId) {
        let scopes = &self.module.scopes;
        let Some(scope) = scopes.opened_by(node) else { return };
        if scopes[scope].declarations().len() > 0
            || self.machine.options().empty_frames
            || rules::is_lone_block(self.tree, node)
        {
            self.plan.control.push(Item::Env);
        }
    }
}

// Single entries.
impl Walk<'_> {
    fn entry(&mut self, entry: ControlEntry, needs_environment: bool) {
        self.plan.control.push(Item::Entry { entry, needs_environment });
    }

    fn component(&mut self, node: NodeId) {
        self.entry(
            ControlEntry::Component(self.unit, node),
            rules::needs_environment(self.tree, node),
        );
    }

    fn instruction(&mut self, node: NodeId) {
        let needs_environment = rules::instruction_needs_environment(self.tree, node);
        self.entry(ControlEntry::Instruction(self.unit, node), needs_environment);
    }

    fn plain(&mut self, instruction: &'static str) {
        self.entry(ControlEntry::Plain(instruction), false);
    }
}

/// The parts whose values a node's instruction consumes, in the order of evaluation.
pub(crate) fn parts(module: &Module, node: NodeId) -> Vec<NodeId> {
    let tree = module.tree();
    match tree[node] {
        Kind::If { predicate, .. }
        | Kind::While { predicate, .. }
        | Kind::For { predicate, .. }
        | Kind::Conditional { predicate, .. }
        | Kind::Logical { left: predicate, .. } => vec![predicate],
        Kind::Declaration { value, .. } => vec![value],
        Kind::Assignment { target, value } => tree[target].children().chain([value]).collect(),
        Kind::Unary { .. }
        | Kind::Binary { .. }
        | Kind::Access { .. }
        | Kind::Array(_)
        | Kind::Spread(_)
        | Kind::Application { .. } => tree[node].children().collect(),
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
        | Kind::Lambda(_)
        | Kind::Error(_) => Vec::new(),
    }
}
