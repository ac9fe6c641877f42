//! What one picture remembers for the next.

use rustc_hash::FxHashMap;

use crate::geometry::Point;
use crate::model::Key;
use crate::route::EarlierArrows;
use crate::shapes::NodePlacement;

/// Where things were in the last picture.
#[derive(Clone, Debug, Default)]
pub struct Positions {
    /// Past this many columns, lists and frames side by side go on in a new row.
    pub(super) width: i32,
    /// Extra rows, and twice as many columns, between things.
    pub(super) spacing: i32,
    /// Each frame's size and rows.
    pub(super) frames: FxHashMap<Key, NodePlacement>,
    /// For what stands beside a frame. The offset is from the top of the first column of values.
    pub(super) beside: FxHashMap<Key, Anchor>,
    /// For what hangs under a frame. The offset is from the frame's corner.
    pub(super) under: FxHashMap<Key, Anchor>,
    pub(crate) arrows: EarlierArrows,
}

/// A position that is measured from a frame, so that it moves with the frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub(super) frame: Key,
    pub(super) offset: Point,
}

impl Positions {
    pub(super) fn empty(width: i32, spacing: i32) -> Positions {
        Positions { width, spacing, ..Positions::default() }
    }

    pub(crate) fn spacing(&self) -> i32 {
        self.spacing
    }
}
