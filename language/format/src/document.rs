//! What is to be printed, and where lines may break.
//!
//! A document is text with *breaks* in it: places where a new line may start. Two kinds of bracket
//! give it structure. A *group* is what must fit on the page together: if it does not, its own
//! breaks are taken, and the groups inside it then decide for themselves. An *alignment* remembers
//! the column at which it starts, and the breaks inside it indent from there. A list of arguments
//! is both, which gives:
//!
//! ```text
//! shortest_route(stations_of(northern_line),    the inner list fits, and stays on its line
//!                first_station,                 the outer one does not, and takes its breaks
//!                last_station)
//! ```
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
    /// The layout tells where this has come to stand.
    Anchor,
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
    /// How many empty lines come before the new one.
    pub(crate) blank_lines: u8,
}

/// When the layout takes a break that is not taken yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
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
    match text.rsplit_once(['\n', '\r']) {
        Some((_, last)) => last,
        None => text,
    }
}

/// Whether JavaScript takes this character for the end of a line.
pub(crate) fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}
