//! Arrows: round at their bends, and with a hop where one crosses another.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::canvas::{Canvas, Colour, FADED, paint};
use super::scale::{BUBBLE, CELL_INSET, COLUMN, Pixel, ROW};
use crate::geometry::{Direction, Point};
use crate::model::Shape;
use crate::picture::{Arrow, Picture};

/// The radius of a bend, of a hop and of a dot, and the length of a head.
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
    // Faded arrows are painted first and changed ones last, so that the latter lie on top.
    arrows.sort_by_key(|arrow| (!nodes[arrow.from].unreachable, is_changed(arrow)));
    for arrow in arrows {
        let colour = match arrow.slot {
            _ if is_changed(arrow) => Colour::Changed,
            Some(_) => Colour::Ink,
            None => Colour::Environment,
        };
        canvas.group(if nodes[arrow.from].unreachable { FADED } else { "" }, |canvas| {
            // The earlier arrow has drawn the rest, unless this one must stand out.
            let merged = arrow.merges_at.filter(|_| !is_changed(arrow));
            let own_path = match merged {
                // One cell more shows which way it bends as it merges.
                Some(index) => &arrow.path[..=index + 1],
                None => &arrow.path,
            };
            let mut data = line(own_path, &crossings);
            if merged.is_none() {
                let (tip, direction) = tip(arrow, &nodes[arrow.to].shape);
                _ = write!(data, "L{}", tip.toward(direction, 1.0 - HEAD));
                head(canvas, tip, direction, colour);
            }
            canvas.path(&data, &paint(None, Some(colour)));
            if arrow.slot.is_some() || nodes[arrow.from].frame().is_none() {
                dot(canvas, Pixel::middle_of(arrow.path[0]), colour);
            }
        });
    }
}

/// The data of a path through these cells, as far as the last but one.
fn line(path: &[Point], crossings: &FxHashSet<Point>) -> String {
    let mut data = format!("M{}", Pixel::middle_of(path[0]));
    for (index, cells) in path.windows(3).enumerate() {
        let arriving = Direction::between(cells[0], cells[1]);
        let leaving = Direction::between(cells[1], cells[2]);
        let at = Pixel::middle_of(cells[1]);
        if arriving != leaving {
            let from = at.toward(arriving, -BEND);
            let to = at.toward(leaving, BEND);
            _ = write!(data, "L{from}Q{at} {to}");
        } else if arriving.is_horizontal() && crossings.contains(&cells[1]) {
            let from = at.toward(arriving, -HOP);
            let to = at.toward(arriving, HOP);
            // The hop is upwards, whichever way the arrow goes.
            let clockwise = u8::from(arriving == Direction::Right);
            _ = write!(data, "L{from}A{HOP} {} 0 0 {clockwise} {to}", HOP + 1.0);
        } else if index + 3 == path.len() {
            _ = write!(data, "L{at}");
        }
    }
    data
}

/// Where an arrow touches its target, whose outline is not always in the middle of a cell.
fn tip(arrow: &Arrow, target: &Shape) -> (Pixel, Direction) {
    let (cell, direction) = arrow.head();
    let distance = match (target, direction.is_horizontal()) {
        (Shape::Function(_), true) => 2.0 * COLUMN - BUBBLE,
        (Shape::Function(_), false) => ROW - BUBBLE,
        (Shape::Pair | Shape::Array | Shape::Rune(_), false) => ROW + CELL_INSET,
        (_, true) => COLUMN,
        (_, false) => ROW,
    };
    (Pixel::middle_of(cell).toward(direction, distance - 1.0), direction)
}

fn head(canvas: &mut Canvas, tip: Pixel, direction: Direction, colour: Colour) {
    let base = tip.toward(direction, -HEAD);
    let across = if direction.is_horizontal() { Direction::Down } else { Direction::Right };
    let data = format!("M{tip}L{}L{}Z", base.toward(across, -4.0), base.toward(across, 4.0));
    canvas.path(&data, &paint(Some(colour), None));
}

fn dot(canvas: &mut Canvas, at: Pixel, colour: Colour) {
    canvas.circle(at, DOT, &paint(Some(colour), None));
}

/// Straight from a dot to the edge of a cell that has text.
pub(super) fn to_text(canvas: &mut Canvas, from: Point, text: Point, colour: Colour) {
    let direction = Direction::between(from, text);
    let tip = Pixel::middle_of(text).toward(direction, -COLUMN);
    let start = Pixel::middle_of(from);
    let end = tip.toward(direction, 1.0 - HEAD);
    canvas.path(&format!("M{start}L{end}"), &paint(None, Some(colour)));
    head(canvas, tip, direction, colour);
    dot(canvas, start, colour);
}
