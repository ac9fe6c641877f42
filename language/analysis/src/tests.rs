mod fixes;
mod imports;
mod limits;
mod messages;
mod scopes;
#[path = "../../syntax/src/parser/tests/screen.rs"]
mod screen;

use syntax::{Code, ColumnUnit, Diagnostic, LineIndex, Severity, TextRange};

use crate::{Module, Settings};

fn module(text: &str) -> Module {
    Module::new("main.sjs", text.to_owned(), Settings::default())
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
