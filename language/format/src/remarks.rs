//! Spaces the `//` comments that follow code. Each keeps its distance from the code, and those
//! that formed a column still do, including any that continue it on lines of their own.

use syntax::MAX_FILE_BYTES;

use crate::builder::ends_line;
use crate::layout::Page;

/// `None` if the result is larger than a file may be.
pub(crate) fn line_up(original: &str, page: &Page) -> Option<String> {
    let remarks: Vec<_> = (page.remarks.iter())
        .map(|&(old, new)| (Place::of(original, old), Place::of(&page.text, new)))
        .collect();
    let same_column = |(above, _): &(Place, Place), (below, _): &(Place, Place)| {
        let between = original[above.offset..below.line_start].trim_end_matches(ends_line);
        let line_end = &original[above.offset + between.len()..below.line_start];
        above.column == below.column
            && !between.contains(ends_line)
            && (line_end == "\r\n" || line_end.chars().count() == 1)
    };

    let mut result = String::with_capacity(page.text.len());
    let mut copied = 0;
    for run in remarks.chunk_by(same_column) {
        let Some(first) = run.iter().position(|(_, new)| new.follows_code()) else { continue };
        let run = &run[first..];
        let after_code = || run.iter().filter(|(_, new)| new.follows_code());
        let distance = after_code().map(|(old, _)| old.distance).min().unwrap_or(0).max(1);
        let column = after_code().map(|(_, new)| new.column).max().unwrap_or(0) + distance;
        for (_, new) in run {
            result.push_str(&page.text[copied..new.offset - new.distance]);
            result.extend(std::iter::repeat_n(' ', column - (new.column - new.distance)));
            copied = new.offset;
            if result.len() > MAX_FILE_BYTES {
                return None;
            }
        }
    }
    result.push_str(&page.text[copied..]);
    Some(result)
}

/// Where a comment starts.
struct Place {
    offset: usize,
    line_start: usize,
    column: usize,
    /// The white space before it.
    distance: usize,
}

impl Place {
    fn of(text: &str, offset: usize) -> Place {
        let before = text[..offset].rsplit(ends_line).next().unwrap_or_default();
        Place {
            offset,
            line_start: offset - before.len(),
            column: before.chars().count(),
            distance: before.chars().rev().take_while(|c| c.is_whitespace()).count(),
        }
    }

    fn follows_code(&self) -> bool {
        self.distance < self.column
    }
}
