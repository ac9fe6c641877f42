//! From a paused machine to a diagram. This file chooses the frames; `values` follows what they
//! hold, breadth first, until the diagram is full; `census` counts the rest.

mod census;
mod code;
mod distant;
mod thing;
mod values;
mod viewpoint;

use std::collections::VecDeque;

use census::Census;
use evaluator::{Machine, Unit, Value};
use rustc_hash::FxHashMap;
use thing::Thing;
pub use viewpoint::Viewpoint;

use crate::folds::Folds;
use crate::label::count;
use crate::model::{Diagram, Frame, FrameKind, Key, Node, NodeId, Shape, Slot, Status};
use crate::selection::Selection;

/// What [`evaluator::Options::kept_frames`] should be, for unreachable frames to be drawn.
pub const KEPT_FRAMES: usize = 24;
/// Past this many frames, a function only names its environment.
const MOST_FRAMES: usize = 32;
/// Of a long chain of frames, this many are drawn.
const LONGEST_CHAIN: usize = 10;
/// Of many pending calls, the outermost and the innermost are drawn.
const OUTER_CALLS: usize = 3;
const INNER_CALLS: usize = 6;
const MOST_LOOSE_VALUES: usize = 8;
/// How many pairs are counted for the marks at the ends of lists.
const LONGEST_COUNT: usize = 2_000_000;
const GLOBAL: NodeId = 0;

impl Diagram {
    /// The environment. Frames that nothing reaches are in it if the machine has kept them.
    pub fn of(
        machine: &Machine,
        viewpoint: Viewpoint,
        selection: &Selection,
        folds: &Folds,
    ) -> Diagram {
        let mut capture = Capture { folds, ..Capture::new(machine, true, LONGEST_COUNT) };
        capture.select(viewpoint, selection);
        capture.reachable(viewpoint);

        let census = Census::of_run(machine, viewpoint);
        let reachable = capture.nodes.len();
        for frame in machine.frames().kept().filter(|&frame| census.lacks(Thing::Frame(frame))) {
            capture.environment(Some(frame));
        }
        capture.fill();
        for (&thing, &node) in capture.drawn.iter().filter(|&(_, &node)| node >= reachable) {
            capture.nodes[node].unreachable = census.lacks(thing);
        }
        // What has been left out on purpose is not counted as missing.
        let wanted = capture.selected.take().unwrap_or(census);
        capture.finish(&wanted)
    }

    /// Values by themselves, without the frames of their functions.
    pub(crate) fn of_data(machine: &Machine, values: &[Value]) -> Diagram {
        let mut capture = Capture::new(machine, false, LONGEST_COUNT);
        let holder = capture.loose_holder(None);
        let shown = values.len().min(values::MOST_BINDINGS);
        for (number, &value) in (1..).zip(&values[..shown]) {
            let mut slot = Slot::unnamed(capture.content(value, 0, values::WIDEST_BINDING));
            // Without names, `null` above an arrow would read as one value.
            if values.len() > 1 {
                slot.name = format!("argument {number}:").as_str().into();
            }
            capture.nodes[holder].slots.push(slot);
        }
        if shown < values.len() {
            capture.nodes[holder].slots.push(Slot::more(values.len() - shown));
        }
        capture.fill();
        capture.finish(&Census::of_data(machine, values))
    }
}

/// The nodes of a diagram, without the work of counting what they leave out.
pub(crate) fn uncounted(
    machine: &Machine,
    viewpoint: Viewpoint,
    selection: &Selection,
) -> Vec<Node> {
    let mut capture = Capture::new(machine, true, 0);
    capture.select(viewpoint, selection);
    capture.reachable(viewpoint);
    capture.nodes
}

struct Capture<'a> {
    machine: &'a Machine,
    with_frames: bool,
    folds: &'a Folds,
    selection: &'a Selection,
    /// What the selection leads to. It is not worked out if that is everything.
    selected: Option<Census<'a>>,
    nodes: Vec<Node>,
    drawn: FxHashMap<Thing, NodeId>,
    /// The nodes whose slots are still to be read, and how many pointers each is from a frame.
    unfilled: VecDeque<(NodeId, Thing, usize)>,
    frames: usize,
    /// The pointers found to what was drawn already.
    shared: usize,
    /// How many more pairs may be counted. With none, calls are not counted either.
    counting: usize,
    /// By unit, how many lines of a function's body are shown.
    body_lines: FxHashMap<Unit, usize>,
}

impl<'a> Capture<'a> {
    fn new(machine: &'a Machine, with_frames: bool, counting: usize) -> Capture<'a> {
        Capture {
            machine,
            with_frames,
            folds: Folds::NONE,
            selection: Selection::ALL,
            selected: None,
            nodes: Vec::new(),
            drawn: FxHashMap::default(),
            unfilled: VecDeque::new(),
            frames: 0,
            shared: 0,
            counting,
            body_lines: FxHashMap::default(),
        }
    }

    fn select(&mut self, viewpoint: Viewpoint, selection: &'a Selection) {
        self.selection = selection;
        if selection != Selection::ALL {
            self.selected = Some(Census::of_selection(self.machine, viewpoint, selection));
        }
    }

    fn reachable(&mut self, viewpoint: Viewpoint) {
        let machine = self.machine;
        let global = Frame::new(FrameKind::Environment, "Global", "the library", None);
        self.add(Key::Global, Shape::Frame(global));
        self.calls(viewpoint);
        for frame in
            machine.bytecode().files().rev().filter_map(|unit| machine.frames().of_unit(unit))
        {
            if self.frames < MOST_FRAMES {
                self.environment(Some(frame));
            }
        }
        self.fill();
        if !self.selection.starts_from_names() {
            self.loose_values(viewpoint);
        }
    }

    fn finish(mut self, census: &Census) -> Diagram {
        distant::name_frames(&mut self.nodes);
        let missing = census.missing(|thing| self.drawn.contains_key(&thing));
        let cut_arrows = self.shared.saturating_sub(values::MOST_SHARED);
        Diagram { nodes: self.nodes, notes: missing.into_iter().collect(), cut_arrows }
    }

    fn add(&mut self, mut key: Key, shape: Shape) -> NodeId {
        if let Key::Described(digest, like) = &mut key {
            let is_like = |node: &&Node| matches!(node.key, Key::Described(d, _) if d == *digest);
            *like = self.nodes.iter().filter(is_like).count() as u32;
        }
        self.nodes.push(Node::new(key, shape));
        self.nodes.len() - 1
    }

    fn is_shown(&self, depth: usize) -> bool {
        self.machine.calls().is_shown(depth)
    }

    fn innermost_frame(&self, viewpoint: Viewpoint, depth: usize) -> Option<evaluator::Frame> {
        self.machine.frames().innermost(viewpoint.activation(self.machine, depth))
    }

    fn calls(&mut self, viewpoint: Viewpoint) {
        let shown = viewpoint.depths().filter(|&depth| self.is_shown(depth));
        let Some(current) = shown.clone().next_back() else {
            let entry = self.machine.bytecode().entry();
            let program = self.environment(self.machine.frames().of_unit(entry));
            return self.mark(program, Status::Current);
        };
        let selected = viewpoint.selected.filter(|&depth| depth < current && self.is_shown(depth));
        let most = if self.counting > 0 { usize::MAX } else { 2 * (OUTER_CALLS + INNER_CALLS) };
        let total = shown.clone().take(most).count();
        // A gap in place of one call would save nothing.
        let inner = if total > OUTER_CALLS + INNER_CALLS + 2 { INNER_CALLS } else { total };
        let mut depths: Vec<usize> = shown.clone().rev().take(inner).collect();
        depths.extend(shown.clone().take(1 + OUTER_CALLS).chain(selected));
        depths.sort_by_key(|&depth| std::cmp::Reverse(depth));
        depths.dedup();
        let first_left_out = shown.clone().find(|depth| !depths.contains(depth));

        for &depth in &depths {
            let node = self.environment(self.innermost_frame(viewpoint, depth));
            match depth {
                _ if depth == current => self.mark(node, Status::Current),
                _ if Some(depth) == selected => self.mark(node, Status::Selected),
                0 => {}
                _ => self.mark(node, Status::Pending),
            }
        }
        if let Some(depth) = first_left_out {
            self.gap_of_calls(self.innermost_frame(viewpoint, depth), total - depths.len());
        }
    }

    /// It stands where the first of the calls would.
    fn gap_of_calls(&mut self, first: Option<evaluator::Frame>, calls: usize) {
        let (parent, own) = self.undrawn_chain(first);
        let label = own.last().and_then(|frame| frame.label);
        let text = format!("… {}", count(calls, "more call"));
        let gap = Frame::new(FrameKind::Gap, "", &text, Some(parent));
        let node = self.add(label.map_or(Key::described("calls"), Key::Frame), Shape::Frame(gap));
        self.mark(node, Status::Pending);
    }

    fn mark(&mut self, node: NodeId, status: Status) {
        if let Shape::Frame(frame) = &mut self.nodes[node].shape {
            frame.status = frame.status.max(Some(status));
        }
    }

    /// The first frame of an environment that is drawn already, and those before it.
    fn undrawn_chain(&self, frame: Option<evaluator::Frame>) -> (NodeId, Vec<evaluator::Frame>) {
        let mut undrawn = Vec::new();
        for frame in self.machine.frames().chain(frame) {
            match self.drawn.get(&Thing::Frame(frame)) {
                Some(&node) => return (node, undrawn),
                None => undrawn.push(frame),
            }
        }
        (GLOBAL, undrawn)
    }

    /// Draws a frame and those that enclose it.
    fn environment(&mut self, frame: Option<evaluator::Frame>) -> NodeId {
        let (mut parent, mut chain) = self.undrawn_chain(frame);
        let room = MOST_FRAMES.saturating_sub(self.frames).clamp(2, LONGEST_CHAIN);
        if chain.len() > room + 1 {
            if let Some(outermost) = chain.pop() {
                parent = self.frame(outermost, parent);
            }
            let text = format!("… {}", count(chain.len() + 1 - room, "more frame"));
            let gap = Frame::new(FrameKind::Gap, "", &text, Some(parent));
            let key = Key::described(("frames", self.nodes[parent].key));
            parent = self.add(key, Shape::Frame(Frame { is_enclosed: true, ..gap }));
            chain.truncate(room - 1);
        }
        chain.into_iter().rev().fold(parent, |parent, frame| self.frame(frame, parent))
    }

    fn frame(&mut self, frame: evaluator::Frame, parent: NodeId) -> NodeId {
        let has_several_files = self.machine.bytecode().files().nth(1).is_some();
        let origin = match self.machine.frames().origin(frame) {
            Some(origin) => origin,
            None if has_several_files => self.machine.frames().module(frame).file_name(),
            None => String::new(),
        };
        let label = self.label_of(Some(frame));
        let shape = Frame::new(FrameKind::Environment, &label, &origin, Some(parent));
        let node = self.add(self.key_of(Some(frame)), Shape::Frame(shape));
        self.drawn.insert(Thing::Frame(frame), node);
        self.unfilled.push_back((node, Thing::Frame(frame), 0));
        self.frames += 1;
        node
    }

    fn key_of(&self, frame: Option<evaluator::Frame>) -> Key {
        let Some(frame) = frame else { return Key::Global };
        match frame.label {
            Some(label) => Key::Frame(label),
            None if self.machine.bytecode().is_hidden(frame.unit) => {
                Key::described((frame.unit, frame.scope))
            }
            None => Key::Program(frame.unit, frame.scope),
        }
    }

    fn label_of(&self, frame: Option<evaluator::Frame>) -> String {
        match self.key_of(frame) {
            Key::Global => "Global".to_owned(),
            Key::Program(unit, scope) => {
                self.machine.bytecode().module(unit).frame_name(scope).to_owned()
            }
            Key::Frame(label) => format!("E{label}"),
            _ => "Library".to_owned(),
        }
    }

    fn loose_holder(&mut self, parent: Option<NodeId>) -> NodeId {
        let holder = Frame::new(FrameKind::Loose, "", "", parent);
        self.add(Key::described("loose"), Shape::Frame(holder))
    }

    fn would_add_to_diagram(&self, value: Value) -> bool {
        let thing = match self.machine.values().closure(value) {
            // Such a function has no node, but it brings its frame.
            Some(closure) if self.selection.hides_all_functions() => {
                closure.environment.map(Thing::Frame)
            }
            _ => Thing::of(self.machine, value),
        };
        thing.is_some_and(|thing| !self.drawn.contains_key(&thing) && self.has_room())
    }

    /// Draws what only the stash or a hidden call of the library holds. Without it, a frame would
    /// vanish between a function's return and the assignment of what it returned.
    fn loose_values(&mut self, viewpoint: Viewpoint) {
        let machine = self.machine;
        const ON_STASH: &str = "on the stash";
        let depths = viewpoint.depths();
        let near = 4 * MOST_LOOSE_VALUES;
        let mut loose = Vec::from_iter(viewpoint.final_value(machine).map(|it| (it, ON_STASH)));
        for depth in depths.clone().take(near).chain(depths.skip(near).rev().take(near)) {
            let activation = viewpoint.activation(machine, depth);
            let holder = if self.is_shown(depth) { ON_STASH } else { "in the library" };
            if !self.is_shown(depth) {
                for frame in machine.frames().environment(activation) {
                    loose.extend(machine.frames().values(frame).map(|it| (it, holder)));
                }
            }
            loose.extend(machine.calls().operands(activation).iter().map(|&it| (it, holder)));
        }

        let mut holder = None;
        for (value, name) in loose {
            if !self.would_add_to_diagram(value) {
                continue;
            }
            let program = self.nodes.iter().position(|n| matches!(n.key, Key::Program(..)));
            let holder = *holder.get_or_insert_with(|| self.loose_holder(program));
            if self.nodes[holder].slots.len() == MOST_LOOSE_VALUES {
                return;
            }
            let slot = Slot::unnamed(self.content(value, 0, values::WIDEST_BINDING));
            self.nodes[holder].slots.push(Slot { name: name.into(), ..slot });
            self.fill();
        }
    }
}
