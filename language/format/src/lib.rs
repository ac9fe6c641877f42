//! Lays a program out as Source's style guide asks, changing nothing but white space.
//!
//! `builder` turns the tree and its comments into a flat `document`, `measure` finds how much room
//! each group of it needs, and `layout` chooses the line breaks. Then `remarks` lines up the
//! comments at the ends of lines, and `guard` checks that the program is still the same. Code that no file
//! has is written straight into a `generated` document, and measured and laid out in the same way.
//!
//! The book often breaks a line that would fit, to show structure. So a break that the author made
//! where the guide allows one is kept, and a group gains breaks only if it does not fit as written.
//! That also makes formatting idempotent, provided that no rule asks for *more* breaks on seeing
//! the ones that a first run added.

mod builder;
mod document;
mod generated;
mod guard;
mod layout;
mod measure;
mod remarks;
#[cfg(test)]
mod tests;

use syntax::{MAX_FILE_BYTES, Parse, TextRange, TextSize};

use document::PAGE_WIDTH;
pub use document::Rule;
pub use generated::{Anchor, Document, Gap, Layout};

/// The formatted text, or `None` if the file must be left alone: it has syntax errors, or the
/// result would be too large to read back or would not be the same program.
pub fn format(text: &str, parse: &Parse) -> Option<String> {
    if !parse.errors.is_empty() {
        return None;
    }
    let formatted = match syntax::prepend(text, parse) {
        Some(prepend) => format_below(text, prepend.end())?,
        None => format_all(text, parse)?,
    };
    let is_safe = formatted == text || guard::same_program(text, parse, &formatted);
    if is_safe { Some(formatted) } else { None }
}

fn format_all(text: &str, parse: &Parse) -> Option<String> {
    let items = builder::build(text, parse);
    let page = layout::lay_out(text, &items, line_end(text, parse), PAGE_WIDTH, MAX_FILE_BYTES)?;
    remarks::line_up(text, &page)
}

/// Keeps the text up to the end of a line comment as it is, and formats the rest.
///
/// An empty comment stands in for all that is kept, so that the blank lines after it are treated
/// as they are after any comment.
fn format_below(text: &str, end_of_comment: TextSize) -> Option<String> {
    const STAND_IN: &str = "//";
    let (kept, rest) = text.split_at(end_of_comment.into());
    let rest = format!("{STAND_IN}{rest}");
    let parse = syntax::parse(&rest);
    if !parse.errors.is_empty() {
        return None;
    }
    let formatted = format_all(&rest, &parse)?;
    Some(format!("{kept}{}", formatted.strip_prefix(STAND_IN)?))
}

/// How the first line ends, not counting lines inside strings, which stay as they are.
fn line_end(text: &str, parse: &Parse) -> &'static str {
    let mut start = TextSize::new(0);
    for token in &parse.tokens {
        let gap = &text[TextRange::new(start, token.range.start())];
        if let Some(at) = gap.find(['\n', '\r']) {
            return match gap.as_bytes()[at..] {
                [b'\r', b'\n', ..] => "\r\n",
                [b'\r', ..] => "\r",
                _ => "\n",
            };
        }
        start = token.range.end();
    }
    "\n"
}
