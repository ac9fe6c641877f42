//! The pending calls, as a student should see them.

use evaluator::{Activation, Failure, Machine, Pause, PauseId, PauseKind, Unit, Value};
use syntax::{Kind, TextRange};

#[derive(Clone, Copy)]
pub struct CallStack<'a> {
    pub(crate) machine: &'a Machine,
    /// Several pauses can share the machine's position. This is the one that has been reached.
    pub(crate) pause: Option<PauseId>,
    pub(crate) failure: Option<&'a Failure>,
    /// Whether it is stopped at the end. Its pause is then that of the program's last statement.
    pub(crate) has_finished: bool,
    /// See [`Options::show_every_env`](crate::Options::show_every_env).
    pub(crate) shows_every_env: bool,
}

#[derive(Clone, Debug)]
pub struct StackFrame {
    /// `square(3)`, `(x => ...)(3)` or `Program`.
    pub name: String,
    pub unit: Unit,
    /// The component that is next, or the one that the next instruction came from.
    pub range: TextRange,
}

impl<'a> CallStack<'a> {
    /// The innermost call, which may be hidden.
    pub(crate) fn running(self) -> Activation {
        let calls = self.machine.calls();
        match self.pause {
            Some(pause) => Activation { depth: calls.depth(), pause },
            None => calls.activation(calls.depth()),
        }
    }

    /// The pause that the innermost call is at, unless that call is hidden.
    pub(crate) fn shown_pause(self) -> Option<Pause> {
        let running = self.running();
        let is_shown = self.machine.calls().is_shown(running.depth);
        is_shown.then(|| self.machine.bytecode().pause(running.pause))
    }

    /// `None` if no call is pending at this depth, or a hidden one.
    pub fn at(self, depth: usize) -> Option<Activation> {
        let calls = self.machine.calls();
        if depth > calls.depth() || !calls.is_shown(depth) {
            None
        } else if depth == calls.depth() {
            Some(self.running())
        } else {
            Some(calls.activation(depth))
        }
    }

    /// The depths of the calls that are not hidden, from the innermost out to the program.
    pub fn depths(self) -> impl Iterator<Item = usize> + use<'a> {
        let calls = self.machine.calls();
        (0..=calls.depth()).rev().filter(move |&depth| calls.is_shown(depth))
    }

    /// The innermost call that is not hidden.
    pub fn top(self) -> Activation {
        self.depths().find_map(|depth| self.at(depth)).expect("the program itself is never hidden")
    }

    pub fn frame(self, call: Activation) -> StackFrame {
        let bytecode = self.machine.bytecode();
        let Pause { unit, node, .. } = bytecode.pause(call.pause);
        let range = match self.failure {
            Some(failure) if call == self.top() && !bytecode.is_hidden(unit) => {
                failure.diagnostic.range
            }
            _ => bytecode.module(unit).tree().range(node),
        };
        StackFrame { name: self.machine.application(call), unit, range }
    }

    /// The student's call that has just given out something, such as that of `display`.
    pub fn source_of_output(self) -> StackFrame {
        let calls = self.machine.calls();
        let depth = (0..=calls.depth()).rfind(|&depth| !calls.is_hidden(depth));
        let mut call = calls.activation(depth.expect("the program itself is never hidden"));
        // The pauses of the next component may be at the same position as the one after the call.
        if call.depth == calls.depth()
            && let Some(first) = calls.pauses_here().next()
        {
            call.pause = first;
        }
        self.frame(call)
    }

    /// That of a program which is stopped at its end.
    pub fn program_value(self) -> Option<Value> {
        self.machine.values().final_value().filter(|_| self.has_finished)
    }

    /// Whether the program is stopped in the middle of a call of the library.
    pub fn is_inside_library(self) -> bool {
        self.shown_pause().is_none()
    }

    /// What has been returned to this call, or to the library on its behalf, if that is the last
    /// thing that happened. The program stops after a return into the library only when a step has
    /// left a function of the student's.
    pub fn returned_value(self, call: Activation) -> Option<Value> {
        let bytecode = self.machine.bytecode();
        let running = self.running();
        let Pause { kind, unit, node, .. } = bytecode.pause(running.pause);
        let is_application = matches!(bytecode.module(unit).tree()[node], Kind::Application { .. });
        let has_failed_in_library = self.failure.is_some() && self.is_inside_library();
        if kind == PauseKind::After
            && is_application
            && call == self.top()
            && !has_failed_in_library
        {
            self.machine.calls().operands(running).last().copied()
        } else {
            None
        }
    }
}
