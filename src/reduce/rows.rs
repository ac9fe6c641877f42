//! Cutting a text into the rows of a terminal, and choosing those that fit on its screen.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::report::printable;

/// The ranges of bytes of the rows. A line that is too wide is cut at a space if it has one.
pub(super) fn wrap(text: &str, columns: usize) -> Vec<Range<usize>> {
    let mut rows = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let end = start + line.len();
        while let Some(full) = first_beyond(&text[start..end], columns) {
            let row = &text[start..start + full];
            match row.rfind(' ').filter(|&space| !row[..space].trim_start().is_empty()) {
                Some(space) => {
                    rows.push(start..start + space);
                    start += space + 1;
                }
                None => {
                    rows.push(start..start + full);
                    start += full;
                }
            }
        }
        rows.push(start..end);
        start = end + 1;
    }
    rows
}

/// The offset of the first character that does not fit.
fn first_beyond(line: &str, columns: usize) -> Option<usize> {
    let mut width = 0;
    for (offset, c) in line.char_indices() {
        width += if matches!(c, ' '..='~') { 1 } else { printable(&c.to_string()).width() };
        if width > columns {
            return Some(offset);
        }
    }
    None
}

/// Which rows to show, as one or two runs of indices, so that they take at most `screen` lines. Each
/// row takes as many as `heights` says, and each run that is left out takes one, for a note.
pub(super) fn around(focus: usize, heights: &[usize], screen: usize) -> Vec<Range<usize>> {
    let height = |rows: Range<usize>| heights[rows].iter().sum::<usize>();
    let mut runs = Vec::new();
    let mut start = 0;
    let mut room = screen;
    if height(0..heights.len()) > screen {
        room -= 1;
        // The first row says what the whole is, and a few rows lead up to the focus.
        let above = screen / 6;
        if height(0..focus + 1) > screen / 2 && focus > above + 2 {
            runs.push(0..1);
            room -= heights[0] + 1;
            start = focus - above;
        }
    }
    let mut end = start;
    while end < heights.len() && heights[end] <= room {
        room -= heights[end];
        end += 1;
    }
    runs.push(start..end);
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_ends_at_a_space_or_else_where_it_is_full() {
        let text = "one two three\n  abcdefghij\n語語語語語\n\u{1b}\u{1b}";
        let rows: Vec<&str> = wrap(text, 8).into_iter().map(|row| &text[row]).collect();
        assert_eq!(
            rows,
            ["one two", "three", "  abcdef", "ghij", "語語語語", "語", "\u{1b}", "\u{1b}"]
        );
    }

    #[test]
    fn the_rows_that_are_chosen_fit_and_have_the_focus() {
        for (height, screen) in [(1, 6), (1, 12), (2, 12), (1, 21), (2, 21)] {
            for count in 1..60 {
                for focus in 0..count {
                    let runs = around(focus, &vec![height; count], screen);
                    let last = runs.last().unwrap();
                    let notes = runs.len() - 1 + usize::from(last.end < count);
                    let rows: usize = runs.iter().map(ExactSizeIterator::len).sum();
                    assert!(last.contains(&focus) && rows * height + notes <= screen, "{runs:?}");
                    assert!(count * height > screen || rows == count, "{runs:?}");
                }
            }
        }
    }
}
