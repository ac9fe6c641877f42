//! Why an instruction could not be completed.

use syntax::{Code, Diagnostic, TextRange};

use crate::options::Interrupt;
use crate::value::Value;

/// An instruction that ends in a fault has changed nothing that a program can see. So the stash can
/// be shown as it was after an error, and after any other fault the instruction is tried again.
#[derive(Debug)]
pub(crate) enum Fault {
    Error(Box<Complaint>),
    TooManyCalls,
    /// No collection could help.
    OutOfMemory(Shortage),
    /// A full collection may free enough.
    NoRoom(Shortage),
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

/// An error that has no place yet. `Explainer::failure` finds one in the student's code.
#[derive(Debug)]
pub(crate) struct Complaint {
    pub(crate) diagnostic: Diagnostic,
    /// The function or operator that the message is about, so that it need not be named again.
    pub(crate) subject: Option<String>,
    /// The value that was refused.
    pub(crate) culprit: Option<Value>,
}

/// Who has refused memory.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shortage {
    Limit { bytes: usize },
    System,
}

impl Fault {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Fault {
        Fault::error(Diagnostic::new(code, TextRange::default(), message))
    }

    pub(crate) fn error(diagnostic: Diagnostic) -> Fault {
        Fault::Error(Box::new(Complaint { diagnostic, subject: None, culprit: None }))
    }

    pub(crate) fn wrong_type(message: impl Into<String>) -> Fault {
        Fault::new(Code::TypeError, message)
    }

    pub(crate) fn out_of_memory(limit_bytes: usize) -> Fault {
        Fault::OutOfMemory(Shortage::Limit { bytes: limit_bytes })
    }

    pub(crate) fn too_much_for_a_trial() -> Fault {
        Fault::new(
            Code::Limit,
            "This expression does more work than the debugger allows, so it was stopped.",
        )
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Fault {
        self.complaint().diagnostic.hint = Some(hint.into());
        self
    }

    pub(crate) fn with_subject(mut self, subject: &str) -> Fault {
        self.complaint().subject = Some(subject.to_owned());
        self
    }

    pub(crate) fn with_culprit(mut self, culprit: Value) -> Fault {
        self.complaint().culprit = Some(culprit);
        self
    }

    fn complaint(&mut self) -> &mut Complaint {
        let Fault::Error(complaint) = self else { unreachable!("only an error has details") };
        complaint
    }
}

impl Shortage {
    /// What is needed, to end a sentence with.
    pub(crate) fn need(self) -> String {
        match self {
            Shortage::Limit { bytes } => {
                format!("more memory than the limit of {} MiB", bytes >> 20)
            }
            Shortage::System => "more memory than this computer will give it".to_owned(),
        }
    }

    pub(crate) fn message(self) -> String {
        format!("The program needs {}.", self.need())
    }
}

/// Work that may take long calls this as it goes.
pub(crate) fn check_interrupt(interrupt: &Interrupt) -> Result<(), Fault> {
    if interrupt.is_raised() { Err(Fault::Interrupted) } else { Ok(()) }
}
