//! An error of a running program, as its student sees it.

use std::sync::Arc;

use analysis::Module;
use syntax::{ColumnUnit, Diagnostic, Position, TextRange};

use crate::ids::Unit;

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
}

#[derive(Clone, Debug)]
pub struct Caller {
    /// Such as `factorial(3)`, or `Program`.
    pub call: String,
    pub unit: Unit,
    pub module: Arc<Module>,
    pub range: TextRange,
    /// How many calls between this one and the next are not listed.
    pub omitted: usize,
}

impl Failure {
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
