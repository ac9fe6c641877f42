//! What to tell a student when evaluation fails, and where.
//!
//! An error inside a hidden unit is shown at the student's own call, and speaks of the function that
//! they named there, since they cannot see the code that failed.

mod arguments;
mod limits;
mod operands;
mod recursion;
mod text;

use analysis::{Builtin, Module, ScopeId};
use syntax::{Code, Diagnostic, Kind, NodeId, quoted};

use crate::failure::{Caller, Culprit, Failure};
use crate::fault::{Complaint, Fault};
use crate::inspect::{Calls, application, arguments};
use crate::print::View;
use crate::stop::Stop;
use crate::value::Value;

/// How many of the pending calls a failure lists, from each end. The arguments of the first few show
/// how an endless recursion has missed its base case.
const INNERMOST: usize = 6;
const OUTERMOST: usize = 6;

#[derive(Clone, Copy)]
pub(crate) struct Explainer<'a> {
    pub(crate) calls: Calls<'a>,
    pub(crate) view: View<'a>,
}

/// The component that a call is at.
struct Component<'a> {
    module: &'a Module,
    node: NodeId,
}

impl<'a> Explainer<'a> {
    /// What the machine's owner hears of a fault.
    pub(crate) fn stop(self, fault: Fault) -> Stop {
        match fault {
            Fault::Error(complaint) => Stop::Failed(Box::new(self.failure_of(*complaint))),
            Fault::TooManyCalls => Stop::Failed(Box::new(self.too_many_calls())),
            Fault::OutOfMemory(shortage) | Fault::NoRoom(shortage) => {
                let failure = Failure { is_out_of_memory: true, ..self.out_of_memory(shortage) };
                Stop::Failed(Box::new(failure))
            }
            Fault::Unexpected { what, value } => {
                let function = self.hidden_function(|caller| self.calls_by_name(caller));
                let fault = match function {
                    Some(function) => self.view.expects(function, &what, value),
                    None => Fault::wrong_type(format!(
                        "This call needs {what}, but got {}.",
                        self.view.describe(value)
                    ))
                    .with_culprit(value),
                };
                self.stop(fault)
            }
            Fault::Interrupted => Stop::Interrupted,
            Fault::NeedsAnswer(question) => Stop::Prompt(question),
            Fault::NeedsTime => Stop::Clock,
        }
    }

    /// Whether a hidden call has called a function of its own unit by name, for reasons of its own.
    /// Otherwise it has called one that the student passed, and that one is to blame.
    fn calls_by_name(self, depth: usize) -> bool {
        let Component { module, node } = self.component(depth);
        let Kind::Application { function, .. } = module.tree()[node] else { return false };
        let callee = module.scopes.declaration_of(function);
        callee.is_some_and(|callee| module.scopes[callee].scope == ScopeId::PROGRAM)
    }

    /// Goes outwards from the running call for as long as the caller is hidden and `takes_over`,
    /// and gives the name of the top-level function that it has come to, if students know that name.
    fn hidden_function(self, takes_over: impl Fn(usize) -> bool) -> Option<&'a str> {
        let mut depth = self.calls.depth();
        while depth > 0 && self.calls.is_hidden(depth - 1) && takes_over(depth - 1) {
            depth -= 1;
        }
        let Component { module, node } = self.component(depth);
        let names = module.tree().ancestors(node).filter_map(|node| module.function_name(node));
        let name = names.last()?;
        let bytecode = self.view.bytecode;
        let unit = bytecode.pause(self.calls.activation(depth).pause).unit;
        (Builtin::named(name).is_some() || bytecode.export_of(unit, name).is_some()).then_some(name)
    }

    /// Adds what only the pending calls can tell.
    fn failure_of(self, complaint: Complaint) -> Failure {
        let Complaint { mut diagnostic, subject, culprit } = complaint;
        let mut ends_wrongly = false;
        if let (Some(name), Some(culprit), Code::TypeError) = (&subject, culprit, diagnostic.code) {
            self.explain_argument(&mut diagnostic, name, culprit);
            ends_wrongly = self.ends_wrongly(name, culprit);
        }
        if self.is_in_hidden_call()
            && !matches!(diagnostic.code, Code::Limit | Code::UserError)
            && let Some(name) = self.hidden_function(|_| true)
            && subject.as_deref() != Some(name)
        {
            diagnostic.message = format!("Inside {}: {}", quoted(name), diagnostic.message);
        }
        let position = culprit.and_then(|it| self.position_of(it));
        let culprit = position.map(|position| Culprit { position, ends_wrongly });
        Failure { culprit, ..self.failure(diagnostic) }
    }

    /// Where on the stack a value is that the next instruction, or the library, has refused.
    fn position_of(self, culprit: Value) -> Option<u32> {
        let state = self.calls.state;
        let top = state.registers.top;
        let first_operand =
            top - self.view.bytecode.layers.plain(state.registers.pc).stack_effect().pops;
        let in_library = state.base((self.innermost_visible_depth() + 1).min(self.calls.depth()));
        let below = if self.is_in_hidden_call() { in_library..first_operand } else { 0..0 };
        // The number 0 has the same bits as the label in a call's first slot may have.
        let is_label = |position| {
            (0..=self.calls.depth())
                .rev()
                .map(|depth| state.base(depth))
                .take_while(|&base| base >= position)
                .any(|base| base == position)
        };
        (first_operand..top)
            .chain(below.rev())
            .find(|&position| state.stack[position as usize] == culprit && !is_label(position))
    }

    /// Places an error at the component that the student's innermost call is at.
    pub(crate) fn failure(self, mut diagnostic: Diagnostic) -> Failure {
        let callers = self.callers();
        diagnostic.range = callers[0].range;
        let module = callers[0].module.clone();
        Failure { callers, ..Failure::new(module, diagnostic) }
    }

    /// The program itself is always among them.
    fn callers(self) -> Vec<Caller> {
        let depths = (0..=self.calls.depth()).filter(|&depth| !self.calls.is_hidden(depth));
        let omitted = depths.clone().count().saturating_sub(INNERMOST + OUTERMOST);
        // A line that says "1 more call" would save nothing.
        if omitted <= 1 {
            return depths.rev().map(|depth| self.caller(depth)).collect();
        }
        let innermost = depths.clone().rev().take(INNERMOST);
        let mut callers: Vec<Caller> = innermost.map(|depth| self.caller(depth)).collect();
        callers[INNERMOST - 1].omitted = omitted;
        for depth in depths.take(OUTERMOST) {
            callers.insert(INNERMOST, self.caller(depth));
        }
        callers
    }

    pub(crate) fn innermost_caller(self) -> Caller {
        self.caller(self.innermost_visible_depth())
    }

    fn innermost_visible_depth(self) -> usize {
        let depth = (0..=self.calls.depth()).rfind(|&depth| !self.calls.is_hidden(depth));
        depth.expect("the program itself is never hidden")
    }

    fn caller(self, depth: usize) -> Caller {
        let activation = self.calls.activation(depth);
        let pause = self.view.bytecode.pause(activation.pause);
        let module = self.view.bytecode.module(pause.unit).clone();
        // Of a conditional or a loop that is about to branch, only the condition is at fault.
        let node = text::predicate_of(module.tree(), pause.node).unwrap_or(pause.node);
        let range = module.tree().range(node);
        Caller {
            call: application(self.calls, self.view, activation),
            name: self.calls.name(activation),
            arguments: arguments(self.calls, self.view, activation),
            unit: pause.unit,
            range,
            module,
            omitted: 0,
        }
    }

    fn is_in_hidden_call(self) -> bool {
        self.calls.is_hidden(self.calls.depth())
    }

    fn component(self, depth: usize) -> Component<'a> {
        let pause = self.view.bytecode.pause(self.calls.activation(depth).pause);
        Component { module: self.view.bytecode.module(pause.unit), node: pause.node }
    }
}
