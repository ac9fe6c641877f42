//! The comments that start a test in a file of tests, such as `// Test empty list (2 marks, hidden)`.

use syntax::{Parse, TextRange, TextSize};

use super::headings::stands_alone_at_top_level;
use super::statements_before;
use crate::comments::{after_word, without_marks};
use crate::spelling::nearest;

const WORDS_FOR_MARKS: [&str; 4] = ["marks", "mark", "points", "point"];
const HIDDEN: &str = "hidden";
/// With no more than this for a test, no total overflows.
const MOST_MARKS: f64 = 1e6;

#[derive(Clone, Debug)]
pub struct TestHeading {
    pub comment: TextRange,
    /// Such as `empty list`. If only a number follows the word, it is `Test 2`.
    pub name: TextRange,
    /// `None` if it has brackets that speak of marks or of hiding, but cannot be read.
    pub terms: Option<Terms>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terms {
    pub marks: f64,
    pub is_hidden: bool,
}

impl Terms {
    pub const USUAL: Terms = Terms { marks: 1.0, is_hidden: false };

    /// A number such as `2` or `0.5`.
    pub fn read_marks(text: &str) -> Option<f64> {
        let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        text.parse().ok().filter(|&marks| is_plain && marks <= MOST_MARKS)
    }
}

pub(crate) fn test_headings(text: &str, parse: &Parse, own_start: TextSize) -> Vec<TestHeading> {
    let comments = parse.comments.iter().copied().filter(|comment| comment.start() >= own_start);
    let headings = comments.filter_map(|comment| heading(text, comment));
    headings.filter(|heading| stands_alone_at_top_level(text, parse, heading.comment)).collect()
}

/// The comments that end as the heading of a hidden test does, and stand where one would, but do not
/// begin with `Test`. The statements below such a one belong to the test above it.
pub(crate) fn false_headings(text: &str, parse: &Parse) -> Vec<TextRange> {
    let hides = |comment: TextRange| {
        let brackets = split_at_brackets(first_words(&text[comment]));
        brackets.and_then(|(_, inside)| terms(inside)).is_some_and(|terms| terms.is_hidden)
    };
    let mut found = Vec::new();
    // From the end, so that a title with a heading between it and the next statement is passed over.
    let mut next_heading = TextSize::of(text);
    for &comment in parse.comments.iter().rev() {
        if !stands_alone_at_top_level(text, parse, comment) {
            continue;
        }
        if heading(text, comment).is_some() {
            next_heading = comment.start();
        } else if hides(comment)
            && statements_before(&parse.tree, comment.start())
                < statements_before(&parse.tree, next_heading)
        {
            found.push(comment);
        }
    }
    found
}

impl TestHeading {
    /// Whether it reads as a remark does, such as `// test a big one too`.
    pub(crate) fn may_be_remark(&self, text: &str) -> bool {
        let words = first_words(&text[self.comment]);
        words.starts_with("test") && split_at_brackets(words).is_none()
    }
}

fn first_words(comment: &str) -> &str {
    let is_decoration = |c: char| c.is_whitespace() || "-=*#/".contains(c);
    without_marks(comment).lines().next().unwrap_or_default().trim_matches(is_decoration)
}

/// What stands before the brackets that end some words, and what stands inside them.
fn split_at_brackets(words: &str) -> Option<(&str, &str)> {
    words.strip_suffix([')', ']'])?.rsplit_once(['(', '['])
}

fn heading(text: &str, comment: TextRange) -> Option<TestHeading> {
    let words = first_words(&text[comment]);
    after_word(words, "test")?;
    let (title, terms) = match split_at_brackets(words) {
        Some((title, inside)) if speaks_of_terms(inside) => (title.trim_end(), terms(inside)),
        _ => (words, Some(Terms::USUAL)),
    };
    // `(hidden)` in the middle of a heading would hide nothing, and its author must hear of that.
    let mut brackets = title.split(['(', '[']).skip(1).filter_map(|it| it.split([')', ']']).next());
    let terms = terms.filter(|_| !brackets.any(speaks_of_terms));
    let label = after_word(title, "test")?.trim_start_matches([':', '-', '–', '—', ' ', '\t']);
    let name = if label.contains(char::is_alphabetic) { label } else { title };
    let start = name.as_ptr().addr() - text.as_ptr().addr();
    let name = TextRange::at(TextSize::new(start as u32), TextSize::of(name));
    Some(TestHeading { comment, name, terms })
}

/// A slip counts too, so that `(hiden)` is reported and does not give a test away.
fn speaks_of_terms(inside: &str) -> bool {
    let is_like = |word: &str, one: &str| word == one || nearest(word, [one].into_iter()).is_some();
    let counts_marks = |term: &str| {
        let word = term.trim_start_matches(|c: char| !c.is_alphabetic());
        let number = &term[..term.len() - word.len()];
        number.contains(|c: char| c.is_ascii_digit())
            && WORDS_FOR_MARKS.iter().any(|one| is_like(word.trim_end(), one))
    };
    let inside = inside.to_lowercase();
    let mut words = inside.split(|c: char| !c.is_alphabetic());
    inside.split([',', ';']).any(counts_marks)
        || words.any(|word| word == "marks" || is_like(word, HIDDEN))
}

fn terms(inside: &str) -> Option<Terms> {
    let mut terms = Terms::USUAL;
    for term in inside.to_lowercase().split([',', ';']).map(str::trim) {
        if term == HIDDEN {
            terms.is_hidden = true;
            continue;
        }
        let number = WORDS_FOR_MARKS.iter().find_map(|word| term.strip_suffix(word))?.trim_end();
        terms.marks = Terms::read_marks(number)?;
    }
    Some(terms)
}
