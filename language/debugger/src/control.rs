//! Control and stash as the CSE machine shows them.
//!
//! The machine keeps no list of what is left to do: that follows from where each pending call is in
//! the tree. Walking up from there, every enclosing component adds the parts that it has yet to
//! evaluate, and its instruction.

use std::rc::Rc;

use analysis::Module;
use evaluator::{Activation, Machine, PauseId, PauseKind, Unit, Value};
use rustc_hash::FxHashMap;
use syntax::{Kind, NodeId};

use crate::stack::CallStack;

/// In characters.
const LONGEST_TEXT: usize = 80;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry {
    Component(Unit, NodeId),
    /// The one that consumes the values of this node's parts.
    Instruction(Unit, NodeId),
    Plain(&'static str),
    /// All that is left of the hidden call at this depth, and of those that it has made.
    Hidden(usize),
}

impl Entry {
    pub(crate) fn text(self, machine: &Machine) -> String {
        match self {
            Entry::Component(unit, node) => one_line(machine.bytecode().module(unit).text_of(node)),
            Entry::Instruction(unit, node) => instruction(machine.bytecode().module(unit), node),
            Entry::Plain(name) => name.to_owned(),
            Entry::Hidden(depth) => {
                format!("the rest of {}", machine.calls().name(machine.calls().activation(depth)))
            }
        }
    }
}

/// One call's part of the control, and what its part of the stash lacks.
#[derive(Default)]
struct Pending {
    /// Top first.
    control: Vec<Entry>,
    /// The functions that the machine calls without pushing them, each with its distance from the
    /// top of the stash. Top first.
    implied: Vec<(usize, Value)>,
}

/// Top first, from a call down to the program.
pub(crate) fn control(stack: CallStack<'_>, depth: usize) -> impl Iterator<Item = Entry> {
    pending_calls(stack, depth).flat_map(move |(depth, shown)| {
        let begins_hidden_run =
            shown.is_none() && stack.machine.calls().is_shown(depth.saturating_sub(1));
        let own = shown.into_iter().flat_map(move |(_, pending)| {
            (0..pending.control.len()).map(move |index| pending.control[index])
        });
        own.chain(begins_hidden_run.then_some(Entry::Hidden(depth)))
    })
}

/// Top first, from a call down to the program.
pub(crate) fn stash(stack: CallStack<'_>, depth: usize) -> impl Iterator<Item = Value> {
    pending_calls(stack, depth).filter_map(|(_, shown)| shown).flat_map(move |(call, pending)| {
        let mut operands = stack.machine.calls().operands(call).iter().rev().copied();
        let (mut above, mut next_implied) = (0, 0);
        std::iter::from_fn(move || match pending.implied.get(next_implied) {
            Some(&(distance, function)) if distance <= above => {
                next_implied += 1;
                Some(function)
            }
            _ => {
                above += 1;
                operands.next()
            }
        })
    })
}

/// The hidden calls above the top one count as its own.
fn pending_calls(
    stack: CallStack<'_>,
    depth: usize,
) -> impl Iterator<Item = (usize, Option<(Activation, Rc<Pending>)>)> {
    let running = stack.machine.calls().depth();
    let from = if depth == stack.top().depth { running } else { depth };
    // A deep recursion waits at the same few pauses over and over.
    let mut known: FxHashMap<(PauseId, bool), Rc<Pending>> = FxHashMap::default();
    (0..=from).rev().map(move |depth| {
        let shown = stack.at(depth).map(|call| {
            let walk = || Rc::new(Walk::pending(stack.machine, call.pause, depth == running));
            (call, known.entry((call.pause, depth == running)).or_insert_with(walk).clone())
        });
        (depth, shown)
    })
}

struct Walk<'a> {
    machine: &'a Machine,
    module: &'a Module,
    unit: Unit,
    pending: Pending,
    /// How many of the call's operands have been accounted for.
    operands: usize,
}

impl Walk<'_> {
    fn pending(machine: &Machine, pause: PauseId, is_running: bool) -> Pending {
        let (function, pause) =
            (machine.bytecode().function_of(pause), machine.bytecode().pause(pause));
        let (module, unit) = (machine.bytecode().module(pause.unit), pause.unit);
        let mut walk = Walk { machine, module, unit, pending: Pending::default(), operands: 0 };
        let (tree, mut node) = (module.tree(), pause.node);
        match pause.kind {
            PauseKind::Statement | PauseKind::Component => walk.component(node),
            PauseKind::Instruction => walk.combine(node, &parts(module, node), usize::MAX),
            PauseKind::After => {
                walk.operands = usize::from(is_running);
                walk.pop_after_declaration(node);
            }
        }
        while node != function
            && let Some(parent) = tree.parent(node)
        {
            // The target of `a[i] = v` is no component: its parts are the assignment's.
            let parent = module.assignment_to(parent).unwrap_or(parent);
            walk.go_on_after(node, parent);
            node = parent;
        }
        walk.pending
    }

    fn component(&mut self, node: NodeId) {
        let node = self.module.tree().without_parentheses(node);
        self.pending.control.push(Entry::Component(self.unit, node));
    }

    fn plain(&mut self, instruction: &'static str) {
        self.pending.control.push(Entry::Plain(instruction));
    }

    fn pop_after_declaration(&mut self, node: NodeId) {
        if let Kind::Declaration { .. } = self.module.tree()[node] {
            self.plain("pop");
        }
    }

    /// What is left of a node whose part at `index` is being evaluated. Past the last, all are done.
    fn combine(&mut self, node: NodeId, parts: &[NodeId], index: usize) {
        let done = index.min(parts.len());
        parts.iter().skip(done + 1).for_each(|&part| self.component(part));
        self.pending.control.push(Entry::Instruction(self.unit, node));
        self.pop_after_declaration(node);
        self.operands += done;
        if let Some(function) =
            self.machine.values().implied_callee(self.unit, node).filter(|_| done > 0)
        {
            self.operands -= 1;
            self.pending.implied.push((self.operands, function));
        }
        if let Kind::For { .. } = self.module.tree()[node] {
            self.leave_frame(node);
        }
    }

    fn go_on_after(&mut self, child: NodeId, node: NodeId) {
        let tree = self.module.tree();
        let parts = parts(self.module, node);
        if let Some(index) = parts.iter().position(|&part| part == child) {
            return self.combine(node, &parts, index);
        }
        match tree[node] {
            Kind::Program(ref statements) | Kind::Block(ref statements) => {
                let later = statements.iter().skip_while(|&&each| each != child).skip(1);
                self.statements(self.unit, later);
                self.leave_frame(node);
                let files = self.machine.bytecode().files().filter(|_| node == tree.root());
                for file in files.filter(|&file| file > self.unit).collect::<Vec<_>>() {
                    let tree = self.machine.bytecode().module(file).tree();
                    self.statements(file, tree.statements(tree.root()).iter());
                }
            }
            // The value of the last statement stays, as the program's.
            Kind::ExpressionStatement(_) if tree.statements(tree.root()).last() == Some(&node) => {}
            Kind::ExpressionStatement(_) => self.plain("pop"),
            Kind::Return(_) => self.plain("return"),
            Kind::While { .. } => self.component(node),
            Kind::For { predicate, update, body, .. } => {
                if child == body {
                    self.component(update);
                }
                if !matches!(tree[child], Kind::Declaration { .. }) {
                    self.plain("pop");
                }
                self.component(predicate);
                self.combine(node, &parts, 0);
            }
            Kind::Lambda(_) => {
                if let Kind::Block(_) = tree[child] {
                    self.plain("mark");
                }
                self.plain("env");
            }
            _ => {}
        }
    }

    fn statements<'s>(&mut self, unit: Unit, statements: impl Iterator<Item = &'s NodeId>) {
        let tree = self.machine.bytecode().module(unit).tree();
        let evaluated = statements
            .filter(|&&each| !matches!(tree[each], Kind::Import { .. } | Kind::ExportNames(_)));
        self.pending.control.extend(evaluated.map(|&each| Entry::Component(unit, each)));
    }

    /// A function's body needs no `env` of its own, since the call's follows.
    fn leave_frame(&mut self, node: NodeId) {
        let (tree, scopes) = (self.module.tree(), &self.module.scopes);
        let has_frame = scopes.opened_by(node).is_some_and(|scope| {
            scopes[scope].declarations().len() > 0 || self.machine.options().empty_frames
        });
        let parent = tree.parent(node).map(|parent| &tree[parent]);
        if has_frame && !matches!(parent, None | Some(Kind::Lambda(_))) {
            self.plain("env");
        }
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
        Kind::Assignment { target, value } => {
            tree[tree.without_parentheses(target)].children().chain([value]).collect()
        }
        Kind::Unary { .. }
        | Kind::Binary { .. }
        | Kind::Access { .. }
        | Kind::Array(_)
        | Kind::Spread(_)
        | Kind::Application { .. } => tree[node].children().collect(),
        _ => Vec::new(),
    }
}

fn instruction(module: &Module, node: NodeId) -> String {
    let tree = module.tree();
    let assign = |target| match tree.name(tree.without_parentheses(target)) {
        Some(name) => format!("asgn {name}"),
        None => "arr asgn".to_owned(),
    };
    match tree[node] {
        Kind::Declaration { name: target, .. } | Kind::Assignment { target, .. } => assign(target),
        Kind::Unary { operator, .. } => operator.as_str().to_owned(),
        Kind::Binary { operator, .. } => operator.as_str().to_owned(),
        Kind::Application { ref arguments, .. } => format!("call {}", arguments.len()),
        Kind::Array(ref elements) => format!("arr lit {}", elements.len()),
        Kind::Access { .. } => "arr acc".to_owned(),
        Kind::Spread(_) => "spread".to_owned(),
        _ => "branch".to_owned(),
    }
}

fn one_line(text: &str) -> String {
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let mut chars = lines.flat_map(|line| std::iter::once(' ').chain(line.chars())).skip(1);
    let start: String = chars.by_ref().take(LONGEST_TEXT).collect();
    if chars.next().is_some() { start + "..." } else { start }
}
