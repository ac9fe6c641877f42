//! A document for code that no file has, such as a step of substitution.

use syntax::{TextRange, TextSize};

use crate::document::{Break, Item, Rule, Width, last_line, width};
use crate::layout;

/// Text with places where a line may break. Each `begin` needs its `end`.
#[derive(Default)]
pub struct Document {
    /// All that has been written, which the items refer to.
    text: String,
    items: Vec<Item>,
    anchors: usize,
    breaks_taken: usize,
}

/// A break that can still be [taken](Document::take), once what follows it has been seen.
#[derive(Clone, Copy)]
pub struct Gap(usize);

/// A place in a document, which can be [found again](Layout::offset) in its layout.
#[derive(Clone, Copy)]
pub struct Anchor(usize);

pub struct Layout {
    pub text: String,
    offsets: Vec<usize>,
}

impl Layout {
    /// In bytes.
    pub fn offset(&self, anchor: Anchor) -> usize {
        self.offsets[anchor.0]
    }
}

impl Document {
    /// No line breaks within the piece, unless it is a string that has line ends of its own.
    pub fn write(&mut self, piece: &str) {
        let range = TextRange::at(TextSize::of(&self.text), TextSize::of(piece));
        self.text += piece;
        // Nearly every piece is a short word or a sign, whose bytes need no decoding.
        let width = if piece.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            Width::try_from(piece.len()).unwrap_or(Width::MAX)
        } else if last_line(piece).len() < piece.len() {
            return self.items.push(Item::Lines(range, width(last_line(piece))));
        } else {
            width(piece)
        };
        if let Some(Item::Text(earlier, earlier_width)) = self.items.last_mut() {
            // Laying out takes time in proportion to the items, so neighbours become one.
            *earlier = earlier.cover(range);
            *earlier_width = earlier_width.saturating_add(width);
        } else {
            self.items.push(Item::Text(range, width));
        }
    }

    /// A space, or a new line that is indented from the enclosing alignment.
    pub fn space_or_break(&mut self, rule: Rule, indent: u8) -> Gap {
        self.add_break(rule, true, indent)
    }

    /// Nothing, or a new line that is indented from the enclosing alignment.
    pub fn touch_or_break(&mut self, rule: Rule, indent: u8) -> Gap {
        self.add_break(rule, false, indent)
    }

    fn add_break(&mut self, rule: Rule, spaced: bool, indent: u8) -> Gap {
        self.items.push(Item::Break(Break { rule, taken: false, spaced, indent, blank_lines: 0 }));
        Gap(self.items.len() - 1)
    }

    /// Makes a new line of a break, whether or not its group fits.
    pub fn take(&mut self, gap: Gap) {
        let Item::Break(it) = &mut self.items[gap.0] else { unreachable!("a gap is a break") };
        it.taken = true;
        self.breaks_taken += 1;
    }

    /// If this grows while something is written, that has several lines.
    pub fn breaks_taken(&self) -> usize {
        self.breaks_taken
    }

    pub fn begin_group(&mut self) {
        self.items.push(Item::Group);
    }

    pub fn end_group(&mut self) {
        self.items.push(Item::EndGroup);
    }

    pub fn begin_alignment(&mut self) {
        self.items.push(Item::Align);
    }

    pub fn end_alignment(&mut self) {
        self.items.push(Item::EndAlign);
    }

    pub fn anchor(&mut self) -> Anchor {
        self.items.push(Item::Anchor);
        self.anchors += 1;
        Anchor(self.anchors - 1)
    }

    pub fn lay_out(&self, page_width: Width) -> Layout {
        let page = layout::lay_out(&self.text, &self.items, "\n", page_width, usize::MAX);
        let page = page.expect("no size is too large");
        Layout { text: page.text, offsets: page.anchors }
    }
}
