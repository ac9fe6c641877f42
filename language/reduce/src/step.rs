//! One step, as it is shown in full or by call. Its text is made only when it is asked for.

use std::sync::Arc;

use analysis::Module;
use syntax::TextRange;

use crate::print;
use crate::printer::Marked;
use crate::term::{Path, Term};

pub struct Step {
    /// One sentence.
    pub explanation: String,
    /// Where the redex comes from. For the last step, it is where the program has failed.
    pub origin: Option<Origin>,
    /// The last step rewrites nothing, and says how the program has ended.
    pub is_last: bool,
    /// The whole program before the step.
    pub(crate) program: Term,
    /// Where the step before has left its result, if that is one term.
    pub(crate) result: Option<Path>,
    /// Which of the program's statements is a line by call, if this step makes one.
    pub(crate) line: Option<usize>,
    /// A statement that has come to its value by the step before, if that makes a line by call.
    pub(crate) settled: Option<Term>,
}

/// A place in the text of a program.
#[derive(Clone)]
pub struct Origin {
    pub module: Arc<Module>,
    pub range: TextRange,
}

/// A line of a process, as the book prints it to show its shape.
pub struct Line {
    pub statement: Marked,
    pub explanation: String,
    pub origin: Option<Origin>,
}

impl Step {
    /// The whole program before the step, laid out as the formatter would.
    pub fn program(&self) -> Marked {
        let result = self.result.as_ref().and_then(|path| self.program.at(path));
        print::laid_out(&self.program, result)
    }

    /// Whether this is the last step of a program that has come to a value.
    pub fn is_value(&self) -> bool {
        self.is_last && self.origin.is_none()
    }

    /// The lines that the step adds to the shape of the process. Most steps add none.
    pub fn by_call(&self) -> Vec<Line> {
        let mut lines = Vec::new();
        if let Some(settled) = &self.settled {
            let explanation = "The statement has come to its value.".to_owned();
            lines.push(Line { statement: print::on_one_line(settled), explanation, origin: None });
        }
        if let Some(index) = self.line {
            lines.push(Line {
                statement: print::on_one_line(&self.program.children[index]),
                explanation: self.explanation.clone(),
                origin: self.origin.clone(),
            });
        }
        lines
    }
}
