//! A frame's cluster, and under it the functions that were made in it and the frames it encloses.

use super::{Group, Planner};
use crate::geometry::{Point, Rect, point};
use crate::model::NodeId;

/// The free columns between neighbours, and the free rows under a cluster.
const GAP: Point = point(3, 2);
/// The columns kept free beside a function for the frame of a call, so that it moves nothing.
const CALL: i32 = 22;

impl Planner<'_> {
    /// With the root's corner at the origin. What is new stays within `width` columns if it can.
    pub(super) fn tree(&mut self, root: NodeId, width: i32) -> Group {
        let nodes = &self.diagram.nodes;
        self.is_placed[root] = true;
        if nodes[root].frame().is_none() {
            let bounds = self.plan.places[root].rect;
            return Group { nodes: vec![root], bounds, reach: bounds.width() + GAP.x + CALL };
        }
        let mut whole = self.cluster(root);
        let gap = GAP + point(2 * self.earlier.spacing, self.earlier.spacing);
        let top = whole.bounds.bottom + 1 + gap.y;
        let widest = width.max(whole.bounds.width());

        // Each child with the room that it and its gap take.
        let mut placed: Vec<(Option<Point>, Rect)> = Vec::new();
        let children = self.children(root);
        for (index, &(child, earlier)) in children.iter().enumerate() {
            // A new frame is better drawn lower down than where it pushes the neighbours along.
            let neighbour = children.get(index + 1).and_then(|&(_, corner)| corner);
            let width = match (earlier, neighbour) {
                (Some(own), Some(next)) if own.y == next.y => next.x - own.x - gap.x,
                _ => widest - earlier.map_or(0, |own| own.x),
            };
            let group = self.tree(child, width);
            let reach = nodes[child].frame().map_or(group.bounds.width(), |_| group.reach);
            let room = Rect::sized(reach + gap.x, group.bounds.height() + gap.y);
            let corner = match earlier {
                Some(earlier) => put_back(room, earlier, top, &placed),
                None => append(room, top, widest - group.bounds.width(), &placed),
            };
            placed.push((earlier, room.moved(corner)));
            self.shift(&group.nodes, corner);
            self.plan.positions.under.insert(nodes[child].key, (nodes[root].key, corner));
            whole.reach = whole.reach.max(corner.x + group.reach);
            whole.nodes.extend(group.nodes);
            whole.bounds = whole.bounds.union(group.bounds.moved(corner));
        }
        whole
    }

    /// First those that were there before, in reading order and with their places.
    fn children(&self, root: NodeId) -> Vec<(NodeId, Option<Point>)> {
        let nodes = &self.diagram.nodes;
        let is_child = |&id: &NodeId| match nodes[id].frame() {
            Some(frame) => frame.parent == Some(root),
            None => self.homes[id] == root && !self.is_placed[id],
        };
        let earlier = |id: NodeId| {
            let &(parent, corner) = self.earlier.under.get(&nodes[id].key)?;
            (parent == nodes[root].key).then_some(corner)
        };
        let mut children: Vec<_> =
            (0..nodes.len()).filter(is_child).map(|id| (id, earlier(id))).collect();
        children.sort_by_key(|&(id, earlier)| {
            let order = nodes[id].frame().map(|_| nodes[id].key);
            (earlier.map_or((i32::MAX, 0), |corner| (corner.y, corner.x)), order)
        });
        children
    }
}

/// Where it was, unless it is pushed: down by what was above it, and right by its own row.
fn put_back(room: Rect, earlier: Point, top: i32, placed: &[(Option<Point>, Rect)]) -> Point {
    let mut corner = point(earlier.x, earlier.y.max(top));
    while let Some(&(other, obstacle)) = placed.iter().find(|(_, r)| r.overlaps(room.moved(corner)))
    {
        match other {
            Some(other) if other.y < earlier.y => corner.y = obstacle.bottom + 1,
            _ => corner.x = obstacle.right + 1,
        }
    }
    corner
}

/// After the last one if that is not past a column, or else at the start of a new row.
fn append(room: Rect, top: i32, column: i32, placed: &[(Option<Point>, Rect)]) -> Point {
    let after = placed.last().map_or(point(0, top), |(_, last)| point(last.right + 1, last.top));
    let rect = room.moved(after);
    if after.x <= column && !placed.iter().any(|(_, other)| other.overlaps(rect)) {
        return after;
    }
    point(0, placed.iter().map(|(_, other)| other.bottom + 1).fold(top, i32::max))
}
