//! The comments that start an answer, such as `// Question 2` and `// Week 3, Task 1`.

use syntax::{Parse, TextRange, TextSize, turns_direction};

use super::statements_before;

/// The words that begin a plain heading. A word stands before those that it starts with.
const PLAIN_WORDS: [&str; 9] =
    ["question", "quest", "qn", "q", "task", "part", "exercise", "problem", "mission"];
/// Those that a loose heading may have as well.
const LOOSE_WORDS: [&str; 8] =
    ["week", "lab", "studio", "tutorial", "assignment", "ex", "answer", "solution"];
/// In a loose heading, the word is within this many bytes of the start.
const LONGEST_LABEL: usize = 48;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Heading {
    pub(crate) comment: TextRange,
    pub(crate) title: TextRange,
    /// It has a label before its word, as `Week 3, Task 1` has, or it has a rarer word. Such a
    /// comment is less sure to be meant as a heading.
    pub(crate) is_loose: bool,
}

/// The headings of the student's own text, whether or not the file is read in parts.
pub(crate) fn headings(text: &str, parse: &Parse, prepend: Option<TextRange>) -> Vec<Heading> {
    let own_start = prepend.map_or(TextSize::new(0), TextRange::end);
    let mut headings = Vec::new();
    for &comment in &parse.comments {
        let Some(heading) = heading(text, comment) else { continue };
        if comment.start() >= own_start && stands_alone_at_top_level(text, parse, comment) {
            headings.push(heading);
        }
    }
    headings
}

pub(super) fn stands_alone_at_top_level(text: &str, parse: &Parse, comment: TextRange) -> bool {
    let tree = &parse.tree;
    let line = parse.lines.line_range(parse.lines.line(comment.start()));
    let above = &tree.statements(tree.root())[..statements_before(tree, comment.start())];
    text[TextRange::new(line.start(), comment.start())].trim_end().is_empty()
        && above.last().is_none_or(|&it| tree.range(it).end() <= comment.start())
}

fn heading(text: &str, comment: TextRange) -> Option<Heading> {
    let words = text[comment].trim_start_matches(|c: char| !c.is_alphanumeric());
    let plain = numbered_word(words, &PLAIN_WORDS);
    let length = plain.or_else(|| loose_title(words))?;
    let title = TextRange::at(comment.end() - TextSize::of(words), TextSize::of(&words[..length]));
    Some(Heading { comment, title, is_loose: plain.is_none() })
}

/// The length of a loose heading's title. It ends with the last number that has its word.
fn loose_title(words: &str) -> Option<usize> {
    let mut length = None;
    let mut is_in_word = false;
    for (at, c) in words.char_indices() {
        if at > LONGEST_LABEL || c.is_control() && c != '\t' || turns_direction(c) {
            break;
        }
        let (label, rest) = words.split_at(at);
        if !is_in_word
            && let Some(found) =
                numbered_word(rest, &PLAIN_WORDS).or_else(|| numbered_word(rest, &LOOSE_WORDS))
            && is_label(label)
        {
            length = Some(at + found);
        }
        is_in_word = c.is_alphanumeric();
    }
    length
}

/// Whether what stands before the word of a heading only says where it belongs, as `Week 3,` and
/// `Rune Trials:` do. The start of a sentence, as in `See Task 2`, does not.
fn is_label(label: &str) -> bool {
    let label = label.trim_end().to_lowercase();
    let last_word = label.rsplit(' ').next().unwrap_or_default();
    label.is_empty()
        || label.ends_with([',', ':', '-', '–', '—', '|', '/', '_', '(', ')', ']'])
        || last_word.contains(|c: char| c.is_ascii_digit())
        || ["answer to", "answer for", "solution to", "solution for"]
            .iter()
            .any(|it| label.ends_with(it))
}

/// If a text starts with one of the words and then a number, the length of those two.
fn numbered_word(text: &str, words: &[&str]) -> Option<usize> {
    let from_number = words.iter().find_map(|word| {
        let (start, rest) = text.split_at_checked(word.len())?;
        if !start.eq_ignore_ascii_case(word) {
            return None;
        }
        let rest = rest.trim_start_matches([' ', '\t', '.', ':', '#', '-', '_']);
        rest.starts_with(|c: char| c.is_ascii_digit()).then_some(rest)
    })?;
    Some(text.len() - from_number.len() + number(from_number).len())
}

/// The number that a text starts with, as in `2`, `2a`, `1.3` or `4(b)`.
fn number(text: &str) -> &str {
    const LONGEST: usize = 16;
    let is_in_number = |byte: &u8| byte.is_ascii_alphanumeric() || b".()".contains(byte);
    let number = &text[..text.bytes().take(LONGEST).take_while(is_in_number).count()];
    let is_closed = number.contains('(') && number.ends_with(')');
    match number.split_once('(') {
        Some((before, _)) if !is_closed => before,
        Some(_) => number,
        None => number.trim_end_matches(['.', ')']),
    }
}
