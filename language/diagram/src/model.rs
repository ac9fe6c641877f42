//! What a diagram shows, with no word of where. It holds nothing of the machine, so it outlasts
//! the moment that it was taken from.

use std::hash::{BuildHasher, Hash};

use evaluator::Unit;
use rustc_hash::FxBuildHasher;

use crate::label::{Label, count, grouped};

/// A position in [`Diagram::nodes`].
pub(crate) type NodeId = usize;

/// The remark in the one cell of an array without elements.
pub(crate) const EMPTY: &str = "empty";
const CONTROL: &str = "Control";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    /// A frame comes after the one that it is drawn under.
    pub(crate) nodes: Vec<Node>,
    /// Sentences about what is left out.
    pub(crate) notes: Vec<Label>,
    /// How many arrows are left out, though their targets are drawn.
    pub(crate) cut_arrows: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    pub(crate) key: Key,
    pub(crate) shape: Shape,
    /// A frame's bindings, or the cells of a pair or an array.
    pub(crate) slots: Vec<Slot>,
    pub(crate) unreachable: bool,
    /// The last step made it.
    pub(crate) is_new: bool,
    /// Its one slot stands for all that it holds.
    pub(crate) is_folded: bool,
}

/// Tells a node from the others, and finds it again in a diagram of another moment. Frames side by
/// side are in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Key {
    Global,
    Program(Unit, analysis::ScopeId),
    Frame(u64),
    Array(u64),
    /// For what the machine gives no identity, such as a function: a hash of a description of it,
    /// and a number that tells it from others with the same description.
    Described(u64, u32),
}

impl Key {
    pub(crate) fn described(description: impl Hash) -> Key {
        Key::Described(FxBuildHasher.hash_one(description), 0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Frame(Frame),
    Pair,
    Array,
    Function(Function),
    /// Or an image. It has one cell, with a word in it. An SVG has the picture there, unless that is
    /// too intricate.
    Rune(Option<media::Picture>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Frame {
    pub(crate) kind: FrameKind,
    /// `E1`, `Program`
    pub(crate) label: Label,
    /// What made it: `square`, `block`
    pub(crate) origin: Label,
    pub(crate) status: Option<Status>,
    /// What it is drawn under.
    pub(crate) parent: Option<NodeId>,
    /// It has an arrow to its parent.
    pub(crate) is_enclosed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrameKind {
    Environment,
    /// Stands for frames that are left out.
    Gap,
    /// Holds values that no name does. It has no box.
    Loose,
    /// Control or stash.
    Column,
}

/// How a frame's call stands. Of several that a frame has, it shows the last in this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Pending,
    Selected,
    Current,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Function {
    pub(crate) parameters: Label,
    pub(crate) body: Vec<Label>,
    /// A pointer, or the label of a frame that is not drawn.
    pub(crate) environment: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Slot {
    /// `x :=` for a constant and `x:` for a variable, as in the book.
    pub(crate) name: Label,
    pub(crate) content: Content,
    pub(crate) changed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Simple(Label),
    Null,
    /// If a function is going to take its place, this has the number of lines in its body, so that
    /// the layout can keep room for it.
    Unassigned(Option<usize>),
    Pointer(NodeId),
    /// Words in place of a value.
    Remark(Label),
    /// Stands for what there is no room for: so many more, if they have been counted.
    Cut(Option<usize>),
    /// So many columns, for the reader to write a value in.
    Blank(usize),
}

impl Content {
    /// What is written for it. A pointer is its dot.
    pub(crate) fn text(&self) -> Label {
        match self {
            Content::Simple(text) | Content::Remark(text) => text.clone(),
            Content::Null => "null".into(),
            Content::Unassigned(_) => "*unassigned*".into(),
            Content::Pointer(_) => "●".into(),
            Content::Cut(None) => "…".into(),
            Content::Cut(Some(count)) => format!("… {} more", grouped(*count)).as_str().into(),
            Content::Blank(width) => "_".repeat(*width).as_str().into(),
        }
    }

    pub(crate) fn target(&self) -> Option<NodeId> {
        match *self {
            Content::Pointer(target) => Some(target),
            _ => None,
        }
    }

    pub(crate) fn is_cut(&self) -> bool {
        matches!(self, Content::Cut(_))
    }
}

impl Slot {
    pub(crate) fn unnamed(content: Content) -> Slot {
        Slot { name: Label::default(), content, changed: false }
    }

    pub(crate) fn more(count: usize) -> Slot {
        Slot::unnamed(Content::Cut(Some(count)))
    }
}

impl Frame {
    pub(crate) fn new(kind: FrameKind, label: &str, origin: &str, parent: Option<NodeId>) -> Frame {
        let is_enclosed = kind == FrameKind::Environment && parent.is_some();
        Frame {
            kind,
            label: label.into(),
            origin: Label::fit(origin, 32),
            status: None,
            parent,
            is_enclosed,
        }
    }
}

impl Node {
    pub(crate) fn new(key: Key, shape: Shape) -> Node {
        Node { key, shape, slots: Vec::new(), unreachable: false, is_new: false, is_folded: false }
    }

    pub(crate) fn frame(&self) -> Option<&Frame> {
        match &self.shape {
            Shape::Frame(frame) => Some(frame),
            _ => None,
        }
    }

    pub(crate) fn is_a(&self, kind: FrameKind) -> bool {
        self.frame().is_some_and(|frame| frame.kind == kind)
    }

    /// The frame that encloses a frame, or that a function was made in.
    pub(crate) fn environment(&self) -> Option<NodeId> {
        match &self.shape {
            Shape::Frame(frame) => frame.parent.filter(|_| frame.is_enclosed),
            Shape::Function(function) => function.environment.target(),
            _ => None,
        }
    }

    /// What its slots point to.
    pub(crate) fn targets(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        self.slots.iter().filter_map(|slot| slot.content.target())
    }

    /// The word on a frame's top edge.
    pub(crate) fn tag(&self) -> Option<&'static str> {
        Some(match self.frame()?.status {
            Some(Status::Current) => "current",
            Some(Status::Selected) => "selected",
            Some(Status::Pending) => "pending",
            None if self.unreachable => "unreachable",
            None => return None,
        })
    }
}

/// The top of the control or of the stash.
#[derive(Clone, Debug)]
pub struct Column {
    /// At most [`Column::ROWS`] entries, top first.
    pub top: Vec<String>,
    /// How many are under those. `None` if they are too many to count.
    pub rest: Option<usize>,
}

impl Column {
    pub const ROWS: usize = 9;
    pub(crate) const WIDTH: usize = 28;
}

impl Diagram {
    pub fn add_control_and_stash(&mut self, control: &Column, stash: &Column) {
        for (title, column) in [(CONTROL, control), ("Stash", stash)] {
            let frame = Frame::new(FrameKind::Column, title, "top first", None);
            let mut node = Node::new(Key::described(title), Shape::Frame(frame));
            for entry in column.top.iter().take(Column::ROWS) {
                node.slots.push(Slot::unnamed(Content::Simple(Label::fit(entry, Column::WIDTH))));
            }
            if column.rest != Some(0) {
                node.slots.push(Slot::unnamed(Content::Cut(column.rest)));
            }
            self.nodes.push(node);
        }
    }

    /// Makes a worksheet. Each blank is as wide as its value, so that everything stays where it is
    /// in the picture that has the answers.
    pub fn leave_values_blank(&mut self) {
        // The control holds code, and not values.
        for node in self.nodes.iter_mut().filter(|node| node.key != Key::described(CONTROL)) {
            let is_frame = node.frame().is_some();
            for slot in &mut node.slots {
                slot.content = match slot.content {
                    // In a cell it is a diagonal.
                    Content::Null if !is_frame => Content::Blank(1),
                    Content::Simple(_) | Content::Null | Content::Unassigned(None) => {
                        Content::Blank(slot.content.text().width() as usize)
                    }
                    _ => continue,
                };
            }
        }
    }

    pub fn add_note(&mut self, sentence: &str) {
        self.notes.push(sentence.into());
    }

    /// The notes, and one about the arrows that are left out.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<String> = self.notes.iter().map(|note| note.to_string()).collect();
        if self.cut_arrows > 0 {
            remarks.push(format!("No room for {}.", count(self.cut_arrows, "arrow")));
        }
        remarks
    }

    /// Leaves out the arrow from a slot of a node, or else the one to its environment. A mark takes
    /// the place of its dot, and is as wide, so nothing has to move.
    pub(crate) fn cut_arrow(&mut self, from: NodeId, slot: Option<usize>) {
        self.cut_arrows += 1;
        let node = &mut self.nodes[from];
        match (slot, &mut node.shape) {
            (Some(slot), _) => node.slots[slot].content = Content::Cut(None),
            (None, Shape::Function(function)) => function.environment = Content::Cut(None),
            (None, Shape::Frame(frame)) => frame.is_enclosed = false,
            (None, Shape::Pair | Shape::Array | Shape::Rune(_)) => {
                unreachable!("data has no environment")
            }
        }
    }

    pub(crate) fn has_frames(&self) -> bool {
        self.nodes.iter().any(|node| node.is_a(FrameKind::Environment))
    }

    pub(crate) fn has_bindings(&self) -> bool {
        self.nodes.iter().any(|node| node.is_a(FrameKind::Environment) && !node.slots.is_empty())
    }

    pub(crate) fn has_changes(&self) -> bool {
        self.nodes.iter().any(|node| node.is_new || node.slots.iter().any(|slot| slot.changed))
    }
}
