//! An error of a running program, as its student sees it.

use std::sync::Arc;

use analysis::Module;
use syntax::{ColumnUnit, Diagnostic, Position, TextRange};

use crate::ids::Unit;
use crate::origin::Origin;

/// An error of a running program, placed in the student's own code.
#[derive(Clone, Debug)]
pub struct Failure {
    pub module: Arc<Module>,
    pub diagnostic: Diagnostic,
    /// The innermost and the outermost of the pending calls, from the inside out.
    pub callers: Vec<Caller>,
    /// Whether it is for want of memory, so that with more the run would have gone on.
    pub is_out_of_memory: bool,
    /// Whether data has passed the memory limit, and no recursion is to blame. A front end that can
    /// raise the limit should say how.
    pub advises_more_memory: bool,
    /// The value that is to blame, if one is.
    pub(crate) culprit: Option<Culprit>,
    /// Where that value came from. It is empty until the machine's owner has [asked](crate::Subject).
    pub origin: Origin,
}

/// A value on the stack, while the machine stands at its failure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Culprit {
    pub(crate) position: u32,
    /// It is a chain of pairs that was to be a list, so only its last tail is wrong.
    pub(crate) ends_wrongly: bool,
}

#[derive(Clone, Debug)]
pub struct Caller {
    /// Such as `factorial(3)`, or `Program`.
    pub call: String,
    /// The two parts of that: `factorial`, and `3`.
    pub name: String,
    pub arguments: Vec<String>,
    pub unit: Unit,
    pub module: Arc<Module>,
    pub range: TextRange,
    /// How many calls between this one and the next are not listed.
    pub omitted: usize,
}

impl Failure {
    /// One that has no calls, and no value to blame.
    pub fn new(module: Arc<Module>, diagnostic: Diagnostic) -> Failure {
        let origin = Origin::default();
        Failure {
            module,
            diagnostic,
            callers: Vec::new(),
            is_out_of_memory: false,
            advises_more_memory: false,
            culprit: None,
            origin,
        }
    }

    /// Whether a value is to blame, which has an origin to ask for.
    pub fn has_culprit(&self) -> bool {
        self.culprit.is_some()
    }

    /// Where that value came from, in a line or two.
    pub fn notes_on_origin(&self) -> Vec<String> {
        let steps = self.origin.highlights(&self.module, self.diagnostic.range);
        let mut notes: Vec<String> = steps.iter().map(|step| step.with_place()).collect();
        notes.extend(self.origin.gap.map(|gap| gap.sentence().to_owned()));
        notes
    }

    /// The calls that led to the failure, a line each. At the top level there are none.
    pub fn trace(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.callers.len() == 1 {
            return lines;
        }
        for Caller { call, module, range, omitted, .. } in &self.callers {
            let Position { line, column } =
                module.parse.lines.position(range.start(), ColumnUnit::Character);
            let path = module.path.display();
            lines.push(format!("in {call}, at {path}:{}:{}", line + 1, column + 1));
            if *omitted > 0 {
                lines.push(format!("... {omitted} more calls ..."));
            }
        }
        lines
    }
}
