//! Why an instruction could not be completed.

use syntax::{Code, Diagnostic, TextRange};

use crate::options::Interrupt;
use crate::value::Value;

/// An instruction that ends in a fault has changed nothing that a program can see. So the stash can
/// be shown as it was after an error, and after any other fault the instruction is tried again.
#[derive(Debug)]
pub(crate) enum Fault {
    /// It has no place yet. `Explainer::failure` finds one in the student's code.
    Error(Box<Diagnostic>),
    /// The same, for want of memory that a full collection may free.
    NoRoom(Box<Diagnostic>),
    /// The library's own code has found `value` where it needed `what`, such as "a list". Only the
    /// pending calls can tell which function the student should be told of.
    Unexpected {
        what: String,
        value: Value,
    },
    Interrupted,
    /// With the question to ask.
    NeedsAnswer(String),
    NeedsTime,
}

impl Fault {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Fault {
        Fault::Error(Box::new(Diagnostic::new(code, TextRange::default(), message)))
    }

    pub(crate) fn wrong_type(message: impl Into<String>) -> Fault {
        Fault::new(Code::TypeError, message)
    }

    pub(crate) fn out_of_memory(limit_bytes: usize) -> Fault {
        Fault::Error(over_limit(limit_bytes))
    }

    pub(crate) fn no_room(limit_bytes: usize) -> Fault {
        Fault::NoRoom(over_limit(limit_bytes))
    }

    pub(crate) fn refused_by_system() -> Fault {
        let message = "The program needs more memory than this computer will give it.";
        let error = Diagnostic::new(Code::Limit, TextRange::default(), message);
        Fault::NoRoom(Box::new(error.with_hint("Is it building something endless?")))
    }

    pub(crate) fn too_much_for_a_trial() -> Fault {
        Fault::new(
            Code::Limit,
            "This expression does more work than the debugger allows, so it was stopped.",
        )
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Fault {
        let Fault::Error(diagnostic) = self else { unreachable!("only an error has a hint") };
        Fault::Error(Box::new(diagnostic.with_hint(hint)))
    }
}

fn over_limit(limit_bytes: usize) -> Box<Diagnostic> {
    let message =
        format!("The program needs more memory than the limit of {} MiB.", limit_bytes >> 20);
    let hint = "If it is not building something endless, raise the limit with `--max-memory`.";
    Box::new(Diagnostic::new(Code::Limit, TextRange::default(), message).with_hint(hint))
}

/// Work that may take long calls this as it goes.
pub(crate) fn check_interrupt(interrupt: &Interrupt) -> Result<(), Fault> {
    if interrupt.is_raised() { Err(Fault::Interrupted) } else { Ok(()) }
}
