//! Formatting as an edit of only the lines that change.

use analysis::Module;
use syntax::{Edit, TextRange, TextSize};

/// Formats the text from `own_start` on. `None` if it is tidy, or must be left alone.
pub fn formatting(module: &Module, own_start: TextSize) -> Option<Edit> {
    let old = &module.text[usize::from(own_start)..];
    let new = if own_start == TextSize::new(0) {
        format::format(old, &module.parse)?
    } else {
        // Cut inside a statement or a comment, the rest would be read as something else.
        let (tree, comments) = (module.tree(), module.parse.comments.iter().copied());
        let statements = tree.statements(tree.root()).iter().map(|&it| tree.range(it));
        let is_cut = |range: TextRange| range.start() < own_start && own_start < range.end();
        if !module.parse.errors.is_empty() || statements.chain(comments).any(is_cut) {
            return None;
        }
        format::format(old, &syntax::parse(old))?
    };
    let head = shared(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let (old, new) = (&old[head..], &new[head..]);
    let tail = shared(old.split_inclusive('\n').rev(), new.split_inclusive('\n').rev());
    let (old, new) = (&old[..old.len() - tail], &new[..new.len() - tail]);
    let range = TextRange::at(own_start + TextSize::new(head as u32), TextSize::of(old));
    (old != new).then(|| Edit::replace(range, new))
}

/// The length of the lines that two texts start with alike.
fn shared<'a>(old: impl Iterator<Item = &'a str>, new: impl Iterator<Item = &'a str>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    /// The student's own text starts at the cursor, and the brackets mark what is replaced.
    #[track_caller]
    fn check(source: &str, expected: Option<&str>) {
        let fixture = Fixture::new(source);
        let edit = formatting(fixture.module(), fixture.offset);
        fixture.assert_marked_here(edit.as_ref().map(|edit| edit.range));
        assert_eq!(edit.as_ref().map(|edit| &*edit.text), expected);
    }

    #[test]
    fn only_the_untidy_lines_are_replaced() {
        check("$01;\n«2+3;\n»4;\n", Some("2 + 3;\n"));
        check("$01;\r\n«2+3;»", Some("2 + 3;\r\n"));
        check("$01;\n", None);
        check("$01+;\n", None);
    }

    #[test]
    fn the_lines_of_the_course_are_left_alone() {
        check("1+2;\n$0«3+4;\n»", Some("3 + 4;\n"));
        check("/*\n$03+4; // */\n", None);
    }
}
