//! How much room each group needs, found in one pass so that the layout never looks ahead.
//!
//! A group may span lines, and it is not yet known in which column it will start. So its width is
//! not one number but a [`Shape`]. Each of its lines is placed from one of three columns: the first
//! line from wherever the group starts, a line after a break from the enclosing alignment, and a
//! line inside a string or a comment from the margin. A shape says how far the text reaches from
//! each. Two shapes can be joined without looking at their text again, so the time is linear
//! however deep the groups nest.

use crate::document::{Break, Item, Rule, Width};

/// A component this short reads better moved to a new line than broken up.
const SHORT: Width = 30;

#[derive(Clone, Copy, Default)]
pub(crate) struct Measure {
    /// With only the breaks that are already taken.
    pub(crate) written: Shape,
    /// With every [`Rule::Overflow`] break taken, except in short components.
    pub(crate) narrow: Shape,
    /// With no break that could be avoided.
    flat: Shape,
    pub(crate) longest_token: Width,
}

/// The outline of some text, wherever it may come to stand.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shape {
    reach: Reach,
    /// What its last line is placed from, and how far from there it ends.
    end_origin: Origin,
    end: Width,
}

/// How far the lines of some text reach from each [`Origin`].
#[derive(Clone, Copy, Default)]
struct Reach {
    start: Width,
    alignment: Width,
    margin: Width,
}

impl Reach {
    /// The reach of one line that ends `width` columns from `origin`.
    fn of_line(origin: Origin, width: Width) -> Reach {
        let from = |wanted: Origin| if origin == wanted { width } else { 0 };
        Reach {
            start: from(Origin::Start),
            alignment: from(Origin::Alignment),
            margin: from(Origin::Margin),
        }
    }

    fn max(self, other: Reach) -> Reach {
        Reach {
            start: self.start.max(other.start),
            alignment: self.alignment.max(other.alignment),
            margin: self.margin.max(other.margin),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Origin {
    /// The column where the text starts.
    #[default]
    Start,
    /// The column of the enclosing [`Item::Align`].
    Alignment,
    Margin,
}

/// What comes after a group or an alignment. It is put aside while the inside is measured.
struct After {
    /// The rest of the part around it.
    rest: Measure,
    /// The text up to the next break, which has to fit on the same line.
    following: Shape,
}

/// The groups in the order in which they begin, each with the text that follows it unbreakably.
pub(crate) fn groups(items: &[Item]) -> Vec<Measure> {
    let mut groups = Vec::new();
    // Going backwards, what follows a group is known by the time that the group is met.
    let mut following = Shape::default();
    // The innermost open part, from the present item to its end.
    let mut current = Measure::default();
    let mut enclosing: Vec<After> = Vec::new();
    for item in items.iter().rev() {
        let measure = match *item {
            Item::Text(_, width) => Measure::token(Shape::to(Origin::Start, width), width),
            Item::Lines(_, width) => Measure::token(Shape::to(Origin::Margin, width), Width::MAX),
            Item::Space => Measure::token(Shape::to(Origin::Start, 1), 0),
            Item::Margin => Measure::token(Shape::to(Origin::Margin, 0), 0),
            Item::Break(it) => Measure::of_break(it),
            Item::Remark(_) | Item::Outdent | Item::Anchor => continue,
            Item::EndAlign | Item::EndGroup => {
                enclosing.push(After { rest: std::mem::take(&mut current), following });
                continue;
            }
            Item::Align => {
                let after = enclosing.pop().expect("the builder pairs its marks");
                current = current.aligned().then(after.rest);
                continue;
            }
            Item::Group => {
                let after = enclosing.pop().expect("the builder pairs its marks");
                groups.push(current.then(Measure::token(after.following, 0)));
                current = current.then(after.rest);
                continue;
            }
        };
        current = measure.then(current);
        following = match item {
            Item::Text(..) | Item::Space => measure.flat.then(following),
            _ => Shape::default(),
        };
    }
    groups.reverse();
    groups
}

impl Measure {
    fn token(shape: Shape, longest_token: Width) -> Measure {
        Measure { written: shape, narrow: shape, flat: shape, longest_token }
    }

    fn of_break(it: Break) -> Measure {
        let shape = |taken: bool| {
            if taken {
                Shape::to(Origin::Alignment, it.indent.into())
            } else {
                Shape::to(Origin::Start, if it.spaced { 1 } else { 0 })
            }
        };
        Measure {
            written: shape(it.taken),
            narrow: shape(it.taken || it.rule == Rule::Overflow),
            flat: shape(it.taken && it.rule == Rule::Never),
            longest_token: 0,
        }
    }

    /// This runs for every item. As a call, it would spend most of its time copying its arguments.
    #[inline(always)]
    fn then(self, next: Measure) -> Measure {
        Measure {
            written: self.written.then(next.written),
            narrow: self.narrow.then(next.narrow),
            flat: self.flat.then(next.flat),
            longest_token: self.longest_token.max(next.longest_token),
        }
    }

    fn aligned(self) -> Measure {
        let is_short = self.flat.end_origin == Origin::Start && self.flat.reach.start <= SHORT;
        Measure {
            written: self.written.aligned(),
            narrow: if is_short { self.flat } else { self.narrow.aligned() },
            flat: self.flat.aligned(),
            ..self
        }
    }
}

impl Shape {
    /// Whether it stays on the page if it starts in column `start`, inside an alignment that starts
    /// in column `alignment`.
    pub(crate) fn fits(self, start: Width, alignment: Width, page_width: Width) -> bool {
        start.saturating_add(self.reach.start) <= page_width
            && alignment.saturating_add(self.reach.alignment) <= page_width
            && self.reach.margin <= page_width
    }

    /// Text that ends `width` columns from `origin`.
    fn to(origin: Origin, width: Width) -> Shape {
        Shape { reach: Reach::of_line(origin, width), end_origin: origin, end: width }
    }

    /// This text with `next` straight after it.
    fn then(self, next: Shape) -> Shape {
        // What `next` places from its own start goes on from the end of this text's last line.
        let joined = Reach::of_line(self.end_origin, self.end.saturating_add(next.reach.start));
        let reach = self.reach.max(joined).max(Reach { start: 0, ..next.reach });
        if next.end_origin == Origin::Start {
            Shape { reach, end_origin: self.end_origin, end: self.end.saturating_add(next.end) }
        } else {
            Shape { reach, ..next }
        }
    }

    /// The shape when its breaks indent from its own start.
    fn aligned(self) -> Shape {
        let start = self.reach.start.max(self.reach.alignment);
        let end_origin = match self.end_origin {
            Origin::Start | Origin::Alignment => Origin::Start,
            Origin::Margin => Origin::Margin,
        };
        Shape { reach: Reach { start, alignment: 0, ..self.reach }, end_origin, end: self.end }
    }
}
