//! A frame, and the values beside it.
//!
//! A binding is level with its value, so the frame is as tall as they need. A list runs to the
//! right and its heads hang down, the last one first, so that no two arrows of a tree cross.
//!
//! The values are placed greedily. The cluster keeps a list of the rectangles that are *taken*, and
//! each new row of pairs starts where it would like to be and *drops* until it is clear of them. A
//! value of this frame that has no place yet is *waiting*. What the last picture had is put back
//! first, and the rest finds room around it. If that leaves a new pair far from the pair that holds
//! it, the cluster starts again from nothing.

use super::planner::{Group, Planner};
use super::positions::Anchor;
use crate::geometry::{Point, Rect, point};
use crate::model::{Content, FrameKind, Node, NodeId, Shape};
use crate::shapes::{self, NodePlacement};

/// The columns between a frame and its values, and between two pairs.
const BESIDE_FRAME: i32 = 5;
const BETWEEN_PAIRS: i32 = 3;
/// A list wider than this goes on in a new row.
const WIDEST_ROW: i32 = 90;
/// However far to the right a list starts, it gets this many pairs to a row.
const FEWEST_IN_ROW: usize = 4;
/// The width of a pair of two pointers.
const NARROWEST_PAIR: i32 = 9;
/// A head wider than this gets no room of its own beside the next head.
const WIDEST_HEAD: i32 = 36;
/// The rows from a pair to a new one that it holds, past which the values are arranged afresh.
const FARTHEST_PART: i32 = 8;

impl Planner<'_> {
    /// Places a frame and its values, with the frame's corner at the origin.
    pub(super) fn cluster(&mut self, frame: NodeId) -> Group {
        let node = &self.diagram.nodes[frame];
        let spacing = self.earlier.spacing;
        let earlier = self.earlier.frames.get(&node.key).filter(|_| !node.is_a(FrameKind::Loose));
        // A frame never shrinks, since that would move what is beside it and under it.
        let mut least = shapes::size(node);
        if let Some(earlier) = earlier {
            least = least.union(earlier.rect);
        }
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
        let place = NodePlacement { rect: Rect { bottom, ..least }, rows };
        let mut bounds = place.rect;
        self.positions.frames.insert(node.key, place.clone());
        self.places[frame] = place;
        for &id in &nodes {
            let rect = self.places[id].rect;
            let anchor = Anchor { frame: node.key, offset: rect.corner() - point(left, 0) };
            self.positions.beside.insert(self.diagram.nodes[id].key, anchor);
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
    /// The values that have been placed, in that order.
    nodes: Vec<NodeId>,
}

/// A value of a row, and where the row would have it before it drops.
#[derive(Clone, Copy)]
struct Member {
    id: NodeId,
    rect: Rect,
}

/// How many rows are kept free above and below a row of values.
#[derive(Default)]
struct TurningRoom {
    above: i32,
    below: i32,
}

impl<'p> Cluster<'_, 'p> {
    fn node(&self, id: NodeId) -> &'p Node {
        &self.planner.diagram.nodes[id]
    }

    fn is_waiting(&self, id: NodeId) -> bool {
        self.planner.owners[id] == self.frame && !self.planner.is_placed[id]
    }

    /// How far down some rectangles must go together to be clear of all that is taken.
    fn drop_for(&self, rects: &[Rect]) -> i32 {
        let mut drop = 0;
        while let Some(further) =
            rects.iter().find_map(|rect| self.rows_to_pass_obstacle(rect.moved(point(0, drop))))
        {
            drop += further;
        }
        drop
    }

    /// How far down a rectangle must go to get past the first thing in its way, if anything is.
    fn rows_to_pass_obstacle(&self, rect: Rect) -> Option<i32> {
        let obstacle = self.taken.iter().find(|taken| taken.overlaps(rect))?;
        Some(obstacle.bottom + 1 - rect.top)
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
        self.planner.places[id].rect = rect;
        self.planner.is_placed[id] = true;
        self.nodes.push(id);
    }

    /// Puts back what was here in the last picture. A pair that has grown pushes its row along.
    fn restore(&mut self) {
        let frame = self.node(self.frame);
        if !frame.is_a(FrameKind::Environment) {
            return;
        }
        let mut known = Vec::new();
        for (id, node) in self.planner.diagram.nodes.iter().enumerate() {
            if id != self.frame
                && self.is_waiting(id)
                && let Some(anchor) = self.planner.earlier.beside.get(&node.key)
                && anchor.frame == frame.key
            {
                let rect = shapes::size(node).moved(anchor.offset + point(self.left, 0));
                known.push(Member { id, rect });
            }
        }
        // In reading order, each is pushed only by those to its left.
        known.sort_by_key(|it| (it.rect.top + shapes::waist(self.node(it.id)), it.rect.left));
        for Member { id, mut rect } in known {
            while let Some(obstacle) =
                self.taken.iter().find(|taken| taken.overlaps(self.footprint(id, rect)))
            {
                rect = rect.moved(point(obstacle.right + 1 - rect.left, 0));
            }
            self.put(id, rect);
        }
    }

    /// Places what the bindings point to, and gives their rows. No binding moves up from its row in
    /// `earlier`.
    fn bindings(&mut self, earlier: &[i32]) -> Vec<i32> {
        let slots = &self.node(self.frame).slots;
        let last_settled = slots.iter().rposition(|slot| {
            slot.content.target().is_some_and(|target| self.nodes.contains(&target))
        });
        let mut rows: Vec<i32> = Vec::new();
        for (index, slot) in slots.iter().enumerate() {
            // Moving a binding down moves the later ones too. That must not take one of them away
            // from a value that has been put back.
            let may_move = last_settled.is_none_or(|last| index > last);
            let first_free = rows.last().copied().unwrap_or(shapes::TITLE.y) + 1;
            let row = first_free.max(earlier.get(index).copied().unwrap_or(0));
            let at = point(self.left, row);
            let start_of_arrow = Rect::spanning(at, at + point(BETWEEN_PAIRS, 0));
            let best_row = match slot.content {
                Content::Pointer(target) if self.is_waiting(target) => self.grow(target, at),
                // Room is kept for the function to come, so that its declaration moves nothing.
                Content::Unassigned(Some(lines)) => {
                    let function = Rect::sized(WIDEST_ROW, shapes::function_height(lines));
                    row + self.reserve(self.function_footprint(function.moved(at)))
                }
                Content::Pointer(_) if may_move => row + self.reserve(start_of_arrow),
                // A row that counts what is left out will never have an arrow.
                Content::Remark(_) if slot.name.is_empty() => row,
                _ => row + self.drop_for(&[start_of_arrow]),
            };
            rows.push(if may_move { best_row } else { row });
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
            let rect = self.planner.places[id].rect;
            if let Some(tail) = self.waiting_tail(id) {
                let x = self.footprint(id, rect).right + 1 + 2 * self.spacing;
                let x = if self.is_too_far(x) { self.left } else { x };
                self.grow(tail, point(x, rect.top + 1));
            }
            self.hang_heads(id);
        }
        for id in 0..self.planner.owners.len() {
            if self.is_waiting(id)
                && matches!(self.node(id).shape, Shape::Pair | Shape::Array | Shape::Rune(_))
            {
                self.grow(id, point(self.left, shapes::TITLE.y + 1));
            }
        }
    }

    /// Whether a new part of an old structure has found no room near the pair that holds it.
    fn has_outgrown(&self, restored: usize) -> bool {
        let (old, new) = self.nodes.split_at(restored);
        let top = |id: NodeId| self.planner.places[id].rect.top;
        let holders =
            |part| old.iter().filter(move |&&id| self.node(id).targets().any(|to| to == part));
        new.iter().any(|&part| {
            let distance = holders(part).map(|&id| (top(part) - top(id)).abs()).min();
            distance.is_some_and(|rows| rows > FARTHEST_PART + self.spacing)
        })
    }

    fn clear(&mut self) {
        self.taken.clear();
        for id in self.nodes.drain(..) {
            self.planner.is_placed[id] = false;
        }
    }

    /// What the head of a pair points to. Other nodes have no head.
    fn head(&self, id: NodeId) -> Option<NodeId> {
        let node = self.node(id);
        let Shape::Pair = node.shape else { return None };
        node.slots.first()?.content.target()
    }

    /// What the tail of a pair points to. Other nodes have no tail.
    fn tail(&self, id: NodeId) -> Option<NodeId> {
        let node = self.node(id);
        let Shape::Pair = node.shape else { return None };
        node.slots.last()?.content.target()
    }

    /// What goes to the right of a pair.
    fn waiting_tail(&self, id: NodeId) -> Option<NodeId> {
        self.tail(id).filter(|&tail| self.is_waiting(tail) && !self.is_rear(id, tail))
    }

    /// Whether `rear` is a pair of the list in the first cell of `holder`, as the rear of a queue
    /// is. It is then placed with that list, and not beside the holder.
    fn is_rear(&self, holder: NodeId, rear: NodeId) -> bool {
        let owners = &self.planner.owners;
        let front = self.node(holder).slots[0].content.target();
        // The list may be a cycle, but cannot have more pairs than there are nodes.
        std::iter::successors(front, |&id| self.tail(id))
            .take(owners.len())
            .take_while(|&id| id != holder && owners[id] == self.frame)
            .any(|id| id == rear)
    }

    fn waiting_head(&self, id: NodeId) -> Option<NodeId> {
        self.head(id).filter(|&head| self.is_waiting(head))
    }

    /// The columns to leave for a pair's head, so that the next head can hang beside it. A wide
    /// one gets none, and hangs lower.
    fn width_of_head(&self, id: NodeId) -> i32 {
        let between = BETWEEN_PAIRS + 2 * self.spacing;
        let row = std::iter::successors(self.waiting_head(id), |&id| self.waiting_tail(id));
        let widths =
            row.take(FEWEST_IN_ROW).map(|id| shapes::size(self.node(id)).width() + between);
        let width = widths.sum::<i32>() - between;
        if width <= WIDEST_HEAD { width } else { 0 }
    }

    /// Whether a pair that starts in this column would make its row too wide.
    fn is_too_far(&self, x: i32) -> bool {
        x + NARROWEST_PAIR > self.planner.earlier.width.min(self.left + WIDEST_ROW)
    }

    /// Places a value and all that it holds, at or below a point. Gives the row that an arrow from
    /// the left points at.
    fn grow(&mut self, first: NodeId, at: Point) -> i32 {
        let row = self.claim_row(first, at);
        let rest = self.waiting_tail(row.last().expect("a row has its first value").id);

        let turning = self.turning_room(&row);
        let mut footprints = Vec::new();
        for member in &row {
            let mut footprint = self.footprint(member.id, member.rect);
            footprint.top -= turning.above;
            footprint.bottom += turning.below;
            footprints.push(footprint);
        }
        let drop = point(0, self.drop_for(&footprints));
        self.taken.extend(footprints.iter().map(|footprint| footprint.moved(drop)));
        for member in &row {
            self.put(member.id, member.rect.moved(drop));
        }

        // The rest of the list goes in the next row, so no head may claim it.
        if let Some(rest) = rest {
            self.planner.is_placed[rest] = true;
        }
        let taken_before_heads = self.taken.len();
        for member in row.iter().rev() {
            self.hang_heads(member.id);
        }
        if let Some(rest) = rest {
            let last_pair_and_heads = self.taken[taken_before_heads - 1..].iter();
            let bottom = last_pair_and_heads.map(|taken| taken.bottom).max();
            // The arrow to the rest needs a row of its own to pass under the heads.
            let gap = if self.taken.len() > taken_before_heads { 3 } else { 2 };
            self.grow(rest, point(at.x, bottom.expect("the last pair is taken") + gap));
        }
        at.y + drop.y
    }

    /// Lines up a value and its tails from a point, for as far as the row may go.
    fn claim_row(&mut self, first: NodeId, at: Point) -> Vec<Member> {
        let mut row = Vec::new();
        let mut x = at.x;
        let mut next = Some(first);
        while let Some(id) = next
            && (row.len() < FEWEST_IN_ROW || !self.is_too_far(x))
        {
            let corner = point(x, at.y - shapes::waist(self.node(id)));
            let rect = shapes::size(self.node(id)).moved(corner);
            self.planner.is_placed[id] = true;
            row.push(Member { id, rect });
            next = self.waiting_tail(id);
            let next_has_head = next.is_some_and(|next| self.waiting_head(next).is_some());
            let width = rect.width().max(if next_has_head { self.width_of_head(id) } else { 0 });
            x += width + BETWEEN_PAIRS + 2 * self.spacing;
        }
        row
    }

    /// An arrow that is not straight needs a row to turn in: above if its target has been placed
    /// here already, and below if its target is elsewhere.
    fn turning_room(&self, row: &[Member]) -> TurningRoom {
        let mut room = TurningRoom::default();
        for (index, member) in row.iter().enumerate() {
            let node = self.node(member.id);
            // A function at the end of a list points back to its frame, over the list.
            if index > 0 && node.environment().is_some() {
                room.above = 1;
            }
            let straight_ahead = row.get(index + 1).map(|tail| tail.id);
            for target in node.targets().filter(|&target| Some(target) != straight_ahead) {
                if self.nodes.contains(&target) {
                    room.above = 1;
                } else if !self.is_waiting(target) {
                    room.below = 1;
                }
            }
        }
        room
    }

    /// Places under a pair or an array the waiting values that its cells point to, the last first.
    fn hang_heads(&mut self, id: NodeId) {
        let node = self.node(id);
        let rect = self.planner.places[id].rect;
        let cells: Vec<Rect> = shapes::cells(node, rect).collect();
        for (slot, &cell) in node.slots.iter().zip(&cells).rev() {
            let Some(head) = slot.content.target().filter(|&head| self.is_waiting(head)) else {
                continue;
            };
            if cell != cells[0] && self.is_rear(id, head) {
                continue;
            }
            let from = point(shapes::middle(cell).x, rect.bottom + 1);
            // The arrow comes straight down on a function's left dot, or on a first cell's middle.
            let inset = if self.node(head).slots.is_empty() { shapes::LEFT_DOT.x } else { 2 };
            let waist = self.grow(head, point(from.x - inset, from.y + 1));
            self.taken.push(Rect::spanning(from, point(from.x, waist)));
        }
    }
}
