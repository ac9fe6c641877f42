//! Where an arrow may leave its node and where it may arrive, with a cost for the less natural.

use crate::geometry::Direction::{self, Down, Left, Right, Up};
use crate::geometry::{Point, Rect, point};
use crate::model::{Diagram, FrameKind, Node, NodeId, Shape};
use crate::shapes::{self, Place};

/// A cell just outside a node, and the way that an arrow goes through it.
#[derive(Clone, Copy)]
pub(super) struct Door {
    pub(super) cell: Point,
    pub(super) direction: Direction,
    pub(super) cost: u32,
}

pub(super) struct Wanted {
    pub(super) from: NodeId,
    pub(super) slot: Option<usize>,
    pub(super) to: NodeId,
    pub(super) start: Point,
    /// The likeliest first.
    pub(super) exits: Vec<Door>,
    pub(super) entrances: Vec<Door>,
    /// It contains the entrances.
    pub(super) goal: Rect,
}

impl Wanted {
    pub(super) fn length(&self) -> i32 {
        self.goal.distance(self.exits[0].cell).length()
    }
}

pub(super) fn wanted(diagram: &Diagram, places: &[Place]) -> Vec<Wanted> {
    let mut all = Vec::new();
    for (from, (node, place)) in diagram.nodes.iter().zip(places).enumerate() {
        let pointers = node.slots.iter().enumerate();
        let pointers =
            pointers.filter_map(|(index, slot)| Some((Some(index), slot.content.target()?)));
        for (slot, to) in pointers.chain(node.environment().map(|to| (None, to))) {
            let (start, mut exits) = exits(node, place, slot);
            let entrances = entrances(&diagram.nodes[to], places[to].rect, node.frame().is_some());
            let cells = entrances.iter().map(|door| Rect::spanning(door.cell, door.cell));
            let goal = cells.reduce(Rect::union).unwrap_or_default();
            exits.sort_by_key(|exit| goal.distance(exit.cell).length() + exit.cost as i32);
            all.push(Wanted { from, slot, to, start, exits, entrances, goal });
        }
    }
    all
}

fn exits(node: &Node, place: &Place, slot: Option<usize>) -> (Point, Vec<Door>) {
    let corner = place.rect.corner();
    let (start, body, ways): (_, _, &[_]) = match (&node.shape, slot) {
        (Shape::Function(_), _) => (
            corner + shapes::RIGHT_DOT,
            shapes::BUBBLES.moved(corner),
            &[(Up, 0), (Right, 0), (Down, 0)],
        ),
        (_, None) => (corner + shapes::ENCLOSING, place.rect, &[(Up, 0)]),
        (Shape::Frame(_), Some(index)) => return binding_exits(node, place, index),
        (_, Some(index)) if index + 1 == node.slots.len() => {
            (place.dot(node, index), place.rect, &[(Right, 0), (Down, 2), (Up, 4)])
        }
        (_, Some(index)) => (place.dot(node, index), place.rect, &[(Down, 0), (Up, 2)]),
    };
    let exit = |&(direction, cost): &(Direction, u32)| {
        let mut cell = start;
        while body.contains(cell) {
            cell = cell + direction.step();
        }
        Door { cell, direction, cost }
    };
    (start, ways.iter().map(exit).collect())
}

/// To the right, or along a blank row to the left, which is the clear way to what hangs below.
fn binding_exits(frame: &Node, place: &Place, index: usize) -> (Point, Vec<Door>) {
    let (dot, rect) = (place.dot(frame, index), place.rect);
    let right = Door { cell: point(rect.right + 1, dot.y), direction: Right, cost: 0 };
    let is_blank = |y: &i32| {
        let row = y - rect.top;
        row > shapes::TITLE.y && *y < rect.bottom && !place.rows.contains(&row)
    };
    let left = [dot.y + 1, dot.y - 1].into_iter().find(is_blank);
    let left = left.filter(|_| frame.is_a(FrameKind::Environment));
    let left = left.map(|y| Door { cell: point(rect.left - 1, y), direction: Left, cost: 16 });
    (dot, std::iter::once(right).chain(left).collect())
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
        Shape::Pair | Shape::Array => {
            let mut doors =
                vec![door(left - 1, top + 1, Right, 0), door(right + 1, top + 1, Left, 60)];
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
