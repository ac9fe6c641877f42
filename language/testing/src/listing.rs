//! The tests of a file, found without running it.

use analysis::{Expectation, Module, ScopeId, Terms};
use rustc_hash::FxHashMap;
use syntax::{Kind, TextRange, shortened};

const LONGEST_NAME: usize = 60;

#[derive(Clone, Debug)]
pub struct Test {
    /// That of its heading, or else the text of its expression. Two tests may have one name.
    pub name: String,
    /// From its heading, or else its statement, to the end of its last statement or expectation.
    pub range: TextRange,
    /// That of `range`'s start, counted from 1.
    pub line: u32,
    pub marks: f64,
    pub is_hidden: bool,
    /// In the order of the text.
    pub expectations: Vec<Expectation>,
    /// The scope of its statements, if it has a heading.
    pub scope: Option<ScopeId>,
}

/// In the order of the text.
pub fn tests_of(module: &Module) -> Vec<Test> {
    let tree = module.tree();
    let line_of = |range: TextRange| module.parse.lines.line(range.start()) + 1;
    let mut expectations = module.expectations();
    let mut under_headings = Vec::new();
    for (scope, heading) in module.tests().collect::<Vec<_>>().into_iter().rev() {
        let is_above =
            |it: &Expectation| tree.range(it.statement).start() < heading.comment.start();
        let own = expectations.split_off(expectations.partition_point(is_above));
        let last_statement = module.statements_of(scope).last().map(|&it| tree.range(it));
        let ends = last_statement.into_iter().chain(own.last().map(|it| it.range));
        // A heading that cannot be read may have been meant to hide its test.
        let Terms { marks, is_hidden } =
            heading.terms.unwrap_or(Terms { is_hidden: true, ..Terms::USUAL });
        under_headings.push(Test {
            name: one_line(&module.text[heading.name]),
            range: ends.fold(heading.comment, TextRange::cover),
            line: line_of(heading.comment),
            marks,
            is_hidden,
            expectations: own,
            scope: Some(scope),
        });
    }
    let mut tests = Vec::new();
    for expectation in expectations {
        let range = tree.range(expectation.statement).cover(expectation.range);
        tests.push(Test {
            name: statement_of(module, &expectation),
            range,
            line: line_of(range),
            marks: 1.0,
            is_hidden: false,
            expectations: vec![expectation],
            scope: None,
        });
    }
    tests.extend(under_headings.into_iter().rev());
    tests
}

/// For each of a file's tests, a text that tells it from the others even after lines have moved. It
/// is the name, after a count of the tests that have that name so far.
pub fn ids_of(tests: &[Test]) -> Vec<String> {
    let mut counts = FxHashMap::default();
    let mut ids = Vec::new();
    for test in tests {
        let count = counts.entry(&test.name).or_insert(0);
        *count += 1;
        ids.push(format!("{count} {}", test.name.escape_debug()));
    }
    ids
}

pub(crate) fn statement_of(module: &Module, expectation: &Expectation) -> String {
    let Kind::ExpressionStatement(expression) = module.tree()[expectation.statement] else {
        unreachable!("only an expression statement has expectations")
    };
    one_line(module.text_of(expression))
}

pub(crate) fn one_line(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().take(LONGEST_NAME).collect();
    shortened(words.join(" ").chars(), LONGEST_NAME)
}
