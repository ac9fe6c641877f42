//! The last defence against a fault in the formatter.

use syntax::Parse;

/// Whether `formatted` has no errors, and the same tokens and comments in the same order.
///
/// Its tree is then the same too: the only line breaks that matter in Source, after `return` and
/// before `=>`, are errors.
pub(crate) fn same_program(text: &str, parse: &Parse, formatted: &str) -> bool {
    let again = syntax::parse(formatted);
    let mut tokens = parse.tokens.iter().zip(&again.tokens);
    let mut comments = parse.comments.iter().zip(&again.comments);
    let tokens_before =
        |parse: &Parse, at| parse.tokens.partition_point(|it| it.range.start() < at);
    again.errors.is_empty()
        && parse.tokens.len() == again.tokens.len()
        && parse.comments.len() == again.comments.len()
        && tokens.all(|(old, new)| text[old.range] == formatted[new.range])
        && comments.all(|(&old, &new)| {
            text[old].split_ascii_whitespace().eq(formatted[new].split_ascii_whitespace())
                && tokens_before(parse, old.start()) == tokens_before(&again, new.start())
        })
}
