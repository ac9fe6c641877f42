//! Where a part of a rune lies.

use crate::geometry::Transform;
use crate::image::Colour;

/// Where a part lies in something larger, and the colour that it is given there.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub(super) transform: Transform,
    /// The depth of its front.
    pub(super) depth: f64,
    /// The depth from its front to its back.
    pub(super) thickness: f64,
    pub(super) colour: Option<Colour>,
}

impl Placement {
    pub(super) fn new(transform: Transform) -> Placement {
        Placement { transform, depth: 0.0, thickness: 1.0, colour: None }
    }

    /// Where something lies that is at `inner` within the part that is placed here.
    pub(super) fn of_inner(self, inner: Placement) -> Placement {
        Placement {
            transform: self.transform.after(inner.transform),
            depth: self.depth + self.thickness * inner.depth,
            thickness: self.thickness * inner.thickness,
            colour: self.colour.or(inner.colour),
        }
    }
}
