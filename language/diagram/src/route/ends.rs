//! Where an arrow may leave its node and where it may arrive, with a cost for the less natural.

use crate::geometry::Direction::{self, Down, Left, Right, Up};
use crate::geometry::{Point, Rect, point};
use crate::model::{Diagram, FrameKind, Node, NodeId, Shape};
use crate::shapes::{self, NodePlacement};

/// A cell just outside a node, and the way that an arrow goes through it.
#[derive(Clone, Copy)]
pub(super) struct Door {
    pub(super) cell: Point,
    pub(super) direction: Direction,
    pub(super) cost: u32,
}

/// An arrow that has no way yet. It leaves its node by an exit, and ends at an entrance.
pub(super) struct Wanted {
    pub(super) from: NodeId,
    pub(super) slot: Option<usize>,
    pub(super) to: NodeId,
    /// Its dot, which is inside the node.
    pub(super) start: Point,
    /// The likeliest first.
    pub(super) exits: Vec<Door>,
    pub(super) entrances: Vec<Door>,
    /// The least rectangle that contains the entrances.
    pub(super) goal: Rect,
}

impl Wanted {
    pub(super) fn likeliest_exit(&self) -> Point {
        self.exits[0].cell
    }

    /// How long the arrow would be with nothing in its way.
    pub(super) fn length(&self) -> i32 {
        self.goal.distance(self.likeliest_exit()).length()
    }
}

pub(super) fn wanted(diagram: &Diagram, places: &[NodePlacement]) -> Vec<Wanted> {
    let mut all = Vec::new();
    for (from, node) in diagram.nodes.iter().enumerate() {
        for (index, slot) in node.slots.iter().enumerate() {
            if let Some(to) = slot.content.target() {
                all.push(arrow(diagram, places, from, Some(index), to));
            }
        }
        if let Some(to) = node.environment() {
            all.push(arrow(diagram, places, from, None, to));
        }
    }
    all
}

fn arrow(
    diagram: &Diagram,
    places: &[NodePlacement],
    from: NodeId,
    slot: Option<usize>,
    to: NodeId,
) -> Wanted {
    let node = &diagram.nodes[from];
    let start = start(node, &places[from], slot);
    let entrances = entrances(&diagram.nodes[to], places[to].rect, node.frame().is_some());
    let cells = entrances.iter().map(|door| Rect::spanning(door.cell, door.cell));
    let goal = cells.reduce(Rect::union).expect("every node has an entrance");
    let mut exits = exits(node, &places[from], slot, start);
    exits.sort_by_key(|exit| goal.distance(exit.cell).length() + exit.cost as i32);
    Wanted { from, slot, to, start, exits, entrances, goal }
}

fn start(node: &Node, place: &NodePlacement, slot: Option<usize>) -> Point {
    match slot {
        Some(index) => place.dot(node, index),
        None if node.frame().is_some() => place.rect.corner() + shapes::ENCLOSING,
        None => place.rect.corner() + shapes::RIGHT_DOT,
    }
}

fn exits(node: &Node, place: &NodePlacement, slot: Option<usize>, start: Point) -> Vec<Door> {
    let body = match node.shape {
        Shape::Function(_) => shapes::BUBBLES.moved(place.rect.corner()),
        _ => place.rect,
    };
    let exit = |direction: Direction, cost: u32| {
        let mut cell = start;
        while body.contains(cell) {
            cell = cell + direction.step();
        }
        Door { cell, direction, cost }
    };
    match (&node.shape, slot) {
        (Shape::Function(_), _) => vec![exit(Up, 0), exit(Right, 0), exit(Down, 0)],
        (Shape::Frame(_), None) => vec![exit(Up, 0)],
        (Shape::Frame(_), Some(_)) => {
            let mut exits = vec![exit(Right, 0)];
            exits.extend(left_exit(node, place, start));
            exits
        }
        // Only the last cell has nothing to its right.
        (_, Some(index)) if index + 1 == node.slots.len() => {
            vec![exit(Right, 0), exit(Down, 2), exit(Up, 4)]
        }
        _ => vec![exit(Down, 0), exit(Up, 2)],
    }
}

/// If the row above or below a binding is blank, its arrow may leave along that row to the left,
/// which is the clear way to what hangs under the frame.
fn left_exit(frame: &Node, place: &NodePlacement, dot: Point) -> Option<Door> {
    if !frame.is_a(FrameKind::Environment) {
        return None;
    }
    let is_blank = |&y: &i32| {
        let row = y - place.rect.top;
        row > shapes::TITLE.y && y < place.rect.bottom && !place.rows.contains(&row)
    };
    let y = [dot.y + 1, dot.y - 1].into_iter().find(is_blank)?;
    Some(Door { cell: point(place.rect.left - 1, y), direction: Left, cost: 16 })
}

fn entrances(target: &Node, rect: Rect, from_frame: bool) -> Vec<Door> {
    let door = |x, y, direction, cost| Door { cell: point(x, y), direction, cost };
    let Rect { left, top, right, bottom } = rect;
    match target.shape {
        Shape::Function(_) => vec![
            door(left - 1, top, Right, 0),
            door(left + shapes::LEFT_DOT.x, top - 1, Down, 0),
            door(left + shapes::BUBBLES.right + 1, top, Left, 4),
        ],
        // A frame's top edge is for its own arrow and its tag, and frames point up if they can.
        Shape::Frame(_) => {
            let sideways = if from_frame { 40 } else { 0 };
            let sides = (top + 1..bottom).flat_map(|y| {
                [door(right + 1, y, Left, sideways), door(left - 1, y, Right, sideways + 10)]
            });
            sides.chain((left + 2..right - 1).map(|x| door(x, bottom + 1, Up, 0))).collect()
        }
        Shape::Pair | Shape::Array | Shape::Rune(_) => {
            let mut doors =
                vec![door(left - 1, top + 1, Right, 0), door(right + 1, top + 1, Left, 60)];
            // An arrow points at the whole pair, so the nearer it comes to the start the better.
            for (index, cell) in shapes::cells(target, rect).enumerate().take(2) {
                for x in cell.left + 2..cell.right - 1 {
                    let cost = 14 * index as u32 + 2;
                    doors.extend([door(x, top - 1, Down, cost), door(x, bottom + 1, Up, cost)]);
                }
            }
            doors
        }
    }
}
