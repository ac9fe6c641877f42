//! Formatting as edits of white space alone, so that the cursor, marks and breakpoints stay put.

use analysis::Module;
use syntax::{Edit, TextRange, TextSize};

/// Editors are slow to apply more. One last edit then replaces the rest of the text.
const MOST_EDITS: usize = 2_000;

/// In order of position, and none before `own_start`.
///
/// The old text and the formatted one differ only in their gaps, which are the runs of white space
/// between the other characters. So this walks along both at once, and replaces each gap that differs.
pub fn formatting(module: &Module, own_start: TextSize) -> Vec<Edit> {
    let Some(formatted) = format::format(&module.text, &module.parse) else { return Vec::new() };
    let mut old = module.text.as_str();
    let mut new = formatted.as_str();
    let mut edits = Vec::new();
    while !old.is_empty() || !new.is_empty() {
        let gap_start = TextSize::of(&module.text) - TextSize::of(old);
        let old_gap = take_gap(&mut old);
        let new_gap = take_gap(&mut new);
        // A gap after the course's last line may start in that line, and differ only later.
        let alike = length_of_equal_lines(old_gap, new_gap);
        let range = TextRange::new(
            gap_start + TextSize::of(&old_gap[..alike]),
            gap_start + TextSize::of(old_gap),
        );
        if old_gap != new_gap && range.start() >= own_start {
            edits.push(Edit::replace(range, &new_gap[alike..]));
        }
        let next = old.chars().next();
        // The texts can part at a byte-order mark, which is white space to Source but not to Rust.
        if edits.len() == MOST_EDITS || next != new.chars().next() {
            if range.end() >= own_start {
                edits.push(Edit::replace(TextRange::at(range.end(), TextSize::of(old)), new));
            }
            break;
        }
        let length = next.map_or(0, char::len_utf8);
        old = &old[length..];
        new = &new[length..];
    }
    edits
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

    #[test]
    fn a_long_file_is_formatted_to_its_end() {
        let fixture = Fixture::new(&format!("$0{}", "1+2;\n".repeat(MOST_EDITS)));
        let edits = formatting(fixture.module(), fixture.offset);
        assert_eq!(edits.len(), MOST_EDITS + 1);
        assert_eq!(apply(&fixture.module().text, &edits), "1 + 2;\n".repeat(MOST_EDITS));
    }
}
