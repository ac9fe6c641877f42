//! A program's text, made fit to draw.

use std::ops::Deref;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// One short line of visible characters. All text in a diagram has this type, so none can command
/// a terminal, turn the direction of writing, or be illegal in XML.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Label(String);

impl Label {
    /// Ends in `…` if the text takes more than `most` columns.
    pub(crate) fn fit(text: &str, most: usize) -> Label {
        let mut line = String::new();
        // Accents take no columns, so the count of characters needs a bound of its own.
        let mut chars = text.chars();
        for c in chars.by_ref().take(2 * most) {
            match c {
                '\t' => line += "    ",
                _ if is_invisible(c) => line += &format!("\\u{:04x}", c as u32),
                _ => line.push(c),
            }
        }
        if chars.next().is_some() || line.width() > most {
            while line.width() >= most && !line.is_empty() {
                line.pop();
            }
            line.push('…');
        }
        Label(line)
    }

    pub(crate) fn width(&self) -> i32 {
        self.0.width() as i32
    }
}

/// For the diagram's own words.
impl From<&str> for Label {
    fn from(text: &str) -> Label {
        Label::fit(text, 100)
    }
}

impl Deref for Label {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

fn is_invisible(c: char) -> bool {
    c.width().is_none()
        || c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{fff9}'..='\u{fffb}')
        || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// Such as "1 frame" and "12,000 frames".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A number with a comma between each three digits.
pub(crate) fn grouped(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
