//! Quoting and shortening.

use std::fmt::Write;

/// How many characters a preview has before it is cut short.
pub(super) const LONGEST: usize = 60;

/// A string in JSON's notation.
pub(super) fn quote(units: impl Iterator<Item = u16>) -> String {
    let mut text = String::from('"');
    for c in char::decode_utf16(units) {
        match c {
            Ok('"') => text += "\\\"",
            Ok('\\') => text += "\\\\",
            Ok('\n') => text += "\\n",
            Ok('\r') => text += "\\r",
            Ok('\t') => text += "\\t",
            Ok('\u{8}') => text += "\\b",
            Ok('\u{c}') => text += "\\f",
            Ok(c) if c < ' ' => _ = write!(text, "\\u{:04x}", c as u32),
            Ok(c) => text.push(c),
            Err(half) => _ = write!(text, "\\u{:04x}", half.unpaired_surrogate()),
        }
    }
    text + "\""
}

pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
