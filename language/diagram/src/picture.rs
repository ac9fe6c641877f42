//! A diagram with a place for every node and a way for every arrow, which is all that the two
//! renderers need.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::{Direction, Point};
use crate::model::{Diagram, NodeId};
use crate::shapes::NodePlacement;

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    pub(crate) diagram: Diagram,
    /// By node.
    pub(crate) places: Vec<NodePlacement>,
    pub(crate) arrows: Vec<Arrow>,
    /// The last column and the last row in use.
    pub(crate) end: Point,
}

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    pub(crate) from: NodeId,
    /// The binding or cell. An arrow to an environment has none.
    pub(crate) slot: Option<usize>,
    pub(crate) to: NodeId,
    /// Every cell from its start to its head, which is next to the target and points at it.
    pub(crate) path: Vec<Point>,
    /// Where in the path it merges with an earlier arrow.
    pub(crate) merges_at: Option<usize>,
}

impl Picture {
    pub(crate) fn new(diagram: Diagram, places: Vec<NodePlacement>, arrows: Vec<Arrow>) -> Picture {
        let corners = places.iter().map(|place| place.rect.far_corner());
        let paths = arrows.iter().flat_map(|arrow| arrow.path.iter().copied());
        let mut end = Point::default();
        for cell in corners.chain(paths) {
            end.x = end.x.max(cell.x);
            end.y = end.y.max(cell.y);
        }
        Picture { diagram, places, arrows, end }
    }

    /// The cells where arrows to different nodes meet.
    pub(crate) fn crossings(&self) -> FxHashSet<Point> {
        let mut first_targets = FxHashMap::default();
        let mut crossings = FxHashSet::default();
        for arrow in &self.arrows {
            for &cell in &arrow.path {
                let first_target = *first_targets.entry(cell).or_insert(arrow.to);
                if first_target != arrow.to {
                    crossings.insert(cell);
                }
            }
        }
        crossings
    }
}

impl Arrow {
    /// The cell of the head, and the way that it points.
    pub(crate) fn head(&self) -> (Point, Direction) {
        let [.., before, last] = self.path[..] else {
            unreachable!("an arrow starts inside its node and ends outside it")
        };
        (last, Direction::between(before, last))
    }
}
