//! A picture in box-drawing characters.

use crate::geometry::{Direction, Point, Rect, point};
use crate::label::Label;
use crate::layout::Picture;
use crate::model::{Content, Frame, FrameKind, Function, Node, Shape, Status};
use crate::route::Arrow;
use crate::shapes::{self, Place};

/// The corners clockwise from the top left, then the horizontal and the vertical side.
type Border = [char; 6];
const ROUND: Border = ['╭', '╮', '╯', '╰', '─', '│'];
const SQUARE: Border = ['┌', '┐', '┘', '└', '─', '│'];
const DOUBLE: Border = ['╔', '╗', '╝', '╚', '═', '║'];
const DASHED: Border = ['╭', '╮', '╯', '╰', '╌', '╎'];
const CHANGED: char = '»';

pub(crate) fn render(picture: &Picture) -> String {
    let row = vec![" ".to_owned(); picture.end.x as usize + 1];
    let mut canvas = Canvas(vec![row; picture.end.y as usize + 1]);
    for (node, place) in picture.diagram.nodes.iter().zip(&picture.places) {
        match &node.shape {
            Shape::Frame(frame) => canvas.frame(node, frame, place),
            Shape::Pair | Shape::Array => canvas.cells(node, place.rect),
            Shape::Function(function) => canvas.function(node, function, place.rect.corner()),
        }
    }
    canvas.arrows(picture);

    let lines: Vec<String> =
        canvas.0.iter().map(|row| row.concat().trim_end().to_owned()).collect();
    let mut text = lines.join("\n").trim_matches('\n').to_owned() + "\n";
    let changes =
        picture.diagram.has_changes().then(|| format!("{CHANGED} changed by the last step"));
    let notes = changes.into_iter().chain(picture.diagram.remarks());
    notes.for_each(|note| text += &format!("  {note}\n"));
    text
}

/// By row and column. A text is all in its first cell, and the others that it covers are empty.
struct Canvas(Vec<Vec<String>>);

impl Canvas {
    fn cell(&mut self, at: Point) -> Option<&mut String> {
        self.0.get_mut(at.y as usize)?.get_mut(at.x as usize)
    }

    fn put(&mut self, at: Point, glyph: char) {
        if let Some(cell) = self.cell(at) {
            *cell = glyph.into();
        }
    }

    /// For the diagram's own characters, which are one column each.
    fn put_all(&mut self, at: Point, glyphs: &str) {
        (0..).zip(glyphs.chars()).for_each(|(x, glyph)| self.put(at + point(x, 0), glyph));
    }

    fn write(&mut self, at: Point, text: &Label) {
        for x in 0..text.width() {
            if let Some(cell) = self.cell(at + point(x, 0)) {
                *cell = if x == 0 { text.to_string() } else { String::new() };
            }
        }
    }

    fn border(&mut self, rect: Rect, border: Border) {
        let Rect { left, top, right, bottom } = rect;
        for at in rect.cells() {
            if at.y == top || at.y == bottom {
                self.put(at, border[4]);
            } else if at.x == left || at.x == right {
                self.put(at, border[5]);
            }
        }
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
        corners.into_iter().zip(border).for_each(|((x, y), glyph)| self.put(point(x, y), glyph));
    }

    /// In the blank before a text.
    fn mark(&mut self, text: Point, changed: bool) {
        if changed {
            self.put(text - point(1, 0), CHANGED);
        }
    }

    fn frame(&mut self, node: &Node, frame: &Frame, place: &Place) {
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
                (0..)
                    .zip(['┬', '│', '┴'])
                    .for_each(|(y, c)| self.put(cell.corner() + point(0, y), c));
            }
            if let Some(label) = shapes::index_label(node, index) {
                self.put_all(cell.corner() + point(1, 0), &label);
            }
            let at = cell.corner() + point(2, 1);
            self.mark(at, slot.changed || node.is_new && index == 0);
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
        // For each cell, the sides that lines touch, a bit for each direction.
        let mut sides = rustc_hash::FxHashMap::<Point, u8>::default();
        for Arrow { path, .. } in &picture.arrows {
            for cells in path.windows(3) {
                let bit = |other| 1 << Direction::between(cells[1], other) as u8;
                *sides.entry(cells[1]).or_default() |= bit(cells[0]) | bit(cells[2]);
            }
        }
        let crossings = picture.crossings();
        for (at, sides) in sides {
            let line = " ╵╶╰╷│╭├╴╯─┴╮┤┬┼".chars().nth(sides.into()).unwrap_or(' ');
            let glyph = match self.cell(at).map(|cell| cell.as_str()) {
                // The horizontal line passes behind, so that a crossing is not taken for a fork.
                _ if crossings.contains(&at) => '│',
                Some(" ") => line,
                Some("║") => '╫',
                Some(")") => ')',
                _ => '┼',
            };
            self.put(at, glyph);
        }
        for arrow in &picture.arrows {
            if let Some(cell) = self.cell(arrow.path[0]).filter(|cell| *cell != "●") {
                *cell = if cell == "═" { '╧' } else { '┴' }.into();
            }
            let (head, direction) = arrow.head();
            self.put(head, ['▲', '►', '▼', '◄'][direction as usize]);
        }
    }
}
