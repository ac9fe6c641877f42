//! Which stretch of a file answers which question of an assessment.

use std::collections::{BTreeMap, BTreeSet};

use syntax::{TextRange, TextSize};

use super::Heading;

#[derive(Clone, Copy, Debug)]
pub struct NumberedPart {
    pub number: u32,
    /// From its heading to the next part's.
    pub range: TextRange,
}

/// A file may have a title such as `Mission 3`, or `Part 1` and `Part 2` within a question. So only
/// the headings with one word count: `Question`, or else the word that has the most numbers.
/// `Question 2a` and `Question 2b` make one part.
pub(crate) fn numbered_parts(text: &str, headings: &[Heading]) -> Vec<NumberedPart> {
    let mut by_word: BTreeMap<String, Vec<NumberedPart>> = BTreeMap::new();
    for heading in headings {
        let Some((word, number)) = word_and_number(&text[heading.title]) else { continue };
        let parts = by_word.entry(word).or_default();
        match parts.last_mut() {
            Some(last) if last.number == number => continue,
            Some(last) => last.range = TextRange::new(last.range.start(), heading.comment.start()),
            None => {}
        }
        let range = TextRange::new(heading.comment.start(), TextSize::of(text));
        parts.push(NumberedPart { number, range });
    }
    let numbers =
        |parts: &Vec<NumberedPart>| parts.iter().map(|it| it.number).collect::<BTreeSet<_>>().len();
    let questions = by_word.remove("question");
    questions.or_else(|| by_word.into_values().max_by_key(numbers)).unwrap_or_default()
}

/// Those with which a title ends. For `Week 3, Task 1b` they are `task` and 1.
fn word_and_number(title: &str) -> Option<(String, u32)> {
    let last = title.rsplit([' ', '\t', '#', ':', '-', '_']).next()?;
    let start = title.len() - last.len() + last.find(|c: char| c.is_ascii_digit())?;
    let digits = title[start..].split(|c: char| !c.is_ascii_digit()).next()?;
    let mut words = title[..start].rsplit(|c: char| !c.is_alphabetic());
    let word = words.find(|word| !word.is_empty())?.to_lowercase();
    let word = if matches!(&*word, "q" | "qn") { "question".to_owned() } else { word };
    Some((word, digits.parse().ok()?))
}
