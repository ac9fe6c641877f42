//! The comments that say what a statement should do, such as `// returns 120`.
//!
//! An expectation follows a top-level expression statement, on its last line or alone on the next.
//! Students write all sorts of things there, so a comment that only begins like one is prose. In a
//! file of tests it is an error instead, since a test that is silently dropped costs marks.

mod data;

use syntax::{Code, Diagnostic, Kind, NodeId, TextRange, TextSize, TokenKind};

use crate::comments::{after_word, without_marks};
use crate::module::Module;
use data::Precision;
pub use data::{Datum, Number};

/// Data with open brackets goes on in the comments below it, for at most this many lines.
const MOST_LINES: usize = 200;

/// Each stands before those that it starts with.
const OPENINGS: [(&str, Verb); 8] = [
    ("returns", Verb::Returns),
    ("return", Verb::Returns),
    ("should return", Verb::Returns),
    ("expected result", Verb::Returns),
    ("expected", Verb::Returns),
    ("result", Verb::Returns),
    ("displays", Verb::Displays),
    ("fails", Verb::Fails),
];

#[derive(Clone, Debug)]
pub struct Expectation {
    pub statement: NodeId,
    /// That of its comment, or of all its comments if the data takes several lines.
    pub range: TextRange,
    /// Only a file of tests has expectations that cannot be read.
    pub claim: Result<Claim, Diagnostic>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    Returns(Datum),
    /// One datum for each call of `display`.
    Displays(Vec<Datum>),
    Fails,
}

#[derive(Clone, Copy)]
enum Verb {
    Returns,
    Displays,
    Fails,
}

impl Module {
    /// In the order of the text.
    pub fn expectations(&self) -> Vec<Expectation> {
        let tree = self.tree();
        tree.statements(tree.root()).iter().flat_map(|&it| self.expectations_of(it)).collect()
    }

    fn expectations_of(&self, statement: NodeId) -> Vec<Expectation> {
        let mut expectations = Vec::new();
        if matches!(self.tree()[statement], Kind::ExpressionStatement(_))
            && !self.is_in_prepend(statement)
        {
            add_expectations_of(self, statement, &mut expectations);
        }
        expectations
    }

    pub(crate) fn is_expectation(&self, comment: TextRange) -> bool {
        let tree = self.tree();
        let statements = tree.statements(tree.root());
        let above = statements.partition_point(|&it| tree.range(it).end() <= comment.start());
        let expectations = statements[..above].last().map(|&it| self.expectations_of(it));
        expectations.iter().flatten().any(|expectation| expectation.range.contains_range(comment))
    }

    /// Whether a top-level statement has the expectation `fails`, so that its failure is no mistake.
    pub fn is_expected_to_fail(&self, statement: NodeId) -> bool {
        self.expectations_of(statement)
            .iter()
            .any(|expectation| expectation.claim == Ok(Claim::Fails))
    }
}

fn add_expectations_of(module: &Module, statement: NodeId, expectations: &mut Vec<Expectation>) {
    let lines = &module.parse.lines;
    let end = module.tree().range(statement).end();
    let tokens = &module.parse.tokens;
    let next_token = tokens.get(tokens.partition_point(|token| token.range.start() < end));
    let next_code = next_token.filter(|it| it.kind != TokenKind::End).map(|it| it.range.start());
    let all = &module.parse.comments;
    let before = |offset| all.partition_point(|comment| comment.start() < offset);
    let mut comments = &all[before(end)..next_code.map_or(all.len(), before)];
    while let Some(&comment) = comments.first() {
        let is_near = lines.line(comment.start()) <= lines.line(end) + 1;
        // Before more code on its line, the formatter could move it away from its statement.
        if !is_near || next_code.is_some_and(|it| lines.line(it) == lines.line(comment.end())) {
            return;
        }
        let mut used = 1;
        if let Some((verb, rest)) = opening(words_of(module, comment)) {
            let mut rest = rest.to_owned();
            while has_open_bracket(&rest) && used < MOST_LINES && goes_on(module, comments, used) {
                rest = rest + " " + words_of(module, comments[used]);
                used += 1;
            }
            let range = comment.cover(comments[used - 1]);
            match read(verb, &rest) {
                Some(claim) => {
                    expectations.push(Expectation { statement, range, claim: Ok(claim) })
                }
                None if module.context.is_tests => {
                    let claim = Err(unreadable(verb, range));
                    expectations.push(Expectation { statement, range, claim });
                }
                None => used = 1,
            }
        }
        comments = &comments[used..];
    }
}

/// Whether the comment with this index is on the line below the one before it.
fn goes_on(module: &Module, comments: &[TextRange], index: usize) -> bool {
    let lines = &module.parse.lines;
    let is_below =
        |next: &TextRange| lines.line(next.start()) == lines.line(comments[index - 1].end()) + 1;
    comments.get(index).is_some_and(is_below)
}

fn has_open_bracket(text: &str) -> bool {
    text.matches(['(', '[']).count() > text.matches([')', ']']).count()
        && read(Verb::Displays, text).is_none()
}

fn words_of(module: &Module, comment: TextRange) -> &str {
    without_marks(&module.text[comment])
}

/// The verb that some words begin with, and the words after it and its colon.
fn opening(words: &str) -> Option<(Verb, &str)> {
    OPENINGS.iter().find_map(|&(phrase, verb)| {
        let rest = phrase.split(' ').try_fold(words, after_word)?;
        Some((verb, rest.strip_prefix(':').unwrap_or(rest).trim_start()))
    })
}

fn read(verb: Verb, rest: &str) -> Option<Claim> {
    let rest = rest.strip_suffix(['.', ';']).unwrap_or(rest);
    let (precision, rest) = match after_word(rest, "about") {
        Some(rest) => (Precision::Rounded, rest),
        None => (Precision::Exact, rest),
    };
    match verb {
        Verb::Returns => {
            let [only] = data::read(rest, precision)?.try_into().ok()?;
            Some(Claim::Returns(only))
        }
        Verb::Displays => Some(Claim::Displays(data::read(rest, precision)?)),
        Verb::Fails => (rest.is_empty() && precision == Precision::Exact).then_some(Claim::Fails),
    }
}

fn unreadable(verb: Verb, range: TextRange) -> Diagnostic {
    let hint = match verb {
        Verb::Returns => {
            "Write one value and nothing else, such as `120`, `\"yes\"`, `[1, 2]` or `list(1, 2)`."
        }
        Verb::Displays => "Write the values with commas between them, as in `displays 2, 1`.",
        Verb::Fails => "Write `fails` and nothing else.",
    };
    Diagnostic::new(Code::Expectation, range, "This expectation cannot be read.").with_hint(hint)
}

/// The comments outside functions that would be expectations if they stood in the right place.
pub(crate) fn misplaced(module: &Module, expectations: &[Expectation]) -> Vec<TextRange> {
    let tree = module.tree();
    let is_taken = |comment: TextRange| {
        let after = expectations.partition_point(|it| it.range.start() <= comment.start());
        expectations[..after].last().is_some_and(|it| it.range.contains_range(comment))
    };
    let is_in_function = |comment: TextRange| {
        let mut around = tree.ancestors(tree.node_at(comment.start() + TextSize::new(1)));
        around.any(|node| matches!(tree[node], Kind::Lambda(_)))
    };
    let is_readable = |comment| {
        opening(words_of(module, comment)).is_some_and(|(verb, rest)| read(verb, rest).is_some())
    };
    let comments = module.parse.comments.iter().copied();
    comments.filter(|&it| !is_taken(it) && is_readable(it) && !is_in_function(it)).collect()
}
