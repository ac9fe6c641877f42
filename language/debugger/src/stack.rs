//! The pending calls, as a student should see them.

use evaluator::{Activation, PauseKind, Unit, Value};
use syntax::{Kind, TextRange};

use crate::Debugger;

#[derive(Clone, Debug)]
pub struct StackFrame {
    /// `square`, `x => ...` or `Program`.
    pub name: String,
    pub unit: Unit,
    /// The component that is next, or the one that the next instruction came from.
    pub range: TextRange,
}

impl Debugger {
    /// The innermost call, which may be hidden.
    pub(crate) fn running_call(&self) -> Activation {
        let depth = self.machine().depth();
        match self.timeline.now().pause {
            Some(pause) => Activation { depth, pause },
            None => self.machine().activation(depth),
        }
    }

    pub(crate) fn is_visible(&self, depth: usize) -> bool {
        self.timeline.shows_library() || !self.machine().is_library_call(depth)
    }

    /// `None` if no call is pending at this depth, or a hidden one.
    pub fn call_at(&self, depth: usize) -> Option<Activation> {
        let running = self.running_call();
        (depth <= running.depth && self.is_visible(depth)).then(|| {
            if depth == running.depth { running } else { self.machine().activation(depth) }
        })
    }

    /// The depths of the calls that are not hidden, from the innermost out to the program.
    pub fn depths(&self) -> impl Iterator<Item = usize> {
        (0..=self.machine().depth()).rev().filter(|&depth| self.is_visible(depth))
    }

    /// The innermost call that is not hidden.
    pub fn top(&self) -> Activation {
        let top = self.depths().next().and_then(|depth| self.call_at(depth));
        top.unwrap_or_else(|| self.running_call())
    }

    pub fn stack_frame(&self, call: Activation) -> StackFrame {
        let pause = self.machine().pause(call.pause);
        let failure = self.failure().filter(|_| pause.unit != Unit::LIBRARY && call == self.top());
        let range = match failure {
            Some(failure) => failure.diagnostic.range,
            None => self.machine().module(pause.unit).tree().range(pause.node),
        };
        StackFrame { name: self.machine().name_of(call), unit: pause.unit, range }
    }

    /// What a call has returned to this one, if that is the last thing that happened.
    pub fn returned_value(&self, call: Activation) -> Option<Value> {
        let pause = self.machine().pause(call.pause);
        let kind = &self.machine().module(pause.unit).tree()[pause.node];
        let has_returned = call == self.running_call()
            && pause.kind == PauseKind::After
            && matches!(kind, Kind::Application { .. });
        self.machine().operands(call).last().copied().filter(|_| has_returned)
    }
}
