//! How much room each group needs, found in one pass so that the layout never looks ahead.

use crate::document::{Break, Item, PAGE_WIDTH, Rule, Width};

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
    /// How far its lines reach from each [`Origin`].
    reach: [Width; 3],
    /// Where its last line ends.
    end: (Origin, Width),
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

/// The groups in the order in which they begin, each with the text that follows it unbreakably.
pub(crate) fn groups(items: &[Item]) -> Vec<Measure> {
    let mut groups = Vec::new();
    // Going backwards, what follows a group is known by the time that the group is met.
    let mut following = Shape::default();
    let mut current = Measure::default();
    let mut enclosing = Vec::new();
    for item in items.iter().rev() {
        let measure = match *item {
            Item::Text(_, width) => Measure::token(Shape::to(Origin::Start, width), width),
            Item::Lines(_, width) => Measure::token(Shape::to(Origin::Margin, width), Width::MAX),
            Item::Space => Measure::token(Shape::to(Origin::Start, 1), 0),
            Item::Margin => Measure::token(Shape::to(Origin::Margin, 0), 0),
            Item::Break(it) => Measure::of_break(it),
            Item::Remark(_) | Item::Outdent => continue,
            Item::EndAlign | Item::EndGroup => {
                enclosing.push((std::mem::take(&mut current), following));
                continue;
            }
            Item::Align => {
                let (rest, _) = enclosing.pop().unwrap_or_default();
                current = current.aligned().then(rest);
                continue;
            }
            Item::Group => {
                let (rest, following) = enclosing.pop().unwrap_or_default();
                groups.push(current.then(Measure::token(following, 0)));
                current = current.then(rest);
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
        let shape = |taken: bool| match taken {
            true => Shape::to(Origin::Alignment, it.indent.into()),
            false => Shape::to(Origin::Start, it.spaced.into()),
        };
        Measure {
            written: shape(it.taken),
            narrow: shape(it.taken || it.rule == Rule::Overflow),
            flat: shape(it.taken && it.rule == Rule::Never),
            longest_token: 0,
        }
    }

    fn then(self, next: Measure) -> Measure {
        Measure {
            written: self.written.then(next.written),
            narrow: self.narrow.then(next.narrow),
            flat: self.flat.then(next.flat),
            longest_token: self.longest_token.max(next.longest_token),
        }
    }

    fn aligned(self) -> Measure {
        let is_short = matches!(self.flat.end, (Origin::Start, ..=SHORT))
            && self.flat.reach[Origin::Start as usize] <= SHORT;
        Measure {
            written: self.written.aligned(),
            narrow: if is_short { self.flat } else { self.narrow.aligned() },
            flat: self.flat.aligned(),
            ..self
        }
    }
}

impl Shape {
    pub(crate) fn fits(self, start: Width, alignment: Width) -> bool {
        let origins = [start, alignment, 0].into_iter();
        origins.zip(self.reach).all(|(origin, reach)| origin.saturating_add(reach) <= PAGE_WIDTH)
    }

    fn to(origin: Origin, width: Width) -> Shape {
        let mut reach = [0; 3];
        reach[origin as usize] = width;
        Shape { reach, end: (origin, width) }
    }

    fn then(self, next: Shape) -> Shape {
        let (origin, end) = self.end;
        let [own, alignment, margin] = self.reach;
        let mut reach = [own, alignment.max(next.reach[1]), margin.max(next.reach[2])];
        reach[origin as usize] = reach[origin as usize].max(end.saturating_add(next.reach[0]));
        let end = match next.end {
            (Origin::Start, width) => (origin, end.saturating_add(width)),
            elsewhere => elsewhere,
        };
        Shape { reach, end }
    }

    /// The shape when its breaks indent from its own start.
    fn aligned(self) -> Shape {
        let [own, alignment, margin] = self.reach;
        let end = match self.end {
            (Origin::Alignment, width) => (Origin::Start, width),
            other => other,
        };
        Shape { reach: [own.max(alignment), 0, margin], end }
    }
}
