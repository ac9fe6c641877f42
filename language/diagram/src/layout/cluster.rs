//! A frame, and the values beside it.
//!
//! A binding is level with its value, so the frame is as tall as they need. A list runs to the
//! right and its heads hang down, the last one first, so that no two arrows of a tree cross.

use super::{Group, Planner};
use crate::geometry::{Point, Rect, point};
use crate::model::{Content, FrameKind, Node, NodeId, Shape};
use crate::shapes::{self, Place};

/// The columns between a frame and its values, and between two pairs.
const BESIDE_FRAME: i32 = 5;
const BETWEEN_PAIRS: i32 = 3;
/// A list wider than this goes on in a new row.
const WIDEST_ROW: i32 = 90;
const WIDEST_HEAD: i32 = 36;
/// The rows from a pair to a new one that it holds, past which the values are arranged afresh.
const FARTHEST_PART: i32 = 8;

impl Planner<'_> {
    /// With the frame's corner at the origin.
    pub(super) fn cluster(&mut self, frame: NodeId) -> Group {
        let node = &self.diagram.nodes[frame];
        let spacing = self.earlier.spacing;
        let earlier = self.earlier.frames.get(&node.key).filter(|_| !node.is_a(FrameKind::Loose));
        let least = shapes::size(node).union(earlier.map(|place| place.rect).unwrap_or_default());
        let gap = if node.is_a(FrameKind::Loose) { BETWEEN_PAIRS } else { BESIDE_FRAME };
        let left = least.width() + gap + 2 * spacing;

        let mut cluster =
            Cluster { planner: self, frame, left, spacing, taken: vec![], nodes: vec![] };
        cluster.restore();
        let restored = cluster.nodes.len();
        let mut rows = cluster.bindings(earlier.map_or(&[], |place| &place.rows));
        cluster.extend_restored();
        if cluster.has_outgrown(restored) {
            cluster.clear();
            rows = cluster.bindings(&[]);
            cluster.extend_restored();
        }
        let mut nodes = cluster.nodes;

        let bottom = least.bottom.max(rows.last().map_or(0, |row| row + 1));
        let place = Place { rect: Rect { bottom, ..least }, rows };
        let mut bounds = place.rect;
        self.plan.positions.frames.insert(node.key, place.clone());
        self.plan.places[frame] = place;
        for &id in &nodes {
            let rect = self.plan.places[id].rect;
            let offset = rect.corner() - point(left, 0);
            self.plan.positions.beside.insert(self.diagram.nodes[id].key, (node.key, offset));
            bounds = bounds.union(rect);
        }
        nodes.push(frame);
        Group { nodes, bounds, reach: bounds.width() }
    }
}

struct Cluster<'a, 'p> {
    planner: &'a mut Planner<'p>,
    frame: NodeId,
    /// The first column of the values.
    left: i32,
    spacing: i32,
    /// The values with their margins, and the ways of their straight arrows.
    taken: Vec<Rect>,
    nodes: Vec<NodeId>,
}

impl<'p> Cluster<'_, 'p> {
    fn node(&self, id: NodeId) -> &'p Node {
        &self.planner.diagram.nodes[id]
    }

    fn is_waiting(&self, id: NodeId) -> bool {
        self.planner.homes[id] == self.frame && !self.planner.is_placed[id]
    }

    /// How far down some rectangles must go together to be clear of all that is taken.
    fn drop_for(&self, rects: &[Rect]) -> i32 {
        let mut drop = 0;
        while let Some(further) = rects.iter().find_map(|rect| {
            let rect = rect.moved(point(0, drop));
            let obstacle = self.taken.iter().find(|taken| taken.overlaps(rect))?;
            Some(obstacle.bottom + 1 - rect.top)
        }) {
            drop += further;
        }
        drop
    }

    /// A value with the room for its arrows.
    fn footprint(&self, id: NodeId, rect: Rect) -> Rect {
        match self.node(id).shape {
            Shape::Function(_) => self.function_footprint(rect),
            _ => Rect {
                right: rect.right + BETWEEN_PAIRS,
                bottom: rect.bottom + 1 + self.spacing,
                ..rect
            },
        }
    }

    fn function_footprint(&self, rect: Rect) -> Rect {
        Rect {
            top: rect.top - 1,
            right: rect.right + 2,
            bottom: rect.bottom + self.spacing,
            ..rect
        }
    }

    fn put(&mut self, id: NodeId, rect: Rect) {
        self.taken.push(self.footprint(id, rect));
        self.planner.plan.places[id].rect = rect;
        self.planner.is_placed[id] = true;
        self.nodes.push(id);
    }

    /// Puts back what was here in the last picture. A pair that has grown pushes its row along.
    fn restore(&mut self) {
        let key = self.node(self.frame).key;
        let mut known: Vec<(NodeId, Point)> = (0..self.planner.homes.len())
            .filter(|&id| id != self.frame && self.is_waiting(id))
            .filter(|_| self.node(self.frame).is_a(FrameKind::Environment))
            .filter_map(|id| {
                let &(home, offset) = self.planner.earlier.beside.get(&self.node(id).key)?;
                (home == key).then_some((id, offset + point(self.left, 0)))
            })
            .collect();
        known.sort_by_key(|&(id, corner)| (corner.y + shapes::waist(self.node(id)), corner.x));
        for (id, corner) in known {
            let mut rect = shapes::size(self.node(id)).moved(corner);
            while let Some(obstacle) =
                self.taken.iter().find(|taken| taken.overlaps(self.footprint(id, rect)))
            {
                rect = rect.moved(point(obstacle.right + 1 - rect.left, 0));
            }
            self.put(id, rect);
        }
    }

    /// Places what the bindings point to, and gives their rows.
    fn bindings(&mut self, earlier: &[i32]) -> Vec<i32> {
        let slots = &self.node(self.frame).slots;
        // Up to here, moving a binding down would take another away from its value.
        let last_settled = slots.iter().rposition(|slot| {
            slot.content.target().is_some_and(|target| self.nodes.contains(&target))
        });
        let mut rows: Vec<i32> = Vec::new();
        for (index, slot) in slots.iter().enumerate() {
            let next = rows.last().map_or(shapes::TITLE.y, |&row| row) + 1;
            let row = next.max(earlier.get(index).copied().unwrap_or_default());
            let at = point(self.left, row);
            let way = Rect::spanning(at, at + point(BETWEEN_PAIRS, 0));
            let level = match slot.content {
                Content::Pointer(target) if self.is_waiting(target) => self.grow(target, at),
                Content::Unassigned(Some(lines)) => {
                    let function = Rect::sized(WIDEST_ROW, shapes::function_height(lines));
                    self.reserve(self.function_footprint(function.moved(at))) + row
                }
                Content::Pointer(_) if Some(index) > last_settled => self.reserve(way) + row,
                _ => self.drop_for(&[way]) + row,
            };
            rows.push(if Some(index) > last_settled { level } else { row });
        }
        rows
    }

    /// Takes the first free room at or below a rectangle, and says how far below that is.
    fn reserve(&mut self, rect: Rect) -> i32 {
        let drop = self.drop_for(&[rect]);
        self.taken.push(rect.moved(point(0, drop)));
        drop
    }

    /// Places the new parts of old structures, and data whose holder is drawn elsewhere.
    fn extend_restored(&mut self) {
        for id in self.nodes.clone() {
            let rect = self.planner.plan.places[id].rect;
            if let Some(tail) = self.waiting_tail(id) {
                let x = self.footprint(id, rect).right + 1 + 2 * self.spacing;
                self.grow(
                    tail,
                    point(if self.is_too_far(x) { self.left } else { x }, rect.top + 1),
                );
            }
            self.hang_heads(id);
        }
        for id in 0..self.planner.homes.len() {
            if self.is_waiting(id) && matches!(self.node(id).shape, Shape::Pair | Shape::Array) {
                self.grow(id, point(self.left, shapes::TITLE.y + 1));
            }
        }
    }

    /// Whether a new part of an old structure has found no room near the pair that holds it.
    fn has_outgrown(&self, restored: usize) -> bool {
        let (old, new) = self.nodes.split_at(restored);
        let top = |id: NodeId| self.planner.plan.places[id].rect.top;
        let holders =
            |part| old.iter().filter(move |&&id| self.node(id).targets().any(|to| to == part));
        new.iter().any(|&part| {
            let distance = holders(part).map(|&id| (top(part) - top(id)).abs()).min();
            distance.is_some_and(|rows| rows > FARTHEST_PART + self.spacing)
        })
    }

    fn clear(&mut self) {
        self.taken.clear();
        self.nodes.drain(..).for_each(|id| self.planner.is_placed[id] = false);
    }

    fn tail(&self, id: NodeId) -> Option<NodeId> {
        let node = self.node(id);
        node.slots.last().filter(|_| matches!(node.shape, Shape::Pair))?.content.target()
    }

    /// What goes to the right of a pair.
    fn waiting_tail(&self, id: NodeId) -> Option<NodeId> {
        self.tail(id).filter(|&tail| self.is_waiting(tail) && !self.is_rear(id, tail))
    }

    /// Whether it will be placed with the list in the first cell, as a queue's rear is.
    fn is_rear(&self, id: NodeId, rear: NodeId) -> bool {
        let front =
            std::iter::successors(self.node(id).slots[0].content.target(), |&id| self.tail(id));
        let homes = &self.planner.homes;
        let mut front =
            front.take(homes.len()).take_while(|&to| to != id && homes[to] == self.frame);
        front.any(|id| id == rear)
    }

    fn waiting_head(&self, id: NodeId) -> Option<NodeId> {
        let node = self.node(id);
        let head = node.slots.first().filter(|_| matches!(node.shape, Shape::Pair))?;
        head.content.target().filter(|&head| self.is_waiting(head))
    }

    /// The columns to leave for a pair's head, so that the next head can hang beside it. A wide
    /// one gets none, and hangs lower.
    fn width_of_head(&self, id: NodeId) -> i32 {
        let between = BETWEEN_PAIRS + 2 * self.spacing;
        let row = std::iter::successors(self.waiting_head(id), |&id| self.waiting_tail(id));
        let widths = row.take(4).map(|id| shapes::size(self.node(id)).width() + between);
        Some(widths.sum::<i32>() - between).filter(|&width| width <= WIDEST_HEAD).unwrap_or(0)
    }

    fn is_too_far(&self, x: i32) -> bool {
        x + 9 > self.planner.earlier.width.min(self.left + WIDEST_ROW)
    }

    /// Places a value and all that it holds, at or below a point. Gives the row of its waist.
    fn grow(&mut self, first: NodeId, at: Point) -> i32 {
        let (mut row, mut x, mut next) = (Vec::<(NodeId, Rect)>::new(), at.x, Some(first));
        // However far right a list starts, it gets a few pairs to a row.
        while let Some(id) = next.filter(|_| row.len() < 4 || !self.is_too_far(x)) {
            let corner = point(x, at.y - shapes::waist(self.node(id)));
            let rect = shapes::size(self.node(id)).moved(corner);
            self.planner.is_placed[id] = true;
            row.push((id, rect));
            next = self.waiting_tail(id);
            let is_crowded = next.is_some_and(|next| self.waiting_head(next).is_some());
            let width = rect.width().max(if is_crowded { self.width_of_head(id) } else { 0 });
            x += width + BETWEEN_PAIRS + 2 * self.spacing;
        }

        let (above, below) = self.turning_rows(&row);
        let footprints: Vec<Rect> = (row.iter().map(|&(id, rect)| self.footprint(id, rect)))
            .map(|rect| Rect { top: rect.top - above, bottom: rect.bottom + below, ..rect })
            .collect();
        let drop = point(0, self.drop_for(&footprints));
        self.taken.extend(footprints.iter().map(|footprint| footprint.moved(drop)));
        row.iter().for_each(|&(id, rect)| self.put(id, rect.moved(drop)));

        // The rest of the list is not for a head to claim.
        next.inspect(|&rest| self.planner.is_placed[rest] = true);
        let start = self.taken.len();
        row.iter().rev().for_each(|&(id, _)| self.hang_heads(id));
        if let Some(rest) = next {
            let below = self.taken[start - 1..].iter().map(|taken| taken.bottom).max();
            // The arrow to it needs a row of its own to pass under the heads.
            let gap = if self.taken.len() > start { 3 } else { 2 };
            self.grow(rest, point(at.x, below.unwrap_or_default() + gap));
        }
        at.y + drop.y
    }

    /// An arrow that is not straight needs a row to turn in, above or below the one it comes from.
    fn turning_rows(&self, row: &[(NodeId, Rect)]) -> (i32, i32) {
        let (mut above, mut below) = (false, false);
        for (index, &(id, _)) in row.iter().enumerate() {
            let straight = row.get(index + 1).map(|&(tail, _)| tail);
            above |= index > 0 && self.node(id).environment().is_some();
            for target in self.node(id).targets().filter(|&to| Some(to) != straight) {
                above |= self.nodes.contains(&target);
                below |= !self.nodes.contains(&target) && !self.is_waiting(target);
            }
        }
        (above.into(), below.into())
    }

    fn hang_heads(&mut self, id: NodeId) {
        let (node, rect) = (self.node(id), self.planner.plan.places[id].rect);
        let cells: Vec<Rect> = shapes::cells(node, rect).collect();
        for (slot, &cell) in node.slots.iter().zip(&cells).rev() {
            let Some(head) = slot.content.target().filter(|&head| self.is_waiting(head)) else {
                continue;
            };
            if cell != cells[0] && self.is_rear(id, head) {
                continue;
            }
            let from = point(shapes::middle(cell).x, rect.bottom + 1);
            let inset = if self.node(head).slots.is_empty() { shapes::LEFT_DOT.x } else { 2 };
            let waist = self.grow(head, point(from.x - inset, from.y + 1));
            self.taken.push(Rect::spanning(from, point(from.x, waist)));
        }
    }
}
