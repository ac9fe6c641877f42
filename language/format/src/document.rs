//! What is to be printed, and where lines may break.
//!
//! A document is a flat list with marks for where its parts begin and end, so that nothing that
//! reads or drops one recurses.

use syntax::TextRange;

/// A number of characters. Sums saturate: all that is far too wide is alike.
pub(crate) type Width = u16;

pub(crate) const PAGE_WIDTH: Width = 80;

#[derive(Clone, Copy)]
pub(crate) enum Item {
    /// A piece of the original, and the room that it is taken to need.
    Text(TextRange, Width),
    /// A string that spans lines, and the width of its last line.
    Lines(TextRange, Width),
    /// A `//` comment. It needs no room, since no break in the code would shorten it.
    Remark(TextRange),
    Space,
    Break(Break),
    /// A new line without indentation, inside a comment.
    Margin,
    /// Moves the start of this line two columns to the left.
    Outdent,
    /// Until its `EndAlign`, breaks indent from the present column.
    Align,
    EndAlign,
    /// Until its `EndGroup`, breaks depend on whether all of that fits on the page.
    Group,
    EndGroup,
}

#[derive(Clone, Copy)]
pub(crate) struct Break {
    pub(crate) rule: Rule,
    /// Already decided, by the author or by the style guide.
    pub(crate) taken: bool,
    /// A space stands here if the break is not taken.
    pub(crate) spaced: bool,
    /// From the column of the enclosing [`Item::Align`].
    pub(crate) indent: u8,
    pub(crate) blank_lines: u8,
}

/// When the layout takes a break that is not taken yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rule {
    Never,
    /// When its group does not fit.
    Overflow,
    /// When its group would not fit even with the `Overflow` breaks inside it taken.
    LastResort,
}

pub(crate) fn width(text: &str) -> Width {
    text.chars().take(Width::MAX.into()).count() as Width
}

pub(crate) fn last_line(text: &str) -> &str {
    text.rsplit(['\n', '\r']).next().unwrap_or_default()
}
