//! Where a step forwards ends.

use evaluator::{PauseKind, Unit};
use syntax::TextRange;

use crate::Debugger;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Granularity {
    #[default]
    Component,
    Statement,
}

impl Granularity {
    pub(crate) fn stops_at(self, kind: PauseKind) -> bool {
        match self {
            Granularity::Component => kind != PauseKind::After,
            Granularity::Statement => kind == PauseKind::Statement,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Step {
    target: Target,
    /// It ends where fewer calls than this are pending.
    pub(crate) below_depth: usize,
    /// It passes over the calls that begin after this tick, tail calls included.
    since: u64,
}

#[derive(Clone, Copy)]
enum Target {
    Next(Granularity),
    FirstStatementOf(Unit),
    /// The first pause that is not part of this expression, in the call at this depth.
    Outside(Unit, TextRange, usize),
    /// The first pause in a caller, which has the returned value on its stash.
    Return,
}

impl Step {
    /// Only a breakpoint ends it.
    pub(crate) const ENDLESS: Step = Step { target: Target::Return, below_depth: 0, since: 0 };

    pub(crate) fn to_entry(unit: Unit) -> Step {
        Step { target: Target::FirstStatementOf(unit), below_depth: 1, since: u64::MAX }
    }

    pub(crate) fn inwards(granularity: Granularity) -> Step {
        Step { target: Target::Next(granularity), below_depth: usize::MAX, since: u64::MAX }
    }

    pub(crate) fn over(debugger: &Debugger, granularity: Granularity) -> Step {
        let (machine, top) = (debugger.machine(), debugger.top());
        let pause = machine.pause(top.pause);
        let tree = machine.module(pause.unit).tree();
        let at_statement = pause.kind == PauseKind::Statement || tree[pause.node].is_statement();
        let target = if at_statement || granularity == Granularity::Statement {
            Target::Next(Granularity::Statement)
        } else {
            Target::Outside(pause.unit, tree.range(pause.node), top.depth)
        };
        Step { target, below_depth: top.depth + 1, since: machine.tick() }
    }

    pub(crate) fn outwards(debugger: &Debugger) -> Step {
        let since = debugger.machine().tick();
        Step { target: Target::Return, below_depth: debugger.top().depth, since }
    }

    pub(crate) fn ends_here(&mut self, debugger: &Debugger) -> bool {
        let (machine, here) = (debugger.machine(), debugger.running_call());
        if machine.began(here.depth) > self.since {
            self.below_depth = self.below_depth.min(here.depth);
        }
        if here.depth >= self.below_depth || !debugger.is_visible(here.depth) {
            return false;
        }
        let pause = machine.pause(here.pause);
        match self.target {
            Target::Next(granularity) => granularity.stops_at(pause.kind),
            Target::FirstStatementOf(unit) => {
                pause.unit == unit
                    && pause.kind == PauseKind::Statement
                    && !machine.module(unit).is_in_prepend(pause.node)
            }
            Target::Outside(unit, expression, depth) => {
                let range = machine.module(pause.unit).tree().range(pause.node);
                let is_inside =
                    (pause.unit, here.depth) == (unit, depth) && expression.contains_range(range);
                !is_inside && pause.kind != PauseKind::After
            }
            Target::Return => true,
        }
    }
}
