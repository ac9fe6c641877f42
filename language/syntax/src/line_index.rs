//! Between byte offsets and the lines and columns that people and editors count.
//!
//! An ASCII character is one unit long, whatever the unit. So the index only records where each
//! *wide* character ends, that is, each one outside ASCII. To convert an offset, it finds the last
//! wide character before it by binary search, and counts on from there one for one.

use text_size::{TextRange, TextSize};

use crate::limits::size;

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Byte,
    Utf16,
    Character,
}

/// The length of some text in each [`ColumnUnit`].
#[derive(Clone, Copy, Debug, Default)]
struct Lengths {
    bytes: u32,
    utf16: u32,
    characters: u32,
}

impl Lengths {
    fn in_unit(self, unit: ColumnUnit) -> u32 {
        match unit {
            ColumnUnit::Byte => self.bytes,
            ColumnUnit::Utf16 => self.utf16,
            ColumnUnit::Character => self.characters,
        }
    }
}

/// A line ends at LF, CRLF or CR. Lookups are logarithmic, however long the line.
#[derive(Debug)]
pub struct LineIndex {
    /// Each line without its ending. There is always at least one.
    lines: Vec<TextRange>,
    /// For each wide character, the length of the text up to its end.
    wide_ends: Vec<Lengths>,
}

impl LineIndex {
    pub fn new(text: &str) -> LineIndex {
        let bytes = text.as_bytes();
        let mut lines = Vec::new();
        let mut start = 0;
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            // The LF of a CRLF lies before the start of the next line, and is passed over.
            if at >= start {
                lines.push(TextRange::new(size(start), size(at)));
                start = at + if bytes[at..].starts_with(b"\r\n") { 2 } else { 1 };
            }
        }
        lines.push(TextRange::new(size(start), size(bytes.len())));

        let mut wide_ends = Vec::new();
        if !text.is_ascii() {
            let mut end = Lengths::default();
            for c in text.chars() {
                end.bytes += c.len_utf8() as u32;
                end.utf16 += c.len_utf16() as u32;
                end.characters += 1;
                if !c.is_ascii() {
                    wide_ends.push(end);
                }
            }
        }
        LineIndex { lines, wide_ends }
    }

    pub fn line_count(&self) -> u32 {
        self.lines.len() as u32
    }

    pub fn line(&self, offset: TextSize) -> u32 {
        self.lines.partition_point(|line| line.start() <= offset) as u32 - 1
    }

    /// A line without its ending. Past the last line, the empty range at the end of the text.
    pub fn line_range(&self, line: u32) -> TextRange {
        let end = TextRange::empty(self.lines[self.lines.len() - 1].end());
        self.lines.get(line as usize).copied().unwrap_or(end)
    }

    /// What ends the first line of `text`, for edits that add lines.
    pub fn line_break<'a>(&self, text: &'a str) -> &'a str {
        match self.lines[..] {
            [first, second, ..] => &text[TextRange::new(first.end(), second.start())],
            _ => "\n",
        }
    }

    /// The text that starts a new line, indented as `line` is.
    pub fn indented_break(&self, text: &str, line: u32) -> String {
        const DEEPEST: usize = 200;
        let indent = text[self.line_range(line)].chars().take_while(|c| matches!(c, ' ' | '\t'));
        self.line_break(text).chars().chain(indent.take(DEEPEST)).collect()
    }

    pub fn position(&self, offset: TextSize, unit: ColumnUnit) -> Position {
        let line = self.line(offset);
        let start = self.line_range(line).start();
        Position { line, column: self.units_before(offset, unit) - self.units_before(start, unit) }
    }

    /// A position past the end of a line or of the text is clamped, and one inside a character
    /// moves to that character's end.
    pub fn offset(&self, position: Position, unit: ColumnUnit) -> TextSize {
        let line = self.line_range(position.line);
        let units = self.units_before(line.start(), unit).saturating_add(position.column);
        let wide_count = self.wide_count(units, unit);
        let last_wide = self.end_of_wide(wide_count);
        let mut offset = last_wide.bytes.saturating_add(units - last_wide.in_unit(unit));
        if let Some(next_wide) = self.wide_ends.get(wide_count) {
            let ascii_between = next_wide.characters - last_wide.characters - 1;
            let is_inside_next_wide = offset > last_wide.bytes + ascii_between;
            if is_inside_next_wide {
                offset = next_wide.bytes;
            }
        }
        line.end().min(offset.into())
    }

    fn units_before(&self, offset: TextSize, unit: ColumnUnit) -> u32 {
        let last_wide = self.end_of_wide(self.wide_count(offset.into(), ColumnUnit::Byte));
        last_wide.in_unit(unit) + (u32::from(offset) - last_wide.bytes)
    }

    /// How many wide characters end within the first `units` of the text.
    fn wide_count(&self, units: u32, unit: ColumnUnit) -> usize {
        self.wide_ends.partition_point(|end| end.in_unit(unit) <= units)
    }

    /// Where the first `count` wide characters end. For none, that is the start of the text.
    fn end_of_wide(&self, count: usize) -> Lengths {
        if count == 0 { Lengths::default() } else { self.wide_ends[count - 1] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_ending_ends_a_line_and_nothing_else_does() {
        let index = LineIndex::new("a\r\nb\rc\nd\u{c}\u{85}\u{2028}e");
        assert_eq!(index.line_count(), 4);
        assert_eq!(index.line_range(1), TextRange::new(3.into(), 4.into()));
    }

    #[test]
    fn columns_count_the_unit_asked_for() {
        let index = LineIndex::new("é\né😀x");
        for (unit, column) in
            [(ColumnUnit::Byte, 6), (ColumnUnit::Utf16, 3), (ColumnUnit::Character, 2)]
        {
            assert_eq!(index.position(9.into(), unit), Position { line: 1, column });
            assert_eq!(index.offset(Position { line: 1, column }, unit), 9.into());
        }
    }

    #[test]
    fn a_position_that_is_not_in_the_text_moves_to_one_that_is() {
        let index = LineIndex::new("a😀\r\nb");
        let offset =
            |line, column| u32::from(index.offset(Position { line, column }, ColumnUnit::Utf16));
        assert_eq!([offset(0, 2), offset(0, u32::MAX), offset(7, 0)], [5, 5, 8]);
    }
}
