//! The tree of a rune, in which a part that is used many times is stored once.

use super::placement::Placement;
use super::shapes::Shape;
use crate::geometry::{Bounds, Transform};
use crate::image::Colour;

/// A part comes after all that it is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PartId(u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Shape(Shape),
    Transformed(Transform, PartId),
    /// The outermost colour counts.
    Coloured(Colour, PartId),
    /// Where the two meet at one depth, the second is seen.
    Both(PartId, PartId),
    /// The front takes this share of the depth, and the back the rest.
    Overlay {
        share: f64,
        front: PartId,
        back: PartId,
    },
}

impl Part {
    /// What it is made of, in the order of drawing.
    pub(super) fn children(self) -> impl DoubleEndedIterator<Item = (PartId, Placement)> {
        /// Even with a share of 0 or 1, the front stays in front and the back can be seen.
        const THINNEST: f64 = 1e-6;
        let same = Placement::new(Transform::IDENTITY);
        let children = match self {
            Part::Shape(_) => [None, None],
            Part::Transformed(transform, part) => [Some((part, Placement::new(transform))), None],
            Part::Coloured(colour, part) => {
                [Some((part, Placement { colour: Some(colour), ..same })), None]
            }
            Part::Both(first, second) => [Some((first, same)), Some((second, same))],
            Part::Overlay { share, front, back } => {
                let share = share.clamp(THINNEST, 1.0 - THINNEST);
                let behind = Placement { depth: share, thickness: 1.0 - share, ..same };
                [Some((back, behind)), Some((front, Placement { thickness: share, ..same }))]
            }
        };
        children.into_iter().flatten()
    }
}

#[derive(Debug, PartialEq)]
struct StoredPart {
    part: Part,
    /// Nothing of it lies outside these.
    bounds: Bounds,
    /// Nor farther from the origin than this. Each turn makes upright bounds looser, and after a
    /// few hundred they would say nothing, but a turn leaves this as it is.
    reach: f64,
    /// How many parts it has, itself included, if one that is used twice counts twice.
    uses: f64,
    /// How often it is the child of another part.
    parents: u32,
}

/// A flat list, so that no depth of nesting needs recursion.
#[derive(Debug, Default, PartialEq)]
pub struct Parts {
    entries: Vec<StoredPart>,
}

impl Parts {
    /// The memory to allow for each part: its entry here, and as much again for the tables that
    /// are kept while a rune is copied or drawn.
    pub const BYTES_EACH: usize = 2 * size_of::<StoredPart>();

    pub fn add(&mut self, part: Part) -> PartId {
        /// Far beyond any picture, and yet its square is a number.
        const FARTHEST: f64 = 1e100;
        let mut entry =
            StoredPart { part, bounds: Bounds::EMPTY, reach: 0.0, uses: 1.0, parents: 0 };
        if let Part::Shape(shape) = part {
            entry.bounds = shape.outline().bounds;
            entry.reach = shape.outline().reach;
        }
        for (id, Placement { transform, .. }) in part.children() {
            let child = &mut self.entries[id.0 as usize];
            child.parents += 1;
            if !child.bounds.is_empty() && !transform.is_degenerate() {
                let reach = child.reach * transform.stretch() + transform.origin.length();
                entry.reach = entry.reach.max(reach).min(FARTHEST);
                entry.bounds = entry.bounds.union(transform.apply_to_bounds(child.bounds));
                entry.uses += child.uses;
            }
        }
        entry.bounds = entry.bounds.intersection(Bounds::centred(entry.reach));
        self.entries.push(entry);
        PartId(self.entries.len() as u32 - 1)
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    fn entry(&self, id: PartId) -> &StoredPart {
        &self.entries[id.0 as usize]
    }

    pub(super) fn part(&self, id: PartId) -> Part {
        self.entry(id).part
    }

    pub(super) fn bounds(&self, id: PartId) -> Bounds {
        self.entry(id).bounds
    }

    pub(super) fn uses(&self, id: PartId) -> f64 {
        self.entry(id).uses
    }

    pub(super) fn is_shared(&self, id: PartId) -> bool {
        self.entry(id).parents > 1
    }
}
