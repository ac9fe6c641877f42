//! Reading the words of a comment.

/// What a comment says, without the marks that make it one.
pub(crate) fn without_marks(comment: &str) -> &str {
    match comment.strip_prefix("/*") {
        Some(inside) => inside.strip_suffix("*/").unwrap_or(inside).trim_matches('*').trim(),
        None => comment.trim_start_matches('/').trim(),
    }
}

/// What follows a word in any case, if a text begins with that whole word.
pub(crate) fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    let is_whole = !rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (start.eq_ignore_ascii_case(word) && is_whole).then(|| rest.trim_start())
}
