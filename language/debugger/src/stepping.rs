//! Where a step forwards ends.

use evaluator::{PauseKind, Unit};
use syntax::TextRange;

use crate::changes::ChangeDetector;
use crate::moment::Moment;
use crate::motion::Granularity;
use crate::stack::CallStack;
use crate::timeline::Pace;

#[derive(Clone, Copy)]
pub(crate) struct Step {
    target: Target,
    /// It ends where fewer calls than this are pending.
    below_depth: usize,
    /// It passes over the calls that begin after this tick, tail calls included.
    since: u64,
    /// It also ends where the call at this depth, or one of its callers, returns into the library.
    /// That has no pause to show, and may go on to call the same function many more times.
    leaves_depth: usize,
}

#[derive(Clone, Copy)]
enum Target {
    AnyPause,
    Next(Granularity),
    FirstStatementOf(Unit),
    /// The first pause that is not part of an expression, which the call at `depth` is evaluating.
    Outside {
        unit: Unit,
        expression: TextRange,
        depth: usize,
    },
    /// The first pause in a caller, which has the returned value on its stash.
    Return,
    Change(ChangeDetector),
    /// The first pause that is not before this.
    Moment(Moment),
}

impl Step {
    /// Only a breakpoint ends it.
    pub(crate) const ENDLESS: Step = Step::to(Target::Return, 0);
    pub(crate) const TO_NEXT_PAUSE: Step = Step::to(Target::AnyPause, usize::MAX);

    /// It enters every call, up to that depth.
    const fn to(target: Target, below_depth: usize) -> Step {
        Step { target, below_depth, since: u64::MAX, leaves_depth: 0 }
    }

    pub(crate) fn to_entry(unit: Unit) -> Step {
        Step::to(Target::FirstStatementOf(unit), 1)
    }

    pub(crate) fn inwards(granularity: Granularity) -> Step {
        Step::to(Target::Next(granularity), usize::MAX)
    }

    pub(crate) fn over(stack: CallStack<'_>, granularity: Granularity) -> Step {
        let bytecode = stack.machine.bytecode();
        let top = stack.top();
        let pause = bytecode.pause(top.pause);
        let tree = bytecode.module(pause.unit).tree();
        let at_statement = pause.kind == PauseKind::Statement || tree[pause.node].is_statement();
        let target = if at_statement || granularity == Granularity::Statement {
            Target::Next(Granularity::Statement)
        } else {
            Target::Outside {
                unit: pause.unit,
                expression: tree.range(pause.node),
                depth: top.depth,
            }
        };
        Step {
            target,
            below_depth: top.depth + 1,
            since: stack.machine.tick(),
            leaves_depth: top.depth,
        }
    }

    /// In the middle of a call of the library, it finishes that call.
    pub(crate) fn outwards(stack: CallStack<'_>) -> Step {
        let depth = stack.top().depth + usize::from(stack.is_inside_library());
        Step {
            target: Target::Return,
            below_depth: depth,
            since: stack.machine.tick(),
            leaves_depth: stack.top().depth,
        }
    }

    pub(crate) fn to_change(stack: CallStack<'_>) -> Step {
        Step::to(Target::Change(ChangeDetector::at(stack)), usize::MAX)
    }

    pub(crate) fn to_moment(moment: Moment) -> Step {
        Step::to(Target::Moment(moment), usize::MAX)
    }

    /// Whether the user is only looking through the run, and so wants neither to be held up by a
    /// breakpoint nor to lose the run at its end.
    pub(crate) fn is_browsing(self) -> bool {
        matches!(self.target, Target::Change(_) | Target::Moment(_))
    }

    /// How fast the machine may go from the tick `now`, if it must slow down at `slice_end`.
    pub(crate) fn pace(self, now: u64, slice_end: u64) -> Pace {
        match self.target {
            Target::Moment(moment) if now < moment.tick => {
                Pace { from_tick: slice_end.min(moment.tick), below_depth: 0 }
            }
            _ => Pace { from_tick: slice_end, below_depth: self.below_depth },
        }
    }

    pub(crate) fn ends_here(&mut self, stack: CallStack<'_>) -> bool {
        let calls = stack.machine.calls();
        if calls.began(calls.depth()) > self.since {
            self.below_depth = self.below_depth.min(calls.depth());
        }
        if calls.depth() >= self.below_depth {
            return false;
        }
        let Some(pause) = stack.shown_pause() else {
            return calls.depth() < self.leaves_depth;
        };
        let module = stack.machine.bytecode().module(pause.unit);
        match self.target {
            Target::Next(granularity) => granularity.stops_at(pause.kind),
            Target::FirstStatementOf(unit) => {
                pause.unit == unit
                    && pause.kind == PauseKind::Statement
                    && !module.is_in_prepend(pause.node)
            }
            Target::Outside { unit, expression, depth } => {
                let is_inside = pause.unit == unit
                    && calls.depth() == depth
                    && expression.contains_range(module.tree().range(pause.node));
                !is_inside && pause.kind != PauseKind::After
            }
            Target::AnyPause | Target::Return => true,
            Target::Change(ref mut detector) => detector.sees_change(stack),
            Target::Moment(moment) => {
                Moment { tick: stack.machine.tick(), pause: stack.pause } >= moment
            }
        }
    }
}
