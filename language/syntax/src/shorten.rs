//! The one way in which a text is cut short.

/// The first `most` characters, with `...` after them if there are more. No more are looked at, so
/// the text may be huge, or made as it is read.
pub fn shortened(text: impl IntoIterator<Item = char>, most: usize) -> String {
    let mut characters = text.into_iter();
    let start: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() { start + "..." } else { start }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_text_that_loses_a_character_gets_the_dots() {
        assert_eq!(shortened("été".chars(), 3), "été");
        assert_eq!(shortened("été".chars(), 2), "ét...");
        assert_eq!(shortened(std::iter::repeat('a'), 2), "aa...");
    }
}
