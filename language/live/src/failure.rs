//! A failure in this file's terms, and the warnings that it makes needless.

use std::sync::Arc;

use analysis::{FileId, Module, Program};
use evaluator::{Failure, Machine, StepKind};
use syntax::{Code, Diagnostic, TextRange, quoted};

use crate::description::count;
use crate::place;

#[derive(Debug)]
pub struct MarkedFailure {
    /// Its range is in the file that is being typed.
    pub diagnostic: Diagnostic,
    /// The calls that were pending, from the inside out.
    pub calls: Vec<Note>,
    /// The way back of the value that is to blame, newest first.
    pub origin: Vec<Note>,
    module: Arc<Module>,
}

/// A place in any file that explains a failure.
#[derive(Debug)]
pub struct Note {
    pub module: Arc<Module>,
    pub range: TextRange,
    pub message: String,
}

impl MarkedFailure {
    /// The machine is still where it has failed.
    pub(crate) fn new(failure: &Failure, machine: &Machine, program: &Program) -> MarkedFailure {
        let module = program[FileId::ENTRY].clone();
        let mut diagnostic = failure.diagnostic.clone();
        let is_elsewhere = !Arc::ptr_eq(&failure.module, &module);
        if is_elsewhere {
            let name = quoted(&failure.module.file_name());
            let line = failure.module.parse.lines.line(diagnostic.range.start()) + 1;
            let message = format!("{name} fails on line {line}: {}", diagnostic.message);
            let range = match place::innermost_component(machine) {
                Some(call) => module.tree().range(call),
                None => place::way_to_other_file(machine, program),
            };
            let hint = diagnostic.hint;
            diagnostic = Diagnostic { hint, ..Diagnostic::new(diagnostic.code, range, message) };
        }
        diagnostic.hint = diagnostic.hint.or_else(|| cause(failure));
        // At this file's top level, the one call is the program, and it is where the mark is.
        let calls =
            if is_elsewhere || failure.callers.len() > 1 { calls(failure) } else { Vec::new() };
        MarkedFailure { diagnostic, calls, origin: origin(failure), module }
    }

    /// Whether a diagnostic of the analysis is about the mistake that this failure has shown.
    pub fn confirms(&self, found: &Diagnostic) -> bool {
        let related = found.related.iter().map(|related| related.range);
        let mut places = std::iter::once(found.range).chain(related);
        let is_failure = |place| is_same_component(place, self.diagnostic.range);
        let is_in = |notes: &[Note], place| {
            let mut own = notes.iter().filter(|note| Arc::ptr_eq(&note.module, &self.module));
            own.any(|note| is_same_component(place, note.range))
        };
        match found.code {
            Code::UseBeforeDeclaration | Code::PossibleUseBeforeDeclaration => {
                self.diagnostic.code == Code::UseBeforeDeclaration && places.any(is_failure)
            }
            Code::ArgumentCount => is_failure(found.range),
            // It stands at the operation that fails, or at a call that leads there.
            Code::CertainFailure => places.any(is_failure) || is_in(&self.calls, found.range),
            // These stand where the wrong value is made, which may be far from where it does harm.
            Code::MissingReturn | Code::UnusedValue | Code::SuspectComparison => {
                places.any(|place| is_in(&self.origin, place))
            }
            _ => false,
        }
    }
}

/// A warning marks only the first line of its component, and a statement has a semicolon more than
/// its expression. So only the starts are sure to agree.
fn is_same_component(one: TextRange, other: TextRange) -> bool {
    one.start() == other.start()
}

/// Not every editor shows the notes, so a step that is the mistake itself goes into the message.
fn cause(failure: &Failure) -> Option<String> {
    let mut steps = failure.origin.steps.iter();
    let step = steps.find(|step| matches!(step.kind, StepKind::Missing | StepKind::Unapplied))?;
    Some(step.explanation.clone())
}

fn origin(failure: &Failure) -> Vec<Note> {
    let mut notes = Vec::new();
    for step in &failure.origin.steps {
        let message = step.explanation.clone();
        notes.push(Note { module: step.module.clone(), range: step.range, message });
    }
    if let (Some(last), Some(gap)) = (notes.last_mut(), failure.origin.gap) {
        last.message = format!("{} {}", last.message, gap.sentence());
    }
    notes
}

fn calls(failure: &Failure) -> Vec<Note> {
    let mut notes = Vec::new();
    for (index, caller) in failure.callers.iter().enumerate() {
        let mut message = if index + 1 == failure.callers.len() {
            "in the program".to_owned()
        } else {
            format!("in `{}`", caller.call)
        };
        if caller.omitted > 0 {
            message += &format!(", inside {}", count(caller.omitted as u64, "more call"));
        }
        notes.push(Note { module: caller.module.clone(), range: caller.range, message });
    }
    notes
}
