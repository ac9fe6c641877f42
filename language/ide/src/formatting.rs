//! Formatting as edits of white space alone, so that the cursor, marks and breakpoints stay put.

use analysis::Module;
use syntax::{Edit, TextRange, TextSize};

/// Editors are slow to apply more. One last edit then stands for all the rest.
const MOST_EDITS: usize = 2_000;

/// In order of position, and none before `own_start`.
pub fn formatting(module: &Module, own_start: TextSize) -> Vec<Edit> {
    edits_within(module, TextRange::new(own_start, TextSize::of(&module.text)))
}

/// Gives the lines that a selection touches the layout that they have in the formatted file.
pub fn range_formatting(module: &Module, selection: TextRange, own_start: TextSize) -> Vec<Edit> {
    let lines = &module.parse.lines;
    let first = lines.line(selection.start());
    let mut last = lines.line(selection.end());
    // A selection of whole lines ends at the start of the next one.
    if last > first && lines.line_range(last).start() == selection.end() {
        last -= 1;
    }
    let start = lines.line_range(first).start().max(own_start);
    let end = lines.line_range(last).end();
    if start > end {
        return Vec::new();
    }
    edits_within(module, TextRange::new(start, end))
}

/// The old text and the formatted one differ only in their gaps, which are the runs of white space
/// between the other characters. So this walks along both at once, and replaces each gap that differs.
fn edits_within(module: &Module, within: TextRange) -> Vec<Edit> {
    let Some(formatted) = format::format(&module.text, &module.parse) else { return Vec::new() };
    let mut old = module.text.as_str();
    let mut new = formatted.as_str();
    let mut edits = Vec::new();
    while !old.is_empty() || !new.is_empty() {
        let start = TextSize::of(&module.text) - TextSize::of(old);
        let gap = Gap { start, old: take_gap(&mut old), new: take_gap(&mut new) };
        if gap.old != gap.new {
            edits.extend(gap.edit_within(within));
        }
        let next = old.chars().next();
        // The texts can part at a byte-order mark, which is white space to Source but not to Rust.
        if next != new.chars().next() {
            let rest = TextRange::at(start + TextSize::of(gap.old), TextSize::of(old));
            if within.contains_range(rest) {
                edits.push(Edit::replace(rest, new));
            }
            break;
        }
        let length = next.map_or(0, char::len_utf8);
        old = &old[length..];
        new = &new[length..];
    }
    if edits.len() > MOST_EDITS {
        let rest = edits.split_off(MOST_EDITS);
        edits.push(as_one(&module.text, &rest));
    }
    edits
}

struct Gap<'a> {
    start: TextSize,
    old: &'a str,
    new: &'a str,
}

impl Gap<'_> {
    /// A gap may reach over the edge of the lines that may change. Its line breaks then stay, and
    /// only the indentation of the first line, or the space at the end of the last, is put right.
    fn edit_within(&self, within: TextRange) -> Option<Edit> {
        const BREAKS: [char; 2] = ['\n', '\r'];
        let whole = TextRange::at(self.start, TextSize::of(self.old));
        let after = |skipped: usize| {
            TextRange::new(self.start + TextSize::of(&self.old[..skipped]), whole.end())
        };
        let alike = length_of_equal_lines(self.old, self.new);
        if within.contains_range(after(alike)) {
            return Some(Edit::replace(after(alike), &self.new[alike..]));
        }
        let edit = if whole.start() < within.start() {
            let indentation = &self.new[self.new.rfind(BREAKS)? + 1..];
            Edit::replace(after(self.old.rfind(BREAKS)? + 1), indentation)
        } else {
            let trailing = &self.old[..self.old.find(BREAKS)?];
            let range = TextRange::at(self.start, TextSize::of(trailing));
            Edit::replace(range, &self.new[..self.new.find(BREAKS)?])
        };
        let changes =
            within.contains_range(edit.range) && self.old[edit.range - self.start] != edit.text;
        changes.then_some(edit)
    }
}

/// One edit that does what several do, which are in order of position.
fn as_one(text: &str, edits: &[Edit]) -> Edit {
    let mut all = Edit::insert(edits[0].range.start(), "");
    for edit in edits {
        all.text += &text[TextRange::new(all.range.end(), edit.range.start())];
        all.text += &edit.text;
        all.range = all.range.cover(edit.range);
    }
    all
}

/// Removes the white space from the start of a text, and returns it.
fn take_gap<'a>(text: &mut &'a str) -> &'a str {
    let (gap, rest) = text.split_at(text.len() - text.trim_start().len());
    *text = rest;
    gap
}

/// How many bytes the lines take that two texts both start with.
fn length_of_equal_lines(a: &str, b: &str) -> usize {
    let pairs = a.split_inclusive('\n').zip(b.split_inclusive('\n'));
    pairs.take_while(|(a, b)| a == b).map(|(line, _)| line.len()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::{Fixture, apply};

    /// The student's own text starts at the cursor, and the brackets mark what is replaced.
    #[track_caller]
    fn check(source: &str, expected: &str) {
        let fixture = Fixture::new(source);
        let edits = formatting(fixture.module(), fixture.offset);
        fixture.assert_marked_here(edits.iter().map(|edit| edit.range));
        assert_eq!(apply(&fixture.module().text, &edits), expected);
    }

    #[test]
    fn only_the_untidy_gaps_are_replaced() {
        check("$01;\n2«»+«  »'é';\n« »4;\n", "1;\n2 + 'é';\n4;\n");
        check("$01;\r\n2;«»", "1;\r\n2;\r\n");
        check("$01;\n", "1;\n");
        check("$01+;\n", "1+;\n");
    }

    #[test]
    fn the_lines_of_the_course_are_left_alone() {
        check("1+2;\n$0«  »3«»+«»4;\n", "1+2;\n3 + 4;\n");
        check("/*\n$03+4; // */\n", "/*\n3+4; // */\n");
    }

    /// The selection is between the cursor and the `|`.
    #[track_caller]
    fn check_selection(source: &str, expected: &str) {
        let fixture = Fixture::new(&source.replace('|', ""));
        let end = TextSize::new(source.replace("$0", "").find('|').unwrap() as u32);
        let edits =
            range_formatting(fixture.module(), TextRange::new(fixture.offset, end), 0.into());
        assert_eq!(apply(&fixture.module().text, &edits), expected);
    }

    #[test]
    fn a_selection_changes_only_its_own_lines() {
        check_selection("{ \n1+1; \n2$0+|2; \n3+3;\n}", "{ \n1+1; \n    2 + 2;\n3+3;\n}");
        check_selection("{\r\n$01+1;2;\r\n|3+3;}", "{\r\n    1 + 1;\r\n    2;\r\n3+3;}");
        check_selection("1+ // One.\n$0|2*3;", "1+ // One.\n2 * 3;\n");
        check_selection("1+2;\n\n\n\n$0|\n3+4;", "1+2;\n\n\n\n\n3+4;");
    }

    #[test]
    fn a_long_file_is_formatted_to_its_end() {
        let fixture = Fixture::new(&format!("$0{}", "1+2;\n".repeat(MOST_EDITS)));
        let edits = formatting(fixture.module(), fixture.offset);
        assert_eq!(edits.len(), MOST_EDITS + 1);
        assert_eq!(apply(&fixture.module().text, &edits), "1 + 2;\n".repeat(MOST_EDITS));
    }
}
