//! What a debugger must be told as a program runs, to show the control and stash of the CSE machine.
//!
//! Nearly all of those follow from where each pending call is. Two things do not, because this
//! machine drops them and the CSE machine keeps them:
//!
//! - A statement's value stays on the stash until the next statement that produces one. Where that
//!   can be seen, as during a declaration or a loop's test, the call keeps the value in a slot.
//! - A tail call takes its caller's place here. There, what the caller had left on the control stays
//!   below, for `return` to drop later. So each such caller is noted in [`TailCalls`].
//!
//! Neither is compiled unless [`Options::notes_control`](crate::Options::notes_control) asks for it.

use std::collections::VecDeque;

use syntax::{Kind, NodeId, Tree, any_expression};

use crate::ids::PauseId;

/// An iterative process must run in constant space, so older notes than so many are dropped.
const MOST_TAIL_CALLS: usize = 1_000;

/// The tail calls that have led to the pending calls, oldest first.
#[derive(Clone, Debug, Default)]
pub(crate) struct TailCalls(VecDeque<TailCall>);

#[derive(Clone, Copy, Debug)]
struct TailCall {
    depth: u32,
    /// The pause before the application.
    pause: PauseId,
    /// When the application was reached. Its operands are evaluated after that.
    tick: u64,
}

impl TailCalls {
    pub(crate) fn note(&mut self, depth: usize, pause: PauseId, tick: u64) {
        if self.0.len() == MOST_TAIL_CALLS {
            self.0.pop_front();
        }
        self.0.push_back(TailCall { depth: depth as u32, pause, tick });
    }

    /// The calls from this depth on are over.
    #[inline]
    pub(crate) fn forget_from(&mut self, depth: usize) {
        while self.0.back().is_some_and(|last| last.depth as usize >= depth) {
            self.0.pop_back();
        }
    }

    /// Those that have led to the call at a depth, which `began` at a tick.
    pub(crate) fn before(&self, depth: usize, began: u64) -> impl Iterator<Item = PauseId> {
        let first = self.0.partition_point(|note| (note.depth as usize) < depth);
        let notes = self.0.range(first..);
        notes
            .take_while(move |note| note.depth as usize == depth && note.tick < began)
            .map(|note| note.pause)
    }
}

/// Whether a statement leaves a value on the stash.
pub fn produces_value(tree: &Tree, statement: NodeId) -> bool {
    match tree[statement] {
        Kind::Block(ref statements) => {
            syntax::recurse(|| statements.iter().any(|&each| produces_value(tree, each)))
        }
        Kind::Declaration { .. }
        | Kind::Import { .. }
        | Kind::Export(_)
        | Kind::ExportNames(_)
        | Kind::Break
        | Kind::Continue
        | Kind::Debugger => false,
        Kind::ExpressionStatement(_)
        | Kind::Return(_)
        | Kind::If { .. }
        | Kind::While { .. }
        | Kind::For { .. }
        | Kind::Program(_)
        | Kind::Error(_)
        | any_expression!() => true,
    }
}

/// A *simple* function has only an expression to evaluate: its body, or that of its one `return`.
/// This gives that expression.
pub fn simple_body(tree: &Tree, body: NodeId) -> Option<NodeId> {
    let Kind::Block(ref statements) = tree[body] else { return Some(body) };
    match statements[..] {
        [only] if let Kind::Return(value) = tree[only] => Some(value),
        _ => None,
    }
}

/// Whether, at some pause inside a statement, the value of an earlier one is on the stash.
pub(crate) fn leaves_value_in_sight(tree: &Tree, statement: NodeId) -> bool {
    let inside = |part: NodeId| syntax::recurse(|| leaves_value_in_sight(tree, part));
    if let Kind::If { consequent, alternative, .. } = tree[statement] {
        inside(consequent) || alternative.is_some_and(inside)
    } else if let Kind::Block(ref statements) = tree[statement] {
        let mut from_first_value =
            statements.iter().skip_while(|&&each| !produces_value(tree, each));
        from_first_value.any(|&each| !produces_value(tree, each))
            || statements.iter().any(|&each| inside(each))
    } else {
        matches!(tree[statement], Kind::While { .. } | Kind::For { .. })
    }
}

/// Whether a function that is not simple may make a tail call.
pub(crate) fn has_tail_call_to_note(tree: &Tree) -> bool {
    tree.nodes().any(|node| {
        let Kind::Return(value) = tree[node] else { return false };
        let block = tree.parent(node).expect("a statement is in a block");
        let is_body = tree.parent(block).is_some_and(|it| matches!(tree[it], Kind::Lambda(_)));
        let may_call = matches!(
            tree[value],
            Kind::Application { .. } | Kind::Conditional { .. } | Kind::Logical { .. }
        );
        may_call && !(is_body && simple_body(tree, block).is_some())
    })
}
