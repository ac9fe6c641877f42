//! From what a user points at to the value whose origin the machine is to find.

use analysis::{Declaration, Module};
use evaluator::{Activation, Failure, Frame, Subject, Unit};
use syntax::{TextRange, quoted};

use crate::control;
use crate::stack::CallStack;
use crate::variables::{Cell, Container, Variables};

/// The rows that a front end may show first in the innermost frame, as if they were names.
pub const RETURN_VALUE: &str = "(return value)";
pub const PROGRAM_VALUE: &str = "(program's value)";

/// The value to ask about.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// The value that an error is about, or that of a program which has finished.
    Outcome,
    Expression(Activation, &'a str),
    /// The row of a container that has this name.
    Member(Container, &'a str),
}

impl<'a> Question<'a> {
    /// The failure is that of the stack, held apart from it.
    pub(crate) fn subject(
        self,
        stack: CallStack<'_>,
        failure: Option<&'a Failure>,
    ) -> Result<Subject<'a>, String> {
        let of_library = |name: &str| {
            format!("{} is the library's, and has always had this value.", quoted(name))
        };
        Ok(match self {
            Question::Outcome if let Some(failure) = failure => Subject::Culprit(failure),
            Question::Outcome | Question::Member(_, PROGRAM_VALUE) if stack.has_finished => {
                Subject::ProgramValue
            }
            Question::Outcome => {
                return Err(
                    "The program has neither failed nor finished. Say which value you mean."
                        .to_owned(),
                );
            }
            Question::Expression(call, text) => Subject::Expression { call, text },
            Question::Member(_, RETURN_VALUE) if stack.returned_value(stack.top()).is_some() => {
                control::last_operand(stack)
            }
            Question::Member(Container::Stash(depth), position) => {
                let entry = position
                    .parse()
                    .ok()
                    .and_then(|position| control::stash_entries(stack, depth).nth(position));
                let entry = entry.ok_or("The stash has no such value.")?;
                let name =
                    stack.machine.values().predeclared_name(entry.value).unwrap_or("This function");
                entry.subject.ok_or_else(|| of_library(name))?
            }
            Question::Member(Container::Global, name) => return Err(of_library(name)),
            Question::Member(Container::Control(_) | Container::Environment(_), _) => {
                return Err("This row is not a value.".to_owned());
            }
            Question::Member(container, name) => {
                match Variables::of(stack).cell(container, name)? {
                    Cell::Binding { frame, slot, .. } => Subject::Name { frame, slot },
                    Cell::Element { array, index } => Subject::Element { array, index },
                }
            }
        })
    }
}

impl CallStack<'_> {
    /// The call in which an expression of the program's text means what it does there. Many functions
    /// have an `xs`, so the call that the user has chosen may have another one, or none. Then it is the
    /// innermost call that has the right one.
    pub fn call_that_sees(
        self,
        unit: Unit,
        expression: TextRange,
        chosen: Activation,
    ) -> Result<Activation, String> {
        let module = self.machine.bytecode().module(unit);
        let names = free_names(module, expression);
        let pending = self.depths().filter_map(|depth| self.at(depth));
        let mut calls = std::iter::once(chosen).chain(pending);
        calls.find(|&call| names.iter().all(|name| self.sees(call, unit, name))).ok_or_else(|| {
            let text = quoted(&module.text[expression]);
            format!("This {text} has no value now. Stop the program there, and ask again.")
        })
    }

    fn sees(self, call: Activation, unit: Unit, name: &Declaration) -> bool {
        let frames = self.machine.frames();
        let spelling = self.machine.bytecode().module(unit).tree().spelling(name.symbol);
        let hides_it = |frame: Frame| {
            let module = frames.module(frame);
            let mut declarations = module.scopes[frame.scope].declarations();
            declarations.any(|it| module.tree().spelling(module.scopes[it].symbol) == spelling)
        };
        let is_its_own = |frame: Frame| frame.unit == unit && frame.scope == name.scope;
        match frames.environment(call).position(is_its_own) {
            Some(distance) => !frames.environment(call).take(distance).any(hides_it),
            None => false,
        }
    }
}

/// The declarations of the file that an expression uses, and that it does not have inside itself.
fn free_names(module: &Module, expression: TextRange) -> Vec<&Declaration> {
    let (tree, scopes) = (module.tree(), &module.scopes);
    let inside = tree.nodes().filter(|&node| expression.contains_range(tree.range(node)));
    let used = inside.filter_map(|node| scopes.declaration_of(node)).map(|id| &scopes[id]);
    used.filter(|name| !expression.contains_range(scopes[name.scope].range)).collect()
}
