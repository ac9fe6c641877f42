//! Formatting as edits of white space alone, so that the cursor, marks and breakpoints stay put.

use analysis::Module;
use syntax::{Edit, TextRange, TextSize};

/// Editors are slow to apply more. One last edit then replaces the rest of the text.
const MOST_EDITS: usize = 2_000;

/// In order of position, and none before `own_start`.
pub fn formatting(module: &Module, own_start: TextSize) -> Vec<Edit> {
    let Some(formatted) = format::format(&module.text, &module.parse) else { return Vec::new() };
    let mut old = module.text.as_str();
    let mut new = formatted.as_str();
    let mut edits = Vec::new();
    while !old.is_empty() || !new.is_empty() {
        let start = TextSize::of(&module.text) - TextSize::of(old);
        let old_gap = take_gap(&mut old);
        let new_gap = take_gap(&mut new);
        // A gap after the course's last line may start in that line, and differ only later.
        let lines = old_gap.split_inclusive('\n').zip(new_gap.split_inclusive('\n'));
        let alike: usize = lines.take_while(|(a, b)| a == b).map(|(line, _)| line.len()).sum();
        let range =
            TextRange::new(start + TextSize::of(&old_gap[..alike]), start + TextSize::of(old_gap));
        if old_gap != new_gap && range.start() >= own_start {
            edits.push(Edit::replace(range, &new_gap[alike..]));
        }
        let next = old.chars().next();
        if edits.len() == MOST_EDITS || next != new.chars().next() {
            let rest = TextRange::at(range.end(), TextSize::of(old));
            edits.extend((rest.start() >= own_start).then(|| Edit::replace(rest, new)));
            break;
        }
        let length = next.map_or(0, char::len_utf8);
        old = &old[length..];
        new = &new[length..];
    }
    edits
}

fn take_gap<'a>(text: &mut &'a str) -> &'a str {
    let gap;
    (gap, *text) = text.split_at(text.len() - text.trim_start().len());
    gap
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
