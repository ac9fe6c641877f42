//! A picture in box-drawing characters.

use rustc_hash::FxHashMap;

use crate::geometry::{Direction, Point, Rect, point};
use crate::label::Label;
use crate::model::{Content, Frame, FrameKind, Function, Node, Shape, Status};
use crate::picture::{Arrow, Picture};
use crate::shapes::{self, NodePlacement};

struct Border {
    /// Clockwise from the top left.
    corners: [char; 4],
    horizontal: char,
    vertical: char,
}

const ROUND: Border =
    Border { corners: ['╭', '╮', '╯', '╰'], horizontal: '─', vertical: '│' };
const SQUARE: Border = Border { corners: ['┌', '┐', '┘', '└'], ..ROUND };
const DOUBLE: Border =
    Border { corners: ['╔', '╗', '╝', '╚'], horizontal: '═', vertical: '║' };
const DASHED: Border = Border { horizontal: '╌', vertical: '╎', ..ROUND };

/// The character whose lines touch some sides of a cell. The index has a bit for each side: 1 for
/// up, 2 for right, 4 for down and 8 for left, which is the order of [`Direction`].
const LINES: [char; 16] =
    [' ', '╵', '╶', '╰', '╷', '│', '╭', '├', '╴', '╯', '─', '┴', '╮', '┤', '┬', '┼'];
const CHANGED: char = '»';

pub(crate) fn render(picture: &Picture) -> String {
    let row = vec![" ".to_owned(); picture.end.x as usize + 1];
    let mut canvas = Canvas(vec![row; picture.end.y as usize + 1]);
    for (node, place) in picture.diagram.nodes.iter().zip(&picture.places) {
        match &node.shape {
            Shape::Frame(frame) => canvas.frame(node, frame, place),
            Shape::Pair | Shape::Array | Shape::Rune(_) => canvas.cells(node, place.rect),
            Shape::Function(function) => canvas.function(node, function, place.rect.corner()),
        }
    }
    canvas.arrows(picture);

    let lines: Vec<String> =
        canvas.0.iter().map(|row| row.concat().trim_end().to_owned()).collect();
    let mut text = lines.join("\n").trim_matches('\n').to_owned() + "\n";
    if picture.diagram.has_changes() {
        text += &format!("  {CHANGED} changed by the last step\n");
    }
    for remark in picture.diagram.remarks() {
        text += &format!("  {remark}\n");
    }
    text
}

/// By row and column. A text is all in its first cell, and the others that it covers are empty.
struct Canvas(Vec<Vec<String>>);

impl Canvas {
    fn cell(&mut self, at: Point) -> &mut String {
        &mut self.0[at.y as usize][at.x as usize]
    }

    fn put(&mut self, at: Point, glyph: char) {
        *self.cell(at) = glyph.into();
    }

    /// For the diagram's own characters, which are one column each.
    fn put_all(&mut self, at: Point, glyphs: &str) {
        for (x, glyph) in (0..).zip(glyphs.chars()) {
            self.put(at + point(x, 0), glyph);
        }
    }

    fn write(&mut self, at: Point, text: &Label) {
        for x in 0..text.width() {
            *self.cell(at + point(x, 0)) = if x == 0 { text.to_string() } else { String::new() };
        }
    }

    fn border(&mut self, rect: Rect, border: Border) {
        let Rect { left, top, right, bottom } = rect;
        for at in rect.cells() {
            if at.y == top || at.y == bottom {
                self.put(at, border.horizontal);
            } else if at.x == left || at.x == right {
                self.put(at, border.vertical);
            }
        }
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
        for ((x, y), glyph) in corners.into_iter().zip(border.corners) {
            self.put(point(x, y), glyph);
        }
    }

    /// Puts the sign for a change in the blank before a text.
    fn mark(&mut self, text: Point, changed: bool) {
        if changed {
            self.put(text - point(1, 0), CHANGED);
        }
    }

    fn frame(&mut self, node: &Node, frame: &Frame, place: &NodePlacement) {
        match frame.kind {
            FrameKind::Loose => {}
            FrameKind::Column => self.border(place.rect, SQUARE),
            _ if frame.kind == FrameKind::Gap || node.unreachable => {
                self.border(place.rect, DASHED)
            }
            _ if frame.status == Some(Status::Current) => self.border(place.rect, DOUBLE),
            _ => self.border(place.rect, ROUND),
        }
        if let Some(tag) = node.tag() {
            let start = point(place.rect.right - tag.len() as i32 - 2, place.rect.top);
            self.put_all(start, &format!(" {tag} "));
        }
        let title = place.rect.corner() + shapes::TITLE;
        self.mark(title, node.is_new);
        self.write(title, &frame.label);
        self.write(title + point(shapes::origin_offset(frame), 0), &frame.origin);
        for (index, slot) in node.slots.iter().enumerate() {
            let (name, value) = place.binding(index, slot);
            self.mark(name, slot.changed);
            self.write(name, &slot.name);
            self.write(value, &slot.content.text());
        }
    }

    fn cells(&mut self, node: &Node, rect: Rect) {
        self.border(rect, if node.unreachable { DASHED } else { SQUARE });
        for (index, (slot, cell)) in node.slots.iter().zip(shapes::cells(node, rect)).enumerate() {
            if index > 0 {
                for (y, glyph) in (0..).zip(['┬', '│', '┴']) {
                    self.put(cell.corner() + point(0, y), glyph);
                }
            }
            if let Some(label) = shapes::index_label(node, index) {
                self.put_all(cell.corner() + point(1, 0), &label);
            }
            let at = cell.corner() + point(2, 1);
            self.mark(at, slot.changed || (node.is_new && index == 0));
            match slot.content {
                Content::Null => self.put(at, '╱'),
                _ => self.write(at, &slot.content.text()),
            }
        }
    }

    fn function(&mut self, node: &Node, function: &Function, corner: Point) {
        self.put_all(corner, "(●)(●)");
        if let Content::Remark(name) = &function.environment {
            self.put_all(corner + point(shapes::BUBBLES.width(), 0), "─►");
            self.write(corner + shapes::ENVIRONMENT_NAME, name);
        }
        self.put(corner + shapes::LEFT_DOT + point(0, 1), '▼');
        let code = corner + shapes::CODE;
        self.mark(corner + shapes::LEFT_DOT + point(0, 1), node.is_new);
        self.put_all(code, shapes::PARAMETERS);
        let parameters = shapes::parameters(function).text();
        self.write(code + point(shapes::PARAMETERS.len() as i32, 0), &parameters);
        self.put_all(code + point(0, 1), shapes::BODY);
        for (y, line) in (1..).zip(&function.body) {
            self.write(code + point(shapes::BODY.len() as i32, y), line);
        }
    }

    fn arrows(&mut self, picture: &Picture) {
        // For each cell, the sides that lines touch, as an index of `LINES`.
        let mut sides = FxHashMap::<Point, u8>::default();
        for Arrow { path, .. } in &picture.arrows {
            for cells in path.windows(3) {
                let bit = |other| 1 << Direction::between(cells[1], other) as u8;
                *sides.entry(cells[1]).or_default() |= bit(cells[0]) | bit(cells[2]);
            }
        }
        let crossings = picture.crossings();
        for (at, sides) in sides {
            let glyph = match self.cell(at).as_str() {
                // The horizontal line passes behind, so that a crossing is not taken for a fork.
                _ if crossings.contains(&at) => '│',
                " " => LINES[usize::from(sides)],
                // The rest are where an arrow passes through the side of its own node.
                "║" => '╫',
                ")" => ')',
                _ => '┼',
            };
            self.put(at, glyph);
        }
        for arrow in &picture.arrows {
            // An arrow starts at a dot, or else on the top edge of a frame.
            let cell = self.cell(arrow.path[0]);
            if cell != "●" {
                *cell = if cell == "═" { '╧' } else { '┴' }.into();
            }
            let (head, direction) = arrow.head();
            let glyph = match direction {
                Direction::Up => '▲',
                Direction::Right => '►',
                Direction::Down => '▼',
                Direction::Left => '◄',
            };
            self.put(head, glyph);
        }
    }
}
