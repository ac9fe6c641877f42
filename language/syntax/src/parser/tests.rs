mod grammar;
mod messages;
mod properties;
mod screen;

use crate::{Code, ColumnUnit, Diagnostic, Kind, LineIndex, NodeId, TextRange, Tree, parse};

/// The lines that have errors, counted from 1.
fn error_lines(text: &str) -> Vec<u32> {
    let parse = parse(text);
    parse.errors.iter().map(|error| parse.lines.line(error.range.start()) + 1).collect()
}
