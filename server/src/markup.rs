//! Descriptions as Markdown or as plain text. In either, what the user wrote stays text.

use base64::prelude::{BASE64_STANDARD, Engine};
use ide::Paragraph;
use live::Description;
use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Markup {
    #[default]
    Plain,
    Markdown,
}

impl Markup {
    pub(crate) fn content(self, paragraphs: &[Paragraph]) -> MarkupContent {
        let render = |paragraph: &Paragraph| match (self, paragraph) {
            (Markup::Markdown, Paragraph::Code(code)) => fenced(code),
            (Markup::Markdown, Paragraph::Text(text)) => escaped(text),
            (_, Paragraph::Code(text) | Paragraph::Text(text) | Paragraph::Markdown(text)) => {
                text.clone()
            }
        };
        let kind = match self {
            Markup::Plain => MarkupKind::PlainText,
            Markup::Markdown => MarkupKind::Markdown,
        };
        MarkupContent {
            kind,
            value: paragraphs.iter().map(render).collect::<Vec<_>>().join("\n\n"),
        }
    }

    /// It has a picture only if it was made for a client that shows them.
    pub(crate) fn description(self, description: &Description) -> MarkupContent {
        let mut content = self.content(&description.paragraphs);
        if let Some(png) = &description.picture {
            let png = BASE64_STANDARD.encode(png);
            content.value += &format!("\n\n![A small picture](data:image/png;base64,{png})");
        }
        content
    }

    pub(crate) fn documentation(self, paragraphs: &[Paragraph]) -> Option<Documentation> {
        (!paragraphs.is_empty()).then(|| match self {
            Markup::Plain => Documentation::String(self.content(paragraphs).value),
            Markup::Markdown => Documentation::MarkupContent(self.content(paragraphs)),
        })
    }
}

fn fenced(code: &str) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}source\n{code}\n{fence}")
}

/// Escapes no more than it must, since some editors show the backslashes.
fn escaped(text: &str) -> String {
    let lines = text.lines().map(|line| {
        let line = line.trim_start();
        let digits = line.bytes().take_while(u8::is_ascii_digit).count();
        let mut escaped = String::new();
        for (at, c) in line.char_indices() {
            let in_word = || {
                line[..at].ends_with(char::is_alphanumeric)
                    && line[at + 1..].starts_with(char::is_alphanumeric)
            };
            let is_special = match c {
                '\\' | '`' | '*' | '[' | ']' | '<' | '&' | '~' | '|' | '$' => true,
                '_' => !in_word(),
                '#' | '>' | '-' | '+' | '=' => at == 0,
                '.' | ')' => digits > 0 && at == digits,
                _ => false,
            };
            if is_special {
                escaped.push('\\');
            }
            escaped.push(c);
        }
        escaped
    });
    lines.collect::<Vec<_>>().join("  \n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_stays_text() {
        assert_eq!(
            escaped("# a_b _c_ 2 * 3\n    1. ![x](y) <b>"),
            "\\# a_b \\_c\\_ 2 \\* 3  \n1\\. !\\[x\\](y) \\<b>"
        );
    }

    #[test]
    fn code_cannot_end_its_fence() {
        assert_eq!(fenced("\"```\""), "````source\n\"```\"\n````");
    }
}
