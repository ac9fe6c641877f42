//! A frame's cluster, and under it the functions that were made in it and the frames it encloses.

use super::planner::{Group, Planner};
use super::positions::Anchor;
use crate::geometry::{Point, Rect, point};
use crate::model::NodeId;

/// The free columns between neighbours, and the free rows under a cluster.
const GAP: Point = point(3, 2);
/// The columns kept free beside a function for the frame of a call, so that it moves nothing.
const CALL: i32 = 22;

/// A frame or a function that hangs under a frame.
#[derive(Clone, Copy)]
struct Child {
    id: NodeId,
    /// Where its corner was in the last picture, if it hung under the same frame.
    earlier: Option<Point>,
}

/// A child that has been given its place.
struct Placed {
    earlier: Option<Point>,
    /// The room that it and its gap take.
    room: Rect,
}

impl Planner<'_> {
    /// Places `root` and all that hangs under it, with the root's corner at the origin. What is new
    /// stays within `width` columns if it can.
    pub(super) fn tree(&mut self, root: NodeId, width: i32) -> Group {
        let nodes = &self.diagram.nodes;
        self.is_placed[root] = true;
        if nodes[root].frame().is_none() {
            let bounds = self.places[root].rect;
            return Group { nodes: vec![root], bounds, reach: bounds.width() + GAP.x + CALL };
        }
        let mut whole = self.cluster(root);
        let gap = GAP + point(2 * self.earlier.spacing, self.earlier.spacing);
        let top = whole.bounds.bottom + 1 + gap.y;
        let widest = width.max(whole.bounds.width());

        let mut placed: Vec<Placed> = Vec::new();
        let children = self.children(root);
        for (index, &Child { id: child, earlier }) in children.iter().enumerate() {
            // A new frame is better drawn lower down than where it pushes the neighbours along.
            let neighbour = children.get(index + 1).and_then(|next| next.earlier);
            let width = match (earlier, neighbour) {
                (Some(own), Some(next)) if own.y == next.y => next.x - own.x - gap.x,
                _ => widest - earlier.map_or(0, |own| own.x),
            };
            let group = self.tree(child, width);
            let reach =
                if nodes[child].frame().is_some() { group.reach } else { group.bounds.width() };
            let room = Rect::sized(reach + gap.x, group.bounds.height() + gap.y);
            let corner = match earlier {
                Some(earlier) => put_back(room, earlier, top, &placed),
                None => append(room, top, widest - group.bounds.width(), &placed),
            };
            placed.push(Placed { earlier, room: room.moved(corner) });
            self.shift(&group.nodes, corner);
            let anchor = Anchor { frame: nodes[root].key, offset: corner };
            self.positions.under.insert(nodes[child].key, anchor);
            whole.reach = whole.reach.max(corner.x + group.reach);
            whole.nodes.extend(group.nodes);
            whole.bounds = whole.bounds.union(group.bounds.moved(corner));
        }
        whole
    }

    /// Those that were there before come first, in reading order. Then come the new functions, and
    /// then the new frames, oldest first.
    fn children(&self, root: NodeId) -> Vec<Child> {
        let nodes = &self.diagram.nodes;
        let mut children = Vec::new();
        for (id, node) in nodes.iter().enumerate() {
            let is_child = match node.frame() {
                Some(frame) => frame.parent == Some(root),
                None => self.owners[id] == root && !self.is_placed[id],
            };
            if is_child {
                let anchor = self.earlier.under.get(&node.key);
                let anchor = anchor.filter(|anchor| anchor.frame == nodes[root].key);
                children.push(Child { id, earlier: anchor.map(|anchor| anchor.offset) });
            }
        }
        children.sort_by_key(|child| {
            let corner = child.earlier.unwrap_or(point(0, i32::MAX));
            let age_of_frame = nodes[child.id].frame().map(|_| nodes[child.id].key);
            (corner.y, corner.x, age_of_frame)
        });
        children
    }
}

/// The corner for an old child. It is where it was, unless the child is pushed: down by what was
/// above it, and right by what is in its own row.
fn put_back(room: Rect, earlier: Point, top: i32, placed: &[Placed]) -> Point {
    let mut corner = point(earlier.x, earlier.y.max(top));
    while let Some(obstacle) = placed.iter().find(|other| other.room.overlaps(room.moved(corner))) {
        if obstacle.earlier.is_some_and(|other| other.y < earlier.y) {
            corner.y = obstacle.room.bottom + 1;
        } else {
            corner.x = obstacle.room.right + 1;
        }
    }
    corner
}

/// The corner for a new child. It is to the right of the last one if that place is free and not
/// past `last_column`, and otherwise at the start of a new row.
fn append(room: Rect, top: i32, last_column: i32, placed: &[Placed]) -> Point {
    let beside_last = match placed.last() {
        Some(last) => point(last.room.right + 1, last.room.top),
        None => point(0, top),
    };
    let is_free = !placed.iter().any(|other| other.room.overlaps(room.moved(beside_last)));
    if is_free && beside_last.x <= last_column {
        return beside_last;
    }
    let below_all = placed.iter().map(|other| other.room.bottom + 1).fold(top, i32::max);
    point(0, below_all)
}
