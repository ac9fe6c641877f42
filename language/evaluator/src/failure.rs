//! How evaluation goes wrong.

use std::sync::Arc;

use analysis::Module;
use syntax::{Code, ColumnUnit, Diagnostic, Position, TextRange};

/// Why an instruction could not be completed. It has then changed nothing that a program can see.
#[derive(Debug)]
pub(crate) enum Fault {
    Error(Box<Diagnostic>),
    Interrupted,
    NeedsAnswer(String),
    NeedsTime,
}

impl Fault {
    /// The machine fills in the place.
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Fault {
        Fault::Error(Box::new(Diagnostic::new(code, TextRange::default(), message)))
    }

    pub(crate) fn wrong_type(message: impl Into<String>) -> Fault {
        Fault::new(Code::TypeError, message)
    }

    pub(crate) fn out_of_memory(limit_bytes: usize) -> Fault {
        let message =
            format!("The program needs more memory than the limit of {} MiB.", limit_bytes >> 20);
        Fault::new(Code::Limit, message).with_hint(
            "If it is not building something endless, raise the limit with `--max-memory`.",
        )
    }

    pub(crate) fn too_much_for_a_trial() -> Fault {
        Fault::new(
            Code::Limit,
            "This expression does more work than the debugger allows, so it was stopped.",
        )
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Fault {
        if let Fault::Error(diagnostic) = &mut self {
            diagnostic.hint = Some(hint.into());
        }
        self
    }
}

/// An error of a running program, placed in the student's own code.
#[derive(Clone, Debug)]
pub struct Failure {
    pub module: Arc<Module>,
    pub diagnostic: Diagnostic,
    /// The innermost and the outermost of the pending calls, from the inside out.
    pub callers: Vec<Caller>,
}

#[derive(Clone, Debug)]
pub struct Caller {
    pub name: String,
    pub module: Arc<Module>,
    pub range: TextRange,
    /// How many calls between this one and the next are not listed.
    pub omitted: usize,
}

impl Failure {
    /// The calls that led to the failure, a line each. At the top level there are none.
    pub fn trace(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for Caller { name, module, range, omitted } in
            self.callers.iter().filter(|_| self.callers.len() > 1)
        {
            let Position { line, column } =
                module.parse.lines.position(range.start(), ColumnUnit::Character);
            lines.push(format!(
                "in {name}, at {}:{}:{}",
                module.path.display(),
                line + 1,
                column + 1
            ));
            lines.extend((*omitted > 0).then(|| format!("... {omitted} more calls ...")));
        }
        lines
    }
}
