//! Where a value came from, as its student is told. `inquiry.rs` finds that out.

use std::sync::Arc;

use analysis::Module;
use syntax::{ColumnUnit, Position, TextRange};

use crate::ids::{PauseId, Unit};

/// A value's way back to the component that made it.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// Newest first.
    pub steps: Vec<OriginStep>,
    /// Why the steps end before they come to that component, if they do.
    pub gap: Option<Gap>,
}

#[derive(Clone, Debug)]
pub struct OriginStep {
    /// One sentence, with code between backquotes. It says so if the step has been repeated.
    pub explanation: String,
    /// In one short line, as it was then.
    pub value: String,
    pub kind: StepKind,
    pub unit: Unit,
    pub module: Arc<Module>,
    pub range: TextRange,
    /// With `pause`, the moment at which a debugger shows the step. Of a repeated step, it is the
    /// latest.
    pub tick: u64,
    pub pause: PauseId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// A declaration, an assignment, an argument, a `return`, or a part that is read or written.
    Passed,
    /// The value went through a call of the library, or was made there.
    Library,
    Made,
    /// The value was written as it is, so the step before says more about it.
    Literal,
    /// A call ended without `return`, or an element was read that is not there.
    Missing,
    /// A stream's tail was taken, and not applied.
    Unapplied,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// The search was out of steps, time or memory, or was cancelled.
    CutShort,
    /// The value was put there by a debugger, a continuation or a REPL entry that is forgotten.
    Untraceable,
    /// A debugger's expression has asked for an element that an array does not have.
    NoElement,
}

impl Gap {
    pub fn sentence(self) -> &'static str {
        match self {
            Gap::CutShort => "The search for where the value came from was cut short.",
            Gap::Untraceable => "The value cannot be followed further back.",
            Gap::NoElement => {
                "The expression reads beyond the end of an array, which gives `undefined`."
            }
        }
    }
}

impl Origin {
    /// What to say after the steps, or in their place.
    pub fn note(&self) -> Option<&'static str> {
        let is_new = "The program did not make this value: it is the library's, or the expression has \
                      only just computed it. Ask about one of the expression's parts.";
        self.gap.map(Gap::sentence).or(self.steps.is_empty().then_some(is_new))
    }

    /// The one or two steps that say most about an error at a range of a module, newest first.
    pub fn highlights(&self, module: &Arc<Module>, error: TextRange) -> Vec<&OriginStep> {
        let is_cause =
            |step: &&OriginStep| matches!(step.kind, StepKind::Missing | StepKind::Unapplied);
        if let Some(cause) = self.steps.iter().find(is_cause) {
            return vec![cause];
        }
        let mut steps: Vec<&OriginStep> = self.steps.iter().collect();
        if let [.., before, last] = steps[..]
            && last.kind == StepKind::Literal
            && before.covers(&last.module, last.range)
        {
            steps.pop();
        }
        // The error itself already shows what it was given on the spot.
        let is_in_error = |step: &OriginStep| {
            Arc::ptr_eq(&step.module, module) && error.contains_range(step.range)
        };
        let Some(first) = steps.iter().position(|step| !is_in_error(step)) else {
            // That a call such as `member(5, xs)` gives no pair is news all the same.
            let is_nothing = |step: &&OriginStep| {
                step.kind != StepKind::Literal && matches!(&*step.value, "null" | "undefined")
            };
            return steps.pop().filter(is_nothing).into_iter().collect();
        };
        let last = steps.len() - 1;
        // If only the making is left, there is room for the step that has brought the value here.
        let first = if first == last { first.saturating_sub(1) } else { first };
        if first == last { vec![steps[last]] } else { vec![steps[first], steps[last]] }
    }
}

impl OriginStep {
    /// The explanation with its place, such as "`x` was assigned 3 at main.js:2:1".
    pub fn with_place(&self) -> String {
        let Position { line, column } =
            self.module.parse.lines.position(self.range.start(), ColumnUnit::Character);
        let sentence = self.explanation.strip_suffix('.').expect("an explanation is a sentence");
        format!("{sentence} at {}:{}:{}", self.module.path.display(), line + 1, column + 1)
    }

    fn covers(&self, module: &Arc<Module>, range: TextRange) -> bool {
        Arc::ptr_eq(&self.module, module) && self.range.contains_range(range)
    }
}
