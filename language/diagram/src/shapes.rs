//! The size of each kind of node, and where on it its parts are. The layout and both renderers
//! read these, so they agree.
//!
//! ```text
//! ╭───┴── pending ╮
//! │ E1 make_adder │◄──────╮           ┌───┬───┐
//! │ add := ●──────┼──►(●)(●)       ──►│ 1 │ ●─┼──►
//! ╰───────────────╯    ▼              └───┴───┘
//!                     parameters: x
//! ```

use crate::geometry::{Point, Rect, point};
use crate::label::Label;
use crate::model::{Column, Content, EMPTY, Frame, FrameKind, Function, Key, Node, Shape, Slot};

/// From a frame's corner: its title, and where the arrow to its enclosing frame starts.
pub(crate) const TITLE: Point = point(2, 1);
pub(crate) const ENCLOSING: Point = point(4, 0);

/// From a function's corner.
pub(crate) const BUBBLES: Rect = Rect { left: 0, top: 0, right: 5, bottom: 0 };
pub(crate) const LEFT_DOT: Point = point(1, 0);
pub(crate) const RIGHT_DOT: Point = point(4, 0);
pub(crate) const CODE: Point = point(0, 2);
pub(crate) const ENVIRONMENT_NAME: Point = point(9, 0);
pub(crate) const PARAMETERS: &str = "parameters: ";
pub(crate) const BODY: &str = "body: ";

/// Where a node is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct NodePlacement {
    pub(crate) rect: Rect,
    /// For each of a frame's bindings, its row, counted from the frame's top.
    pub(crate) rows: Vec<i32>,
}

impl NodePlacement {
    /// Where a binding's name starts, and then where its value does.
    pub(crate) fn binding(&self, index: usize, slot: &Slot) -> (Point, Point) {
        let name = self.rect.corner() + point(TITLE.x, self.rows[index]);
        (name, name + point(name_width(slot), 0))
    }

    /// Where the pointer of a slot starts.
    pub(crate) fn dot(&self, node: &Node, index: usize) -> Point {
        match node.shape {
            Shape::Frame(_) => {
                let (_, value) = self.binding(index, &node.slots[index]);
                value
            }
            _ => middle(cells(node, self.rect).nth(index).expect("each slot has a cell")),
        }
    }

    /// The parts of the node that arrows must go around.
    pub(crate) fn solids(&self, node: &Node) -> Vec<Rect> {
        let Shape::Function(function) = &node.shape else { return vec![self.rect] };
        // A function has a ragged right side, and arrows may pass through the room that it leaves.
        let bubbles = Rect { right: top_width(function) - 1, ..BUBBLES };
        let stem = Rect::spanning(point(0, 1), LEFT_DOT + point(1, 1));
        let mut solids = vec![bubbles, stem];
        for (y, width) in (CODE.y..).zip(code_widths(function)) {
            solids.push(Rect::spanning(point(0, y), point(CODE.x + width, y)));
        }
        solids.into_iter().map(|solid| solid.moved(self.rect.corner())).collect()
    }
}

/// The rectangle from the origin that holds all these places.
pub(crate) fn bounds(places: &[NodePlacement]) -> Rect {
    places.iter().fold(Rect::default(), |all, place| all.union(place.rect))
}

/// The least that a node needs, with its corner at the origin. A frame may be stretched.
pub(crate) fn size(node: &Node) -> Rect {
    match &node.shape {
        Shape::Frame(frame) => Rect::sized(frame_width(node, frame), node.slots.len() as i32 + 3),
        Shape::Pair | Shape::Array | Shape::Rune(_) => {
            let width = node.slots.iter().map(|slot| cell_width(&slot.content)).sum::<i32>() + 1;
            Rect::sized(width, if let Shape::Rune(Some(_)) = node.shape { 5 } else { 3 })
        }
        Shape::Function(function) => {
            let code =
                CODE.x + code_widths(function).max().expect("the parameters have a line") + 1;
            Rect::sized(code.max(top_width(function)), function_height(function.body.len()))
        }
    }
}

pub(crate) fn function_height(body_lines: usize) -> i32 {
    CODE.y + 1 + body_lines as i32
}

/// The row, from its top, that an arrow from the left points at.
pub(crate) fn waist(node: &Node) -> i32 {
    match node.shape {
        Shape::Function(_) => 0,
        Shape::Frame(_) | Shape::Pair | Shape::Array | Shape::Rune(_) => 1,
    }
}

fn frame_width(node: &Node, frame: &Frame) -> i32 {
    let slots = node.slots.iter().map(|slot| name_width(slot) + slot.content.text().width());
    let widest = slots.max().unwrap_or(0);
    let title = origin_offset(frame) + frame.origin.width();
    // There is always room for "selected", so that a frame keeps its size when it gets a tag.
    let tag = ENCLOSING.x + node.tag().map_or(0, str::len).max("selected".len()) as i32;
    match frame.kind {
        FrameKind::Loose => TITLE.x + widest,
        FrameKind::Column => Column::WIDTH as i32 + 2 * TITLE.x,
        _ if node.key == Key::Global => title + 2 * TITLE.x,
        _ => widest.max(title).max(tag) + 2 * TITLE.x,
    }
}

/// How far the words for what made a frame are from the start of its title.
pub(crate) fn origin_offset(frame: &Frame) -> i32 {
    spaced(&frame.label)
}

fn name_width(slot: &Slot) -> i32 {
    spaced(&slot.name)
}

/// The width of a label and of the space after it. An empty label needs no space.
fn spaced(label: &Label) -> i32 {
    if label.is_empty() { 0 } else { label.width() + 1 }
}

/// The width of a cell with one of its two sides, since neighbours share a side.
pub(crate) fn cell_width(content: &Content) -> i32 {
    if *content == Content::Null { 4 } else { content.text().width() + 3 }
}

/// The cells of a pair or an array. Neighbours share a side.
pub(crate) fn cells(node: &Node, rect: Rect) -> impl Iterator<Item = Rect> {
    let mut left = rect.left;
    node.slots.iter().map(move |slot| {
        let cell = Rect { left, right: left + cell_width(&slot.content), ..rect };
        left = cell.right;
        cell
    })
}

pub(crate) fn middle(cell: Rect) -> Point {
    point((cell.left + cell.right) / 2, cell.top + 1)
}

/// The index that is written at a cell. A mark for the rest of an array has none.
pub(crate) fn index_label(node: &Node, index: usize) -> Option<String> {
    let content = &node.slots[index].content;
    let is_rest = matches!(content, Content::Cut(Some(_))) && index + 1 == node.slots.len();
    let is_element = !is_rest && !node.is_folded && *content != Content::Remark(EMPTY.into());
    if matches!(node.shape, Shape::Array) && is_element { Some(index.to_string()) } else { None }
}

fn top_width(function: &Function) -> i32 {
    match &function.environment {
        Content::Remark(name) => ENVIRONMENT_NAME.x + name.width(),
        _ => BUBBLES.width(),
    }
}

fn code_widths(function: &Function) -> impl Iterator<Item = i32> {
    let body = function.body.iter().map(|line| BODY.len() as i32 + line.width());
    std::iter::once(PARAMETERS.len() as i32 + parameters(function).text().width()).chain(body)
}

pub(crate) fn parameters(function: &Function) -> Content {
    if function.parameters.is_empty() {
        Content::Remark("none".into())
    } else {
        Content::Simple(function.parameters.clone())
    }
}
