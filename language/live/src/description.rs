//! Values as short and as whole text, and as small pictures.

use evaluator::{Machine, Value};
use ide::Paragraph;
use media::Picture;
use syntax::{shortened, turns_direction};

/// A value with more elements and characters than this is only previewed. To print it could take
/// longer than the run, and nobody would read it in a hover.
const MOST_PARTS: usize = 10_000;
const MOST_LINES: usize = 100;
pub(crate) const MOST_CHARACTERS: usize = 5_000;
/// In pixels.
const PICTURE_SIDE: usize = 128;

/// What a hover or a tooltip says.
#[derive(Debug, Default)]
pub struct Description {
    pub paragraphs: Vec<Paragraph>,
    /// A PNG.
    pub picture: Option<Vec<u8>>,
}

impl Description {
    pub(crate) fn say(&mut self, sentence: impl Into<String>) {
        self.paragraphs.push(Paragraph::Markdown(sentence.into()));
    }

    /// Adds a text that comes from the program, cut to what fits in a hover.
    pub(crate) fn quote(&mut self, text: &str) {
        let mut lines: Vec<String> = text.lines().take(MOST_LINES).map(one_line).collect();
        if text.lines().nth(MOST_LINES).is_some() {
            lines.push("...".to_owned());
        }
        self.paragraphs.push(Paragraph::Code(shortened(lines.join("\n").chars(), MOST_CHARACTERS)));
    }

    pub(crate) fn append(&mut self, other: Description) {
        self.paragraphs.extend(other.paragraphs);
        self.picture = self.picture.take().or(other.picture);
    }
}

pub(crate) fn small_png(picture: &Picture) -> Vec<u8> {
    picture.thumbnail(PICTURE_SIDE).png()
}

/// A value in one short line. A function that has a name shows as that.
pub(crate) fn brief(machine: &Machine, value: Value) -> String {
    let values = machine.values();
    let declared_name = values.closure(value).and_then(|closure| {
        let is_own = !machine.bytecode().is_hidden(closure.unit);
        machine.bytecode().module(closure.unit).function_name(closure.lambda).filter(|_| is_own)
    });
    match declared_name.or_else(|| values.predeclared_name(value)) {
        Some(name) => name.to_owned(),
        None => one_line(&values.preview(value)),
    }
}

/// A value as `run` prints it, unless it is huge or refers to itself.
pub(crate) fn whole(machine: &Machine, value: Value) -> String {
    if is_small(machine, value)
        && let Ok(text) = machine.printed(value)
    {
        return text;
    }
    machine.values().preview(value)
}

fn is_small(machine: &Machine, value: Value) -> bool {
    let values = machine.values();
    let mut parts = 0;
    let mut unseen = vec![value];
    while let Some(value) = unseen.pop() {
        let array = values.array(value);
        parts += array.map_or(0, |array| array.length() as usize);
        parts += values.text_length(value).unwrap_or(0);
        if parts > MOST_PARTS {
            return false;
        }
        unseen.extend(array.into_iter().flat_map(|array| array.elements()));
    }
    true
}

/// The text with each character spelt out that could break a line, reorder it or command a terminal.
pub(crate) fn one_line(text: &str) -> String {
    let mut line = String::new();
    for c in text.chars() {
        if c.is_control() || turns_direction(c) || matches!(c, '\u{2028}' | '\u{2029}') {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}

/// Such as "1 call" and "12,000 calls".
pub(crate) fn count(number: u64, noun: &str) -> String {
    let mut digits = number.to_string();
    for comma in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(comma, ',');
    }
    format!("{digits} {noun}{}", if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_have_commas() {
        let counts = [1, 999, 1_000, 123_456, 10_000_000].map(|number| count(number, "step"));
        assert_eq!(
            counts,
            ["1 step", "999 steps", "1,000 steps", "123,456 steps", "10,000,000 steps"]
        );
    }
}
