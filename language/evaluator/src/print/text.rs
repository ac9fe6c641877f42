//! Quoting a string.

use std::fmt::Write;

/// How many characters a preview has before it is cut short.
pub(super) const LONGEST: usize = 60;

/// A string in JSON's notation.
pub fn quote(units: impl Iterator<Item = u16>) -> String {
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

/// Whether [`quote`] escapes a surrogate depends on its neighbour.
pub(super) fn may_be_escaped(unit: u16) -> bool {
    matches!(unit, 0..0x20 | 0x22 | 0x5c | 0xd800..0xe000)
}

/// The most bytes that [`quote`] writes for a unit.
pub(super) fn quoted_bytes(unit: u16) -> usize {
    match unit {
        0x0a | 0x22 | 0x5c | 0x80..0x800 => 2,
        0..0x20 | 0xd800..0xe000 => 6,
        0x20..0x80 => 1,
        _ => 3,
    }
}
