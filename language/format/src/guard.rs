//! The last defence against a fault in the formatter.

use std::iter::zip;

use syntax::{Parse, TextRange, Token};

/// Whether `formatted` has no errors, and the same tokens and comments in the same order.
///
/// Its tree is then the same too: the only line breaks that matter in Source, after `return` and
/// before `=>`, are errors.
pub(crate) fn same_program(text: &str, parse: &Parse, formatted: &str) -> bool {
    let again = syntax::parse(formatted);
    let same_token = |(old, new): (&Token, &Token)| text[old.range] == formatted[new.range];
    let same_comment = |(&old, &new): (&TextRange, &TextRange)| {
        text[old].split_ascii_whitespace().eq(formatted[new].split_ascii_whitespace())
            && tokens_before(parse, old) == tokens_before(&again, new)
    };
    again.errors.is_empty()
        && parse.tokens.len() == again.tokens.len()
        && parse.comments.len() == again.comments.len()
        && zip(&parse.tokens, &again.tokens).all(same_token)
        && zip(&parse.comments, &again.comments).all(same_comment)
}

fn tokens_before(parse: &Parse, comment: TextRange) -> usize {
    parse.tokens.partition_point(|token| token.range.start() < comment.start())
}
