//! Writing a statement's present value as an expectation.

use analysis::{Claim, Expectation, FileId, InMemory, Module, Program};
use syntax::{Edit, NodeId, TextRange, TextSize, shortened, turns_direction};

use crate::results::Results;

/// A title has about this many characters of the value.
const LONGEST_QUOTE: usize = 40;

#[derive(Debug)]
pub struct NewExpectation {
    pub title: String,
    pub edit: Edit,
}

impl Results {
    /// For the statement whose lines, with those of its expectations, have this offset.
    pub fn new_expectation(&self, module: &Module, offset: TextSize) -> Option<NewExpectation> {
        let (tree, lines) = (module.tree(), &module.parse.lines);
        let line = lines.line_range(lines.line(offset));
        let statements = tree.statements(tree.root());
        let begun = statements.partition_point(|&it| tree.range(it).start() <= line.end());
        let statement = *statements[..begun].last()?;
        let data = self.unexpected_values.get(&statement)?;

        let mut expectations = module.expectations();
        expectations.retain(|expectation| expectation.statement == statement);
        let end = expectations.last().map_or(tree.range(statement), |last| last.range).end();
        if end < line.start() {
            return None;
        }
        let comment = format!("// returns {}", with_escapes(data));
        if !is_expectation(&comment) {
            return None;
        }
        let quote = shortened(comment.chars(), LONGEST_QUOTE);
        match expectations.iter().find(|it| !matches!(it.claim, Ok(Claim::Displays(_)))) {
            None => Some(NewExpectation {
                title: format!("Add the expectation `{quote}`"),
                edit: addition(module, statement, &expectations, &comment)?,
            }),
            // A comment that cannot be read may have words that are worth keeping.
            Some(old)
                if old.claim.is_err() || !rest_of_line(module, old.range.end()).is_empty() =>
            {
                None
            }
            Some(old) => Some(NewExpectation {
                title: format!("Change the expectation to `{quote}`"),
                edit: Edit::replace(old.range, comment),
            }),
        }
    }
}

/// At the end of the statement's line, or below it if a comment stands there already.
fn addition(
    module: &Module,
    statement: NodeId,
    expectations: &[Expectation],
    comment: &str,
) -> Option<Edit> {
    let lines = &module.parse.lines;
    let range = module.tree().range(statement);
    let line_end = lines.line_range(lines.line(range.end())).end();
    let rest = rest_of_line(module, range.end());
    if rest.is_empty() {
        return Some(Edit::replace(TextRange::new(range.end(), line_end), format!(" {comment}")));
    }
    // An expectation that is on the next line would be none any more, if it were pushed down.
    if !rest.starts_with("//") || expectations.iter().any(|it| it.range.end() > line_end) {
        return None;
    }
    let first_line = &module.text[lines.line_range(lines.line(range.start()))];
    let indentation = &first_line[..first_line.len() - first_line.trim_start().len()];
    let line_break = if module.text.contains("\r\n") { "\r\n" } else { "\n" };
    Some(Edit::insert(line_end, format!("{line_break}{indentation}{comment}")))
}

fn rest_of_line(module: &Module, offset: TextSize) -> &str {
    let lines = &module.parse.lines;
    module.text[TextRange::new(offset, lines.line_range(lines.line(offset)).end())].trim()
}

/// Only a string can have a character that an editor would hide, or that turns the line round.
fn with_escapes(data: &str) -> String {
    let escaped = |c: char| {
        if c.is_control() || turns_direction(c) { format!("\\u{:04x}", c as u32) } else { c.into() }
    };
    data.chars().map(escaped).collect()
}

/// Data can be nested more deeply than a text may be.
fn is_expectation(comment: &str) -> bool {
    let program = Program::in_memory(&format!("0; {comment}"), &InMemory::new(&[]));
    !program[FileId::ENTRY].expectations().is_empty()
}
