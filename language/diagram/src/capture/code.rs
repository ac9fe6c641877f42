//! The text under a function's left half.

use analysis::{Module, ScopeKind};
use syntax::{Kind, Lambda};

use crate::label::Label;

const WIDEST: usize = 52;

/// The more functions a file has, the less of each is shown. This depends on the text alone, so
/// that no function changes its size during a run.
pub(super) fn most_lines(module: &Module) -> usize {
    let scopes = &module.scopes;
    let functions = scopes.scopes().filter(|&scope| scopes[scope].kind == ScopeKind::Parameters);
    match functions.take(16).count() {
        ..=3 => 8,
        4..=8 => 3,
        _ => 1,
    }
}

pub(super) fn parameters(module: &Module, lambda: &Lambda) -> Label {
    let names = lambda.parameters.iter().take(WIDEST).map(|&name| module.text_of(name));
    let names: Vec<Label> = names.map(|name| Label::fit(name, WIDEST)).collect();
    Label::fit(&names.iter().map(|name| &**name).collect::<Vec<_>>().join(", "), WIDEST - 6)
}

/// As it is written, without its braces, its blank lines and its common indentation.
pub(super) fn body(module: &Module, lambda: &Lambda, most: usize) -> Vec<Label> {
    let tree = module.tree();
    let mut range = tree.range(lambda.body);
    if let Kind::Block(statements) = &tree[lambda.body] {
        let (Some(&first), Some(&last)) = (statements.first(), statements.last()) else {
            return vec!["{}".into()];
        };
        range = tree.range(first).cover(tree.range(last));
    }
    let before = module.text[..range.start().into()].chars().rev().take(4 * WIDEST);
    let column = before.take_while(|c| !matches!(c, '\n' | '\r')).count();
    let lines = module.text[range].split(['\n', '\r']).map(str::trim_end);
    let mut lines = lines.filter(|line| !line.is_empty());
    let shown: Vec<&str> = lines.by_ref().take(most).collect();

    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let common = shown.iter().skip(1).map(|line| indentation(line)).fold(column, usize::min);
    let unindented = |line: &&str| Label::fit(&line[common.min(indentation(line))..], WIDEST);
    let mut body: Vec<Label> = shown.iter().map(unindented).collect();
    if let (Some(_), Some(last)) = (lines.next(), body.last_mut())
        && !last.ends_with('…')
    {
        *last = Label::fit(&format!("{} …", &**last), WIDEST);
    }
    body
}
