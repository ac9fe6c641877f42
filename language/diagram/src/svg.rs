//! A picture as one SVG document that needs no font, script or other file of its own.

mod arrows;
pub(crate) mod calls;
mod canvas;
mod scale;

use canvas::{Canvas, Colour, FADED, paint};
use scale::{BUBBLE, CELL_INSET, COLUMN, PADDING, Pixel, ROW, pixel};

use crate::folds;
use crate::geometry::{Direction, Point, Rect, point};
use crate::model::{Content, Diagram, Frame, FrameKind, Function, Node, Shape, Status};
use crate::picture::Picture;
use crate::shapes::{self, NodePlacement};

pub(crate) const TITLE_OF_DATA: &str = "Box-and-pointer diagram";

/// The radius of a frame's corners.
const CORNER: f32 = 7.0;

const BOLD: &str = r#" font-weight="bold""#;
const ITALIC: &str = r#" font-style="italic""#;
const SMALL: &str = r#" font-size="12""#;
/// The width of a character of small text.
const SMALL_COLUMN: f32 = 7.25;
const CENTRED: &str = r#" text-anchor="middle""#;
/// By this a page finds what to scroll to.
const CHANGED: &str = r#" data-changed="""#;
const DASHED: &str = r#" stroke-dasharray="5 4""#;

pub(crate) fn render(picture: &Picture) -> String {
    let diagram = &picture.diagram;
    let end_of_nodes = Pixel::middle_of(picture.end);
    // The notes come last, but are painted first since the size of the document depends on them.
    let mut notes = Canvas::default();
    let left = Pixel::middle_of(picture.places[0].rect.corner()).x;
    let end_of_notes = footnotes(&mut notes, diagram, pixel(left, end_of_nodes.y + 8.0));

    let mut canvas = Canvas::default();
    let right = end_of_nodes.x.max(end_of_notes.x).ceil();
    let title = if diagram.has_frames() { "Environment diagram" } else { TITLE_OF_DATA };
    canvas.open(title, right + PADDING.x + 2.0 * COLUMN, end_of_notes.y + PADDING.y);
    for (node, place) in diagram.nodes.iter().zip(&picture.places) {
        canvas.group(&attributes(node), |canvas| match &node.shape {
            Shape::Frame(shape) => frame(canvas, node, shape, place),
            Shape::Pair | Shape::Array | Shape::Rune(None) => cells(canvas, node, place.rect),
            Shape::Rune(Some(picture)) => rune(canvas, node, picture, place.rect),
            Shape::Function(shape) => function(canvas, node, shape, place.rect.corner()),
        });
    }
    arrows::draw(&mut canvas, picture);
    canvas.0 + &notes.0 + "</svg>\n"
}

/// Of the group around a node. An editor folds it by `data-key` and `data-folded`.
fn attributes(node: &Node) -> String {
    let mut attributes = String::new();
    if node.unreachable {
        attributes += FADED;
    }
    if node.is_new {
        attributes += CHANGED;
    }
    if let Some(name) = folds::name(node) {
        attributes += &format!(r#" data-key="{name}""#);
        if node.is_folded {
            attributes += r#" data-folded="""#;
        }
    }
    attributes
}

fn content(canvas: &mut Canvas, at: Pixel, content: &Content, style: &str) {
    let (colour, slant) = match content {
        Content::Pointer(_) | Content::Blank(_) => return,
        Content::Simple(_) | Content::Null => (Colour::Ink, ""),
        Content::Unassigned(_) => (Colour::Unassigned, ITALIC),
        Content::Remark(_) | Content::Cut(_) => (Colour::Quiet, ITALIC),
    };
    canvas.text(at, &content.text(), colour, &format!("{slant}{style}"));
}

fn frame(canvas: &mut Canvas, node: &Node, frame: &Frame, place: &NodePlacement) {
    let from = Pixel::middle_of(place.rect.corner());
    let to = Pixel::middle_of(place.rect.far_corner());
    if frame.kind != FrameKind::Loose {
        frame_box(canvas, node, frame, from, to);
    }
    for (index, slot) in node.slots.iter().enumerate() {
        let (name, value) = place.binding(index, slot);
        if slot.changed {
            let y = Pixel::middle_of(name).y;
            let highlight = paint(Some(Colour::Highlight), None) + CHANGED;
            canvas.rect(
                pixel(from.x + 6.0, y - ROW / 2.0),
                pixel(to.x - 6.0, y + ROW / 2.0),
                4.0,
                &highlight,
            );
        }
        match frame.kind {
            FrameKind::Loose => {
                canvas.text(Pixel::start_of(name), &slot.name, Colour::Quiet, ITALIC)
            }
            _ => canvas.text(Pixel::start_of(name), &slot.name, Colour::Ink, ""),
        }
        content(canvas, Pixel::start_of(value), &slot.content, "");
        if let Content::Blank(_) = slot.content {
            // The line runs to the frame's side, which gives more room and less of a hint.
            let start = Pixel::start_of(value).toward(Direction::Down, 7.0);
            let line = format!("M{start}H{}", to.x - COLUMN);
            canvas.path(&line, &paint(None, Some(Colour::Quiet)));
        }
    }
}

fn frame_box(canvas: &mut Canvas, node: &Node, frame: &Frame, from: Pixel, to: Pixel) {
    let outline = match frame.status {
        Some(Status::Current | Status::Selected) => Colour::Current,
        Some(Status::Pending) => Colour::Environment,
        None => Colour::Quiet,
    };
    let header = match frame.status {
        _ if node.is_new => Colour::Highlight,
        Some(Status::Current) => Colour::CurrentHeader,
        _ => Colour::Header,
    };
    let header = paint(Some(header), None);
    let is_gap = frame.kind == FrameKind::Gap;
    let is_collapsed = to.y - from.y <= 2.0 * ROW;
    if is_collapsed && !is_gap {
        canvas.rect(from, to, CORNER, &header);
    } else if !is_gap {
        canvas.rect(from, to, CORNER, &paint(Some(Colour::Frame), None));
        let rule = from.y + 1.4 * ROW;
        canvas.rect(from, pixel(to.x, rule), CORNER, &header);
        // This squares off the two lower corners of the header.
        canvas.rect(pixel(from.x, rule - CORNER), pixel(to.x, rule), 0.0, &header);
    }
    let weight = match frame.status {
        _ if is_gap || node.unreachable => DASHED,
        Some(Status::Current) => r#" stroke-width="3""#,
        _ => "",
    };
    canvas.rect(from, to, CORNER, &(paint(None, Some(outline)) + weight));

    let x = from.x + (shapes::TITLE.x as f32 - 0.5) * COLUMN;
    let y = from.y + if is_collapsed { ROW } else { 0.8 * ROW };
    canvas.text(pixel(x, y), &frame.label, Colour::Ink, BOLD);
    let origin = pixel(x + shapes::origin_offset(frame) as f32 * COLUMN, y);
    canvas.text(origin, &frame.origin, Colour::Quiet, if is_gap { ITALIC } else { "" });

    if let Some(tag) = node.tag() {
        let is_solid = frame.status == Some(Status::Current);
        pill(canvas, tag, pixel(to.x, from.y), outline, is_solid);
    }
}

/// The word on a frame's top edge, near its top right corner.
fn pill(canvas: &mut Canvas, word: &str, corner: Pixel, colour: Colour, is_solid: bool) {
    let left = corner.x - 22.0 - word.len() as f32 * SMALL_COLUMN;
    let right = corner.x - 10.0;
    let fill = if is_solid { colour } else { Colour::Paper };
    let ink = if is_solid { Colour::Paper } else { colour };
    let style = paint(Some(fill), Some(colour));
    canvas.rect(pixel(left, corner.y - 10.0), pixel(right, corner.y + 6.0), 8.0, &style);
    let middle = pixel((left + right) / 2.0, corner.y - 3.5);
    canvas.text(middle, word, ink, &format!("{SMALL}{CENTRED}"));
}

fn cells(canvas: &mut Canvas, node: &Node, rect: Rect) {
    let top_left = |rect: Rect| Pixel::middle_of(rect.corner()).toward(Direction::Down, CELL_INSET);
    let bottom_right =
        |rect: Rect| Pixel::middle_of(rect.far_corner()).toward(Direction::Up, CELL_INSET);
    let mut lines = String::new();
    for (index, (slot, cell)) in node.slots.iter().zip(shapes::cells(node, rect)).enumerate() {
        let from = top_left(cell);
        let to = bottom_right(cell);
        if slot.changed || node.is_new {
            canvas.rect(from, to, 3.0, &(paint(Some(Colour::Highlight), None) + CHANGED));
        }
        if index > 0 {
            lines += &format!("M{from}V{}", to.y);
        }
        if let Some(label) = shapes::index_label(node, index) {
            let at = pixel(from.x + 2.0, from.y - 9.0);
            canvas.text(at, &label, Colour::Quiet, r#" font-size="10""#);
        }
        if slot.content == Content::Null {
            // The book draws the empty list as a slash through its cell.
            let bottom_left = pixel(from.x + 1.0, to.y - 1.0);
            let top_right = pixel(to.x - 1.0, from.y + 1.0);
            lines += &format!("M{bottom_left}L{top_right}");
        } else {
            let middle = pixel((from.x + to.x) / 2.0, (from.y + to.y) / 2.0);
            content(canvas, middle, &slot.content, CENTRED);
        }
    }
    let outline = paint(None, Some(Colour::Ink));
    canvas.rect(top_left(rect), bottom_right(rect), 3.0, &outline);
    if !lines.is_empty() {
        canvas.path(&lines, &outline);
    }
}

fn rune(canvas: &mut Canvas, node: &Node, picture: &media::Picture, rect: Rect) {
    /// In pixels of the image, which are twice as fine as those of the diagram.
    const SIDE: usize = 136;
    let from = Pixel::middle_of(rect.corner()).toward(Direction::Down, CELL_INSET);
    let to = Pixel::middle_of(rect.far_corner()).toward(Direction::Up, CELL_INSET);
    let fill = if node.is_new { Colour::Highlight } else { Colour::Paper };
    canvas.rect(from, to, 3.0, &paint(Some(fill), Some(Colour::Ink)));
    if let Content::Blank(_) = node.slots[0].content {
        return;
    }
    let side = SIDE as f32 / 2.0;
    let corner = pixel((from.x + to.x - side) / 2.0, (from.y + to.y - side) / 2.0);
    canvas.image(corner, side, &picture.thumbnail(SIDE).png());
}

fn function(canvas: &mut Canvas, node: &Node, function: &Function, corner: Point) {
    let fill = if node.is_new { Colour::Highlight } else { Colour::Paper };
    for dot in [shapes::LEFT_DOT, shapes::RIGHT_DOT] {
        canvas.circle(
            Pixel::middle_of(corner + dot),
            BUBBLE,
            &paint(Some(fill), Some(Colour::Ink)),
        );
    }
    if let Content::Remark(name) = &function.environment {
        let at = corner + shapes::ENVIRONMENT_NAME;
        arrows::to_text(canvas, corner + shapes::RIGHT_DOT, at, Colour::Environment);
        canvas.text(Pixel::start_of(at), name, Colour::Environment, BOLD);
    }
    let code = corner + shapes::CODE;
    arrows::to_text(canvas, corner + shapes::LEFT_DOT, code + shapes::LEFT_DOT, Colour::Ink);
    canvas.text(Pixel::start_of(code), shapes::PARAMETERS.trim_end(), Colour::Quiet, "");
    let parameters = Pixel::start_of(code + point(shapes::PARAMETERS.len() as i32, 0));
    content(canvas, parameters, &shapes::parameters(function), "");
    canvas.text(Pixel::start_of(code + point(0, 1)), shapes::BODY.trim_end(), Colour::Quiet, "");
    for (y, line) in (1..).zip(&function.body) {
        let text = line.trim_start_matches(' ');
        let x = shapes::BODY.len() + line.len() - text.len();
        canvas.text(Pixel::start_of(code + point(x as i32, y)), text, Colour::Ink, "");
    }
}

/// The key to the signs, and what is left out. Gives the right and the bottom of it all.
fn footnotes(canvas: &mut Canvas, diagram: &Diagram, start: Pixel) -> Pixel {
    let mut end = start;
    let mut add = |note: &str, is_highlighted: bool| {
        let right = start.x + note.chars().count() as f32 * SMALL_COLUMN;
        let y = end.y + ROW;
        if is_highlighted {
            let highlight = paint(Some(Colour::Highlight), None);
            canvas.rect(
                pixel(start.x - 4.0, y - 8.0),
                pixel(right + 4.0, y + 10.0),
                4.0,
                &highlight,
            );
        }
        canvas.text(pixel(start.x, y), note, Colour::Quiet, SMALL);
        end = pixel(end.x.max(right), y);
    };
    if diagram.has_bindings() {
        add("x := constant   x: variable", false);
    }
    if diagram.has_changes() {
        add("changed by the last step", true);
    }
    for remark in diagram.remarks() {
        add(&remark, false);
    }
    end
}
