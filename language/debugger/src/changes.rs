//! Where the environment changes: a name or a part of a pair or an array has been given a value, or
//! another frame has become the current one.
//!
//! Nothing in the machine records this. It follows from two pauses in a row.

use analysis::{Builtin, ScopeId};
use evaluator::{Pause, PauseKind, Unit};
use syntax::Kind;

use crate::stack::CallStack;

/// What must be remembered of one pause, to see whether the next follows a change.
#[derive(Clone, Copy)]
pub(crate) struct ChangeDetector {
    frame: Option<FrameName>,
    /// `set_head` or `set_tail` is about to be applied.
    is_before_mutator: bool,
}

/// Unlike a frame itself, this stays good when the machine runs.
#[derive(Clone, Copy, PartialEq)]
struct FrameName {
    unit: Unit,
    scope: ScopeId,
    label: Option<u64>,
}

impl ChangeDetector {
    pub(crate) fn at(stack: CallStack<'_>) -> ChangeDetector {
        let frame = stack.machine.frames().innermost(stack.top());
        ChangeDetector {
            frame: frame.map(|it| FrameName { unit: it.unit, scope: it.scope, label: it.label }),
            is_before_mutator: stack.shown_pause().is_some_and(|at| applies_mutator(stack, at)),
        }
    }

    /// Call at every pause, in order.
    pub(crate) fn sees_change(&mut self, stack: CallStack<'_>) -> bool {
        let Some(pause) = stack.shown_pause() else { return false };
        let before = std::mem::replace(self, ChangeDetector::at(stack));
        let component = &stack.machine.bytecode().module(pause.unit).tree()[pause.node];
        let has_assigned = pause.kind == PauseKind::After
            && matches!(component, Kind::Declaration { .. } | Kind::Assignment { .. });
        has_assigned || before.is_before_mutator || before.frame != self.frame
    }
}

/// It goes by the function's value, since a program may give `set_head` another name.
fn applies_mutator(stack: CallStack<'_>, pause: Pause) -> bool {
    let values = stack.machine.values();
    let component = &stack.machine.bytecode().module(pause.unit).tree()[pause.node];
    let Kind::Application { arguments, .. } = component else { return false };
    if pause.kind != PauseKind::Instruction {
        return false;
    }
    let operands = stack.machine.calls().operands(stack.running());
    let function = if values.is_callee_implied(pause.unit, pause.node) {
        values.implied_callee(pause.unit, pause.node)
    } else {
        operands.iter().rev().nth(arguments.len()).copied()
    };
    [Builtin::SetHead, Builtin::SetTail].iter().any(|&it| Some(values.global(it)) == function)
}
