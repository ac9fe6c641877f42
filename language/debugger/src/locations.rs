//! From a line, a column or a function's name to the pauses where a breakpoint stops.

use analysis::{Binding, Builtin, Module};
use evaluator::{Bytecode, Pause, PauseId, PauseKind, Unit, WatchTarget};
use syntax::{DeclarationKind, Kind, NodeId, TextRange, TextSize};

/// It reads only the code, so it works whether or not the program has started.
#[derive(Clone, Copy)]
pub struct Locator<'a> {
    pub(crate) bytecode: &'a Bytecode,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Trigger {
    /// Before any of these.
    Pauses(Vec<PauseId>),
    /// After each assignment to this.
    Write(WatchTarget),
}

/// Where a breakpoint has come to rest.
#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    pub unit: Unit,
    /// The first component that it stops at.
    pub range: TextRange,
    pub trigger: Trigger,
}

/// A pause before a component other than a block.
#[derive(Clone, Copy)]
struct Start {
    id: PauseId,
    pause: Pause,
    range: TextRange,
}

impl Locator<'_> {
    /// A breakpoint that stops once each time a line is reached. A line without code passes it on
    /// to the next that has some. Lines count from 0.
    pub fn line(&self, unit: Unit, line: u32) -> Option<Location> {
        let module = self.bytecode.module(unit);
        let tree = module.tree();
        let lines = &module.parse.lines;
        let line_of = |start: &Start| lines.line(start.range.start());
        let line = self.starts(unit).map(|start| line_of(&start)).filter(|&at| at >= line).min()?;

        let mut entries: Vec<Start> = Vec::new();
        // The function of the latest entry, and the code that is evaluated only when that is not.
        let mut function = None;
        let mut other_ways: Vec<TextRange> = Vec::new();
        for start in self.starts(unit).filter(|start| line_of(start) == line) {
            let owner = self.bytecode.function_of(start.id);
            // Calling a lambda is not reaching the line that makes it. That takes a column.
            if is_lambda_expression(module, owner)
                && lines.line(tree.range(owner).start()) == line
                && !entries.is_empty()
            {
                continue;
            }
            let enters_line = function != Some(owner)
                || other_ways.iter().any(|way| way.contains_range(start.range));
            if enters_line {
                function = Some(owner);
                other_ways = alternatives_to(module, start.pause.node);
            }
            if enters_line || begins_round(module, start.pause, line) {
                entries.push(start);
            }
        }
        location(&entries)
    }

    /// The body of the first lambda on a line whose calls a breakpoint on that line passes by.
    pub fn lambda_on_line(&self, unit: Unit, line: u32) -> Option<TextRange> {
        let module = self.bytecode.module(unit);
        let is_on_line = |range: TextRange| module.parse.lines.line(range.start()) == line;
        let body = self.starts(unit).find(|start| {
            let owner = self.bytecode.function_of(start.id);
            is_on_line(start.range)
                && is_lambda_expression(module, owner)
                && is_on_line(module.tree().range(owner))
        })?;
        let is_own = self.line(unit, line)?.range == body.range;
        (!is_own).then_some(body.range)
    }

    /// A breakpoint on the outermost component that starts at the offset, or next on its line.
    pub fn column(&self, unit: Unit, offset: TextSize) -> Option<Location> {
        let lines = &self.bytecode.module(unit).parse.lines;
        let rest_of_line = offset..=lines.line_range(lines.line(offset)).end();
        let later = self.starts(unit).filter(|start| rest_of_line.contains(&start.range.start()));
        match later.min_by_key(|start| start.range.start()) {
            Some(first) => location(&[first]),
            None => self.line(unit, lines.line(offset)),
        }
    }

    /// The components worth offering for a column breakpoint, among those that start in a range:
    /// statements, lambda bodies, calls and the ways of a conditional. In the order of the text.
    pub fn suggestions(&self, unit: Unit, within: TextRange) -> Vec<TextRange> {
        let tree = self.bytecode.module(unit).tree();
        let is_notable = |start: &Start| {
            let parent = tree.parent(start.pause.node).map(|parent| &tree[parent]);
            start.pause.kind == PauseKind::Statement
                || matches!(tree[start.pause.node], Kind::Application { .. })
                || matches!(parent, Some(&Kind::Conditional { predicate, .. }) if predicate != start.pause.node)
        };
        let starts =
            self.starts(unit).filter(|start| within.contains_inclusive(start.range.start()));
        let mut ranges: Vec<TextRange> =
            starts.filter(is_notable).map(|start| start.range).collect();
        ranges.sort_by_key(|range| range.start());
        ranges.dedup_by_key(|range| range.start());
        ranges
    }

    /// A breakpoint at the beginning of every function of this name. For a function of the library,
    /// it is at the program's calls.
    pub fn function(&self, name: &str) -> Option<Location> {
        let own =
            || self.bytecode.pauses().filter(|(_, pause)| !self.bytecode.is_hidden(pause.unit));
        let mut found: Vec<Start> = (own().filter(|&(_, pause)| self.begins_function(pause, name)))
            .map(|(id, pause)| self.start(id, pause))
            .collect();
        if found.is_empty() {
            let library = Some(Binding::Library(Builtin::named(name)?));
            let calls = own().filter(|(_, pause)| {
                let module = self.bytecode.module(pause.unit);
                pause.kind == PauseKind::Instruction
                    && matches!(module.tree()[pause.node],
                        Kind::Application { function, .. } if module.scopes.binding(function) == library)
            });
            found.extend(calls.map(|(id, pause)| self.start(id, pause)));
        }
        location(&found)
    }

    /// The line of a `for` loop's head is reached before its variable exists, and then before each
    /// update. An expression is better evaluated at the test, with the value of the coming round.
    pub(crate) fn move_to_loop_tests(&self, pauses: &mut Vec<PauseId>) {
        for head in pauses.clone() {
            let Pause { unit, node, .. } = self.bytecode.pause(head);
            let Kind::For { predicate, update, .. } = self.bytecode.module(unit).tree()[node]
            else {
                continue;
            };
            let before = |node| {
                let within = self.bytecode.module(unit).tree().range(node);
                let mut starts = self.starts(unit);
                starts.find(|start| within.contains_range(start.range)).map(|start| start.id)
            };
            if let (Some(test), Some(update)) = (before(predicate), before(update))
                && pauses.contains(&update)
            {
                pauses.retain(|pause| ![head, update].contains(pause));
                pauses.push(test);
            }
        }
    }

    /// At the first statement, unless a loop would come back to that pause.
    fn begins_function(&self, pause: Pause, name: &str) -> bool {
        let module = self.bytecode.module(pause.unit);
        let tree = module.tree();
        let mut around = tree.ancestors(pause.node).skip(1).take(2);
        let body = around.find_map(|node| {
            let Kind::Lambda(lambda) = &tree[node] else { return None };
            (module.function_name(node) == Some(name)).then_some(lambda.body)
        });
        let Some(body) = body else { return false };
        let first = tree.statements(body).first().copied();
        let first = first.filter(|&first| !matches!(tree[first], Kind::While { .. }));
        pause.node == first.unwrap_or(body) && is_before_component(pause)
    }

    fn start(&self, id: PauseId, pause: Pause) -> Start {
        Start { id, pause, range: self.bytecode.module(pause.unit).tree().range(pause.node) }
    }

    /// Function by function, the outer before the inner, and in each in the order of the code.
    fn starts(&self, unit: Unit) -> impl Iterator<Item = Start> {
        let tree = self.bytecode.module(unit).tree();
        let pauses = self.bytecode.pauses().filter(move |&(_, pause)| {
            pause.unit == unit
                && is_before_component(pause)
                && !matches!(tree[pause.node], Kind::Block(_))
        });
        pauses.map(|(id, pause)| self.start(id, pause))
    }
}

fn location(starts: &[Start]) -> Option<Location> {
    let first = starts.iter().min_by_key(|start| (start.pause.unit, start.range.start()))?;
    let trigger = Trigger::Pauses(starts.iter().map(|start| start.id).collect());
    Some(Location { unit: first.pause.unit, range: first.range, trigger })
}

fn is_before_component(pause: Pause) -> bool {
    matches!(pause.kind, PauseKind::Statement | PauseKind::Component)
}

fn is_lambda_expression(module: &Module, node: NodeId) -> bool {
    let tree = module.tree();
    let parent = tree.parent(node).map(|parent| &tree[parent]);
    !matches!(parent, None | Some(Kind::Declaration { kind: DeclarationKind::Function, .. }))
}

/// A `for` loop's update, by which each round comes back to the line of its head.
fn begins_round(module: &Module, pause: Pause, line: u32) -> bool {
    let tree = module.tree();
    tree.parent(pause.node).is_some_and(|parent| {
        matches!(tree[parent], Kind::For { update, .. } if update == pause.node)
            && module.parse.lines.line(tree.range(parent).start()) == line
    })
}

/// What is evaluated only when this node is not: the alternatives of the consequents it is in.
fn alternatives_to(module: &Module, node: NodeId) -> Vec<TextRange> {
    let tree = module.tree();
    let alternative_to = |(child, parent): (NodeId, NodeId)| {
        let (Kind::If { consequent, alternative: Some(alternative), .. }
        | Kind::Conditional { consequent, alternative, .. }) = tree[parent]
        else {
            return None;
        };
        (consequent == child).then_some(alternative)
    };
    let links = tree.ancestors(node).zip(tree.ancestors(node).skip(1));
    links.filter_map(alternative_to).map(|alternative| tree.range(alternative)).collect()
}
