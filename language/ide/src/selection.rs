//! Expanding a selection, one enclosing component at a time.

use analysis::Module;
use syntax::{TextRange, TextSize};

use crate::cursor::name_at;

/// Innermost first, each inside the next, and last the whole text.
pub fn selection_ranges(module: &Module, offset: TextSize) -> Vec<TextRange> {
    let tree = module.tree();
    let comment = module.parse.comments.iter().copied().find(|comment| comment.contains(offset));
    let node = name_at(module, offset).unwrap_or_else(|| tree.node_at(offset));
    let mut ranges: Vec<TextRange> = Vec::new();
    let components = tree.ancestors(node).flat_map(|node| {
        std::iter::once(tree.range(node)).chain(tree.parentheses(node).iter().copied())
    });
    for range in comment.into_iter().chain(components) {
        let grows = |&inner: &TextRange| range != inner && range.contains_range(inner);
        if !range.is_empty() && ranges.last().is_none_or(grows) {
            ranges.push(range);
        }
    }
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(source: &str, expected: &[&str]) {
        let fixture = Fixture::new(source);
        let ranges = selection_ranges(fixture.module(), fixture.offset);
        assert_eq!(
            ranges.iter().map(|&it| &fixture.module().text[it]).collect::<Vec<_>>(),
            expected
        );
    }

    #[test]
    fn a_selection_grows_by_components() {
        check(
            "f(1 + a$0 * 2); 3;",
            &["a", "a * 2", "1 + a * 2", "f(1 + a * 2)", "f(1 + a * 2);", "f(1 + a * 2); 3;"],
        );
        check("{ /* a$0 */ } 1;", &["/* a */", "{ /* a */ }", "{ /* a */ } 1;"]);
        check("1 + a$0 *", &["a", "a *", "1 + a *"]);
    }
}
