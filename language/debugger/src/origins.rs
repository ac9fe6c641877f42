//! From what a user points at to the value whose origin the machine is to find.

use evaluator::{Activation, Failure, Subject};
use syntax::quoted;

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
