//! Where the nodes go.
//!
//! Each pair, array and function has one frame for its *owner* (`owners`), and stands to the right
//! of it. A frame with the values beside it is a *cluster* (`cluster`). The clusters form a tree,
//! each under the frame that encloses it (`tree`).
//!
//! A student who steps through a program should see only what the step changed. So at both levels,
//! what the last picture had keeps its position, unless something needs the room.

mod cluster;
mod owners;
mod planner;
mod positions;
mod tree;

use planner::Planner;
pub use positions::Positions;

use crate::geometry::{Rect, point};
use crate::model::{Column, Diagram, FrameKind, NodeId};
use crate::shapes::{self, NodePlacement};

/// The columns at the left, for arrows to pass.
const MARGIN: i32 = 3;
/// The frame that everything else hangs under is the first node.
const ROOT: NodeId = 0;

/// The places of the nodes, before there are arrows.
pub(crate) struct Plan {
    /// By node.
    pub(crate) places: Vec<NodePlacement>,
    /// What the next picture should keep of this one.
    pub(crate) positions: Positions,
}

impl Plan {
    /// A plan that owes nothing to an earlier picture.
    pub(crate) fn afresh(diagram: &Diagram, width: i32, spacing: i32) -> Plan {
        Plan::new(diagram, &Positions::empty(width, spacing))
    }

    /// A plan that keeps things where they were. There is none if the earlier picture had another
    /// width, or if so much has changed that tidiness is worth more than staying in place.
    pub(crate) fn keeping(diagram: &Diagram, width: i32, earlier: &Positions) -> Option<Plan> {
        if earlier.width != width {
            return None;
        }
        let kept = Plan::new(diagram, earlier);
        let most_sprawl = 2 * Plan::afresh(diagram, width, 0).sprawl(diagram) + 100;
        if kept.sprawl(diagram) <= most_sprawl { Some(kept) } else { None }
    }

    fn new(diagram: &Diagram, earlier: &Positions) -> Plan {
        let mut planner = Planner::new(diagram, earlier, owners::choose(diagram, earlier));
        let left = place_columns(diagram, &mut planner.places) + MARGIN + 2 * earlier.spacing;
        let tree = planner.tree(ROOT, earlier.width);
        planner.shift(&tree.nodes, point(left, 0));
        Plan { places: planner.places, positions: planner.positions }
    }

    /// The room that it takes and the length of its arrows, roughly, in columns.
    fn sprawl(&self, diagram: &Diagram) -> i32 {
        let mut sprawl = 2 * shapes::bounds(&self.places).far_corner().length();
        for (node, from) in diagram.nodes.iter().zip(&self.places) {
            for target in node.targets().chain(node.environment()) {
                sprawl += self.places[target].rect.distance(from.rect.corner()).length();
            }
        }
        sprawl
    }
}

/// Puts the control above the stash on the left side, and gives the first column that they leave
/// free. They have a fixed size, so that nothing moves as they grow and shrink.
fn place_columns(diagram: &Diagram, places: &mut [NodePlacement]) -> i32 {
    let mut top = 0;
    let mut first_free = 0;
    for (node, place) in diagram.nodes.iter().zip(places) {
        if node.is_a(FrameKind::Column) {
            place.rows = (shapes::TITLE.y + 1..).take(node.slots.len()).collect();
            place.rect = Rect { top, bottom: top + Column::ROWS as i32 + 3, ..place.rect };
            top = place.rect.bottom + 1;
            first_free = place.rect.right + 3;
        }
    }
    first_free
}
