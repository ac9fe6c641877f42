//! Choosing a file's language by its first-line comment, which the command line and the debugger
//! read too.

use analysis::{Choice, Module};
use syntax::{Edit, TextRange, TextSize};

use crate::cursor::line_ending;

/// The edits that write a choice into the comment, adding the comment if there is none.
pub fn set_language(module: &Module, choice: Choice) -> Vec<Edit> {
    let comment = module.parse.comments.first().copied().filter(|&comment| is(module, comment));
    let wanted = [
        ("chapter", choice.chapter.map(|chapter| chapter.to_string())),
        ("variant", choice.variant.map(|variant| variant.to_string())),
    ];
    let (mut edits, mut added) = (Vec::new(), String::new());
    for (key, value) in wanted {
        match (value, comment.and_then(|comment| value_of(module, comment, key))) {
            (Some(value), Some(old)) => edits.push(Edit::replace(old, value)),
            (Some(value), None) => added += &format!(" {key}={value}"),
            (None, _) => {}
        }
    }
    if !added.is_empty() {
        let other = comment
            .and_then(|it| value_of(module, it, "chapter").or(value_of(module, it, "variant")));
        edits.push(match other {
            Some(other) => Edit::insert(other.end(), added),
            None => Edit::insert(0.into(), format!("//{added}{}", line_ending(module))),
        });
    }
    edits.sort_by_key(|edit| edit.range.start());
    edits
}

/// Whether a comment is the one that names the file's language.
pub(crate) fn is(module: &Module, comment: TextRange) -> bool {
    module.parse.comments.first() == Some(&comment)
        && module.parse.lines.line(comment.start()) == 0
        && comment.start() < module.parse.tokens[0].range.start()
        && ["chapter", "variant"].iter().any(|key| value_of(module, comment, key).is_some())
}

fn value_of(module: &Module, comment: TextRange, key: &str) -> Option<TextRange> {
    let (before, after) = module.text[comment].split_once(key)?;
    let rest = after.trim_start().strip_prefix('=')?.trim_start();
    let value = rest.split(|c: char| !c.is_alphanumeric() && c != '-').next()?;
    (!before.ends_with(|c: char| c.is_alphanumeric() || c == '_'))
        .then(|| TextRange::at(comment.end() - TextSize::of(rest), TextSize::of(value)))
}

#[cfg(test)]
mod tests {
    use analysis::{Chapter, Language, Variant};

    use super::*;
    use crate::fixture::{Fixture, apply};

    #[track_caller]
    fn check(source: &str, variant: Option<Variant>, expected: &str) {
        let fixture = Fixture::new(&format!("{source}$0"));
        let choice = Choice { chapter: Some(Chapter::Three), variant };
        assert_eq!(apply(source, &set_language(fixture.module(), choice)), expected);
        let language = Fixture::new(&format!("{expected}$0")).module().language;
        assert_eq!(language, choice.or(Language::default()));
    }

    #[test]
    fn the_comment_is_added_or_changed_in_place() {
        check("// Notes.\r\n1;", None, "// chapter=3\r\n// Notes.\r\n1;");
        check("/* Week 2, chapter = 1 */", None, "/* Week 2, chapter = 3 */");
        check("// variant=default", None, "// variant=default chapter=3");
        let explicit = Some(Variant::ExplicitControl);
        check("// chapter=9\n", explicit, "// chapter=3 variant=explicit-control\n");
    }
}
