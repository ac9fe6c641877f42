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

use syntax::{Code, ColumnUnit, Diagnostic, LineIndex, Severity, TextRange};

use crate::{Context, Module};

fn module(text: &str) -> Module {
    Module::new("main.sjs", text, Context::default())
}

/// The errors and the warnings.
fn problems(text: &str) -> Vec<Diagnostic> {
    let all = module(text).diagnostics.into_iter();
    all.filter(|found| found.code.severity() != Severity::Hint).collect()
}

/// Each error and warning with the text that it underlines.
fn underlined(text: &str) -> Vec<(Code, &str)> {
    problems(text).iter().map(|found| (found.code, &text[found.range])).collect()
}
