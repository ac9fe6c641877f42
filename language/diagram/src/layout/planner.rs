//! The state of a layout that is being made. `cluster` and `tree` have its rules.

use super::positions::Positions;
use crate::geometry::{Point, Rect};
use crate::model::{Diagram, NodeId};
use crate::shapes::{self, NodePlacement};

pub(super) struct Planner<'a> {
    pub(super) diagram: &'a Diagram,
    pub(super) earlier: &'a Positions,
    /// For each node, the frame that it is drawn with. A frame is its own owner.
    pub(super) owners: Vec<NodeId>,
    pub(super) is_placed: Vec<bool>,
    /// By node. Each is measured from the corner of its group, until the group is shifted.
    pub(super) places: Vec<NodePlacement>,
    pub(super) positions: Positions,
}

/// Nodes that have their places relative to one another.
pub(super) struct Group {
    pub(super) nodes: Vec<NodeId>,
    pub(super) bounds: Rect,
    /// Its width with the room that is kept for calls to come.
    pub(super) reach: i32,
}

impl<'a> Planner<'a> {
    /// Every node starts at the origin, with the least size that it needs.
    pub(super) fn new(diagram: &'a Diagram, earlier: &'a Positions, owners: Vec<NodeId>) -> Self {
        let at_origin = |node| NodePlacement { rect: shapes::size(node), rows: Vec::new() };
        Planner {
            diagram,
            earlier,
            owners,
            is_placed: vec![false; diagram.nodes.len()],
            places: diagram.nodes.iter().map(at_origin).collect(),
            positions: Positions::empty(earlier.width, earlier.spacing),
        }
    }

    pub(super) fn shift(&mut self, nodes: &[NodeId], by: Point) {
        for &node in nodes {
            let rect = &mut self.places[node].rect;
            *rect = rect.moved(by);
        }
    }
}
