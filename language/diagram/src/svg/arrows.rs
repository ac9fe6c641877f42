//! Arrows: round at their bends, and with a hop where one crosses another.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::canvas::{Canvas, Colour, Position, paint};
use super::{BUBBLE, CELL_INSET, COLUMN, ROW, pixels};
use crate::geometry::{Direction, Point};
use crate::layout::Picture;
use crate::model::Shape;
use crate::route::Arrow;

const BEND: f32 = 4.5;
const HOP: f32 = 4.0;
const HEAD: f32 = 9.0;
const DOT: f32 = 3.5;

pub(super) fn draw(canvas: &mut Canvas, picture: &Picture) {
    let nodes = &picture.diagram.nodes;
    let crossings = picture.crossings();
    let is_changed =
        |arrow: &Arrow| arrow.slot.is_some_and(|slot| nodes[arrow.from].slots[slot].changed);
    let mut arrows: Vec<&Arrow> = picture.arrows.iter().collect();
    arrows.sort_by_key(|arrow| (!nodes[arrow.from].unreachable, is_changed(arrow)));
    for arrow in arrows {
        let colour = match arrow.slot {
            _ if is_changed(arrow) => Colour::Changed,
            Some(_) => Colour::Ink,
            None => Colour::Environment,
        };
        canvas.faded(nodes[arrow.from].unreachable, |canvas| {
            // The earlier arrow has drawn the rest, unless this one must stand out.
            let merged = arrow.merges_at.filter(|_| !is_changed(arrow));
            let mut data =
                line(&arrow.path[..merged.map_or(arrow.path.len(), |at| at + 2)], &crossings);
            if merged.is_none() {
                let (tip, direction) = tip(arrow, &nodes[arrow.to].shape);
                let (x, y) = toward(tip, direction, 1.0 - HEAD);
                _ = write!(data, "L{x} {y}");
                head(canvas, tip, direction, colour);
            }
            canvas.path(&data, &paint(None, Some(colour)));
            if arrow.slot.is_some() || nodes[arrow.from].frame().is_none() {
                dot(canvas, pixels(arrow.path[0]), colour);
            }
        });
    }
}

/// Up to the last bend or hop. A merging arrow ends there.
fn line(path: &[Point], crossings: &FxHashSet<Point>) -> String {
    let (x, y) = pixels(path[0]);
    let mut data = format!("M{x} {y}");
    for (index, cells) in path.windows(3).enumerate() {
        let arriving = Direction::between(cells[0], cells[1]);
        let leaving = Direction::between(cells[1], cells[2]);
        let at @ (x, y) = pixels(cells[1]);
        if arriving != leaving {
            let (from, to) = (toward(at, arriving, -BEND), toward(at, leaving, BEND));
            _ = write!(data, "L{} {}Q{x} {y} {} {}", from.0, from.1, to.0, to.1);
        } else if arriving.is_horizontal() && crossings.contains(&cells[1]) {
            let (from, to) = (toward(at, arriving, -HOP).0, toward(at, arriving, HOP).0);
            let sweep = u8::from(arriving == Direction::Right);
            _ = write!(data, "L{from} {y}A{HOP} {} 0 0 {sweep} {to} {y}", HOP + 1.0);
        } else if index + 3 == path.len() {
            _ = write!(data, "L{x} {y}");
        }
    }
    data
}

/// Where an arrow touches its target, whose outline is not always in the middle of a cell.
fn tip(arrow: &Arrow, target: &Shape) -> (Position, Direction) {
    let (cell, direction) = arrow.head();
    let distance = match (target, direction.is_horizontal()) {
        (Shape::Function(_), true) => 2.0 * COLUMN - BUBBLE,
        (Shape::Function(_), false) => ROW - BUBBLE,
        (Shape::Pair | Shape::Array, false) => ROW + CELL_INSET,
        (_, true) => COLUMN,
        (_, false) => ROW,
    };
    (toward(pixels(cell), direction, distance - 1.0), direction)
}

fn toward((x, y): Position, direction: Direction, distance: f32) -> Position {
    let step = direction.step();
    (x + step.x as f32 * distance, y + step.y as f32 * distance)
}

fn head(canvas: &mut Canvas, tip: Position, direction: Direction, colour: Colour) {
    let base = toward(tip, direction, -HEAD);
    let across = if direction.is_horizontal() { Direction::Down } else { Direction::Right };
    let (left, right) = (toward(base, across, -4.0), toward(base, across, 4.0));
    let data = format!("M{} {}L{} {}L{} {}Z", tip.0, tip.1, left.0, left.1, right.0, right.1);
    canvas.path(&data, &paint(Some(colour), None));
}

fn dot(canvas: &mut Canvas, at: Position, colour: Colour) {
    canvas.circle(at, DOT, &paint(Some(colour), None));
}

/// Straight from a dot to the edge of a cell that has text.
pub(super) fn to_text(canvas: &mut Canvas, from: Point, text: Point, colour: Colour) {
    let direction = Direction::between(from, text);
    let tip = toward(pixels(text), direction, -COLUMN);
    let ((x, y), (end_x, end_y)) = (pixels(from), toward(tip, direction, 1.0 - HEAD));
    canvas.path(&format!("M{x} {y}L{end_x} {end_y}"), &paint(None, Some(colour)));
    head(canvas, tip, direction, colour);
    dot(canvas, (x, y), colour);
}
