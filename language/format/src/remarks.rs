//! Spaces the `//` comments that follow code. Each keeps its distance from the code, and those
//! that formed a column still do, including any that continue it on lines of their own.

use syntax::MAX_FILE_BYTES;

use crate::document::ends_line;
use crate::layout::Page;

/// `None` if the result is larger than a file may be.
pub(crate) fn line_up(original: &str, page: &Page) -> Option<String> {
    let mut remarks = Vec::new();
    for moved in &page.remarks {
        let old = RemarkPosition::of(original, moved.in_original);
        remarks.push(Remark { old, new: RemarkPosition::of(&page.text, moved.on_page) });
    }

    let mut result = String::with_capacity(page.text.len());
    let mut copied = 0;
    for run in remarks.chunk_by(|above, below| above.old.is_just_above(&below.old, original)) {
        // Comments on lines of their own stay with the code, until one follows code on its line.
        let Some(first) = run.iter().position(|remark| remark.new.follows_code()) else { continue };
        let run = &run[first..];
        let column = shared_column(run);
        for Remark { new, .. } in run {
            result.push_str(&page.text[copied..new.offset - new.distance]);
            let end_of_code = new.column - new.distance;
            result.extend(std::iter::repeat_n(' ', column - end_of_code));
            copied = new.offset;
            if result.len() > MAX_FILE_BYTES {
                return None;
            }
        }
    }
    result.push_str(&page.text[copied..]);
    Some(result)
}

/// The column for a run of comments whose first follows code. It is as far from the longest line
/// of code as the nearest comment was from its code before.
fn shared_column(run: &[Remark]) -> usize {
    let mut least_distance = usize::MAX;
    let mut end_of_code = 0;
    for remark in run.iter().filter(|remark| remark.new.follows_code()) {
        least_distance = least_distance.min(remark.old.distance);
        end_of_code = end_of_code.max(remark.new.column);
    }
    end_of_code + least_distance.max(1)
}

/// Where a comment is in the original, and where it is on the page.
struct Remark {
    old: RemarkPosition,
    new: RemarkPosition,
}

/// Where a comment starts.
struct RemarkPosition {
    offset: usize,
    line_start: usize,
    column: usize,
    /// The white space before it.
    distance: usize,
}

impl RemarkPosition {
    fn of(text: &str, offset: usize) -> RemarkPosition {
        let before = text[..offset].rsplit(ends_line).next().expect("a split has a piece");
        RemarkPosition {
            offset,
            line_start: offset - before.len(),
            column: before.chars().count(),
            distance: before.chars().rev().take_while(|c| c.is_whitespace()).count(),
        }
    }

    /// Whether the other comment starts in the same column, on the very next line of `text`.
    fn is_just_above(&self, below: &RemarkPosition, text: &str) -> bool {
        let between = &text[self.offset..below.line_start];
        let comment = between.trim_end_matches(ends_line);
        let line_ends = &between[comment.len()..];
        let is_one_line_end = line_ends == "\r\n" || line_ends.chars().count() == 1;
        self.column == below.column && !comment.contains(ends_line) && is_one_line_end
    }

    fn follows_code(&self) -> bool {
        self.distance < self.column
    }
}
