mod course;
mod fixes;
mod header;
mod imports;
mod limits;
mod messages;
mod named_paths;
mod older_forms;
mod preludes;
mod proposal;
mod scopes;
#[path = "../../syntax/src/parser/tests/screen.rs"]
mod screen;
mod sections;
mod settings;
mod sharing;
mod values;

use syntax::{Code, ColumnUnit, Diagnostic, LineIndex, Severity, TextRange};

use crate::{Context, FileId, InMemory, Module, Program};

const ABOUT_VALUES: [Code; 5] = [
    Code::MissingReturn,
    Code::UnusedValue,
    Code::EndlessRecursion,
    Code::CertainFailure,
    Code::SuspectComparison,
];

fn module(text: &str) -> Module {
    Module::new("main.sjs", text, Context::default())
}

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let program = Program::in_memory(text, &InMemory::default());
    program.diagnostics(FileId::ENTRY).into_iter().cloned().collect()
}

/// The errors and the warnings, but for those about imported files and about values.
fn problems(text: &str) -> Vec<Diagnostic> {
    let all = diagnostics(text).into_iter().filter(|found| found.code != Code::Import);
    all.filter(|found| {
        found.code.severity() != Severity::Hint && !ABOUT_VALUES.contains(&found.code)
    })
    .collect()
}

/// Each error and warning with the text that it underlines.
fn underlined(text: &str) -> Vec<(Code, &str)> {
    problems(text).iter().map(|found| (found.code, &text[found.range])).collect()
}
