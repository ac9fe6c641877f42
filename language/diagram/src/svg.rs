//! A picture as one SVG document that needs no font, script or other file of its own.

mod arrows;
mod canvas;

use canvas::{Canvas, Colour, Position, paint};

use crate::geometry::{Point, Rect, point};
use crate::layout::Picture;
use crate::model::{Content, Diagram, Frame, FrameKind, Function, Node, Shape, Status};
use crate::shapes::{self, Place};

/// A cell in pixels. No common monospace font is wider than 0.6 of its size.
const COLUMN: f32 = 9.0;
const ROW: f32 = 20.0;
const PADDING: Position = (12.0, 20.0);
const BUBBLE: f32 = 1.5 * COLUMN;
/// Pairs are drawn a little lower than their two rows, so that a cell is square.
const CELL_INSET: f32 = 3.0;
const CORNER: f32 = 7.0;

const BOLD: &str = r#" font-weight="bold""#;
const ITALIC: &str = r#" font-style="italic""#;
const SMALL: &str = r#" font-size="12""#;
const SMALL_COLUMN: f32 = 7.25;
const CENTRED: &str = r#" text-anchor="middle""#;
const DASHED: &str = r#" stroke-dasharray="5 4""#;

pub(crate) fn render(picture: &Picture) -> String {
    let diagram = &picture.diagram;
    let (right, bottom) = pixels(picture.end);
    let (mut notes, left) = (Canvas::default(), pixels(picture.places[0].rect.corner()).0);
    let end = footnotes(&mut notes, diagram, (left, bottom + 8.0));

    let mut canvas = Canvas::default();
    canvas.open((right.max(end.0).ceil() + PADDING.0 + 2.0 * COLUMN, end.1 + PADDING.1));
    for (node, place) in diagram.nodes.iter().zip(&picture.places) {
        canvas.faded(node.unreachable, |canvas| match &node.shape {
            Shape::Frame(shape) => frame(canvas, node, shape, place),
            Shape::Pair | Shape::Array => cells(canvas, node, place.rect),
            Shape::Function(shape) => function(canvas, node, shape, place.rect.corner()),
        });
    }
    arrows::draw(&mut canvas, picture);
    canvas.0 + &notes.0 + "</svg>\n"
}

/// The middle of a cell.
fn pixels(at: Point) -> Position {
    (PADDING.0 + at.x as f32 * COLUMN, PADDING.1 + at.y as f32 * ROW)
}

/// Where a text that starts in a cell does.
fn start(at: Point) -> Position {
    let (x, y) = pixels(at);
    (x - COLUMN / 2.0, y)
}

fn corners(rect: Rect) -> (Position, Position) {
    (pixels(rect.corner()), pixels(point(rect.right, rect.bottom)))
}

fn content(canvas: &mut Canvas, at: Position, content: &Content, style: &str) {
    let (colour, slant) = match content {
        Content::Pointer(_) => return,
        Content::Simple(_) | Content::Null => (Colour::Ink, ""),
        Content::Unassigned(_) => (Colour::Unassigned, ITALIC),
        Content::Remark(_) | Content::Cut(_) => (Colour::Quiet, ITALIC),
    };
    canvas.text(at, &content.text(), colour, &format!("{slant}{style}"));
}

fn frame(canvas: &mut Canvas, node: &Node, frame: &Frame, place: &Place) {
    let (from, to) = corners(place.rect);
    if frame.kind != FrameKind::Loose {
        frame_box(canvas, node, frame, from, to);
    }
    for (index, slot) in node.slots.iter().enumerate() {
        let (name, value) = place.binding(index, slot);
        if slot.changed {
            let y = pixels(name).1;
            let highlight = paint(Some(Colour::Highlight), None);
            canvas.rect(
                (from.0 + 6.0, y - ROW / 2.0),
                (to.0 - 6.0, y + ROW / 2.0),
                4.0,
                &highlight,
            );
        }
        match frame.kind {
            FrameKind::Loose => canvas.text(start(name), &slot.name, Colour::Quiet, ITALIC),
            _ => canvas.text(start(name), &slot.name, Colour::Ink, ""),
        }
        content(canvas, start(value), &slot.content, "");
    }
}

fn frame_box(canvas: &mut Canvas, node: &Node, frame: &Frame, from: Position, to: Position) {
    let (outline, header) = match frame.status {
        Some(Status::Current) => (Colour::Current, Colour::CurrentHeader),
        Some(Status::Selected) => (Colour::Current, Colour::Header),
        Some(Status::Pending) => (Colour::Environment, Colour::Header),
        None => (Colour::Quiet, Colour::Header),
    };
    let header = paint(Some(if node.is_new { Colour::Highlight } else { header }), None);
    let is_gap = frame.kind == FrameKind::Gap;
    let is_collapsed = to.1 - from.1 <= 2.0 * ROW;
    if is_collapsed && !is_gap {
        canvas.rect(from, to, CORNER, &header);
    } else if !is_gap {
        canvas.rect(from, to, CORNER, &paint(Some(Colour::Frame), None));
        let rule = from.1 + 1.4 * ROW;
        canvas.rect(from, (to.0, rule), CORNER, &header);
        canvas.rect((from.0, rule - CORNER), (to.0, rule), 0.0, &header);
    }
    let weight = match frame.status {
        _ if is_gap || node.unreachable => DASHED,
        Some(Status::Current) => r#" stroke-width="3""#,
        _ => "",
    };
    canvas.rect(from, to, CORNER, &(paint(None, Some(outline)) + weight));

    let x = from.0 + (shapes::TITLE.x as f32 - 0.5) * COLUMN;
    let y = from.1 + if is_collapsed { ROW } else { 0.8 * ROW };
    canvas.text((x, y), &frame.label, Colour::Ink, BOLD);
    let origin = (x + shapes::origin_offset(frame) as f32 * COLUMN, y);
    canvas.text(origin, &frame.origin, Colour::Quiet, if is_gap { ITALIC } else { "" });

    if let Some(tag) = node.tag() {
        let (left, right) = (to.0 - 22.0 - tag.len() as f32 * SMALL_COLUMN, to.0 - 10.0);
        let is_solid = frame.status == Some(Status::Current);
        let (fill, ink) =
            if is_solid { (outline, Colour::Paper) } else { (Colour::Paper, outline) };
        let pill = paint(Some(fill), Some(outline));
        canvas.rect((left, from.1 - 10.0), (right, from.1 + 6.0), 8.0, &pill);
        canvas.text(((left + right) / 2.0, from.1 - 3.5), tag, ink, &format!("{SMALL}{CENTRED}"));
    }
}

fn cells(canvas: &mut Canvas, node: &Node, rect: Rect) {
    let inset = |rect| {
        let (from, to) = corners(rect);
        ((from.0, from.1 + CELL_INSET), (to.0, to.1 - CELL_INSET))
    };
    let mut lines = String::new();
    for (index, (slot, cell)) in node.slots.iter().zip(shapes::cells(node, rect)).enumerate() {
        let (from @ (left, top), to @ (right, bottom)) = inset(cell);
        if slot.changed || node.is_new {
            canvas.rect(from, to, 3.0, &paint(Some(Colour::Highlight), None));
        }
        if index > 0 {
            lines += &format!("M{left} {top}V{bottom}");
        }
        if let Some(label) = shapes::index_label(node, index) {
            canvas.text((left + 2.0, top - 9.0), &label, Colour::Quiet, r#" font-size="10""#);
        }
        let middle = ((left + right) / 2.0, (top + bottom) / 2.0);
        match slot.content {
            Content::Null => {
                lines += &format!("M{} {}L{} {}", left + 1.0, bottom - 1.0, right - 1.0, top + 1.0)
            }
            _ => content(canvas, middle, &slot.content, CENTRED),
        }
    }
    let ((from, to), outline) = (inset(rect), paint(None, Some(Colour::Ink)));
    canvas.rect(from, to, 3.0, &outline);
    if !lines.is_empty() {
        canvas.path(&lines, &outline);
    }
}

fn function(canvas: &mut Canvas, node: &Node, function: &Function, corner: Point) {
    let fill = if node.is_new { Colour::Highlight } else { Colour::Paper };
    for dot in [shapes::LEFT_DOT, shapes::RIGHT_DOT] {
        canvas.circle(pixels(corner + dot), BUBBLE, &paint(Some(fill), Some(Colour::Ink)));
    }
    if let Content::Remark(name) = &function.environment {
        let at = corner + shapes::ENVIRONMENT_NAME;
        arrows::to_text(canvas, corner + shapes::RIGHT_DOT, at, Colour::Environment);
        canvas.text(start(at), name, Colour::Environment, BOLD);
    }
    let code = corner + shapes::CODE;
    arrows::to_text(canvas, corner + shapes::LEFT_DOT, code + shapes::LEFT_DOT, Colour::Ink);
    canvas.text(start(code), shapes::PARAMETERS.trim_end(), Colour::Quiet, "");
    let parameters = start(code + point(shapes::PARAMETERS.len() as i32, 0));
    content(canvas, parameters, &shapes::parameters(function), "");
    canvas.text(start(code + point(0, 1)), shapes::BODY.trim_end(), Colour::Quiet, "");
    for (y, line) in (1..).zip(&function.body) {
        let text = line.trim_start_matches(' ');
        let x = shapes::BODY.len() + line.len() - text.len();
        canvas.text(start(code + point(x as i32, y)), text, Colour::Ink, "");
    }
}

/// The key to the signs, and what is left out. Gives the right and the bottom of it all.
fn footnotes(canvas: &mut Canvas, diagram: &Diagram, (left, top): Position) -> Position {
    let mut end = (left, top);
    let key = diagram.has_bindings().then_some("x := constant   x: variable");
    let changes = diagram.has_changes().then_some("changed by the last step");
    let remarks = diagram.remarks();
    for note in [key, changes].into_iter().flatten().chain(remarks.iter().map(String::as_str)) {
        let (right, y) = (left + note.chars().count() as f32 * SMALL_COLUMN, end.1 + ROW);
        if Some(note) == changes {
            let highlight = paint(Some(Colour::Highlight), None);
            canvas.rect((left - 4.0, y - 8.0), (right + 4.0, y + 10.0), 4.0, &highlight);
        }
        canvas.text((left, y), note, Colour::Quiet, SMALL);
        end = (end.0.max(right), y);
    }
    end
}
