//! Which parts of a file a syntax error may have changed the meaning of.
//!
//! A missing or stray bracket moves statements into a function or out of it, so nothing can be said
//! about the values there. The damage is taken to reach from one statement that begins its line at
//! the left margin to the next, since that is how programs are laid out.

use syntax::{Kind, NodeId, Parse, TextRange, TextSize};

/// In the order of the text.
pub(crate) fn broken_ranges(text: &str, parse: &Parse) -> Vec<TextRange> {
    if parse.errors.is_empty() {
        return Vec::new();
    }
    let tree = &parse.tree;
    let makes_fresh_start = |statement: &&NodeId| {
        let start = tree.range(**statement).start();
        parse.lines.line_range(parse.lines.line(start)).start() == start
            && !matches!(tree[**statement], Kind::Error(_) | Kind::Return(_) | Kind::Block(_))
    };
    let statements = tree.statements(tree.root()).iter().filter(makes_fresh_start);
    let ends = statements.map(|&statement| tree.range(statement).start());

    let mut broken = Vec::new();
    let mut start = TextSize::new(0);
    for end in ends.chain([TextSize::of(text)]) {
        let range = TextRange::new(start, end);
        if parse.has_error_in(range) {
            broken.push(range);
        }
        start = end;
    }
    broken
}
