//! What a step has changed, found by comparing the diagrams before and after it.

use evaluator::Machine;
use rustc_hash::FxHashMap;

use crate::capture::Viewpoint;
use crate::model::{Content, Diagram, FrameKind, Key, Node};
use crate::selection::Selection;

/// The state before a step. It is cheap enough to take at every step, whatever the heap's size.
#[derive(Debug)]
pub struct Before {
    nodes: Vec<Node>,
    frames_made: u64,
    arrays_made: u64,
}

impl Before {
    pub fn of(machine: &Machine, viewpoint: Viewpoint, selection: &Selection) -> Before {
        Before {
            nodes: crate::capture::uncounted(machine, viewpoint, selection),
            frames_made: machine.frames().last_label(),
            arrays_made: machine.values().last_serial(),
        }
    }
}

impl Diagram {
    /// Marks what is new, and the bindings and cells that hold something else.
    pub fn mark_changes(&mut self, before: &Before) {
        let earlier: FxHashMap<Key, &Node> =
            before.nodes.iter().map(|node| (node.key, node)).collect();
        // A function has no serial number to show that it is new. If something was left out of the
        // earlier diagram, a function that was not in it may have been there all the same.
        let was_cut =
            before.nodes.iter().flat_map(|node| &node.slots).any(|slot| slot.content.is_cut());
        let keys: Vec<Key> = self.nodes.iter().map(|node| node.key).collect();
        let differs = |old: &Content, new: &Content| match (old, new) {
            (&Content::Pointer(old), &Content::Pointer(new)) => before.nodes[old].key != keys[new],
            _ => old != new && !old.is_cut() && !new.is_cut(),
        };
        for node in self.nodes.iter_mut().filter(|node| !node.unreachable) {
            if node.frame().is_some_and(|frame| frame.kind != FrameKind::Environment) {
                continue;
            }
            let Some(old) = earlier.get(&node.key) else {
                node.is_new = match node.key {
                    Key::Frame(label) => label > before.frames_made,
                    Key::Array(serial) => serial > before.arrays_made,
                    _ => !was_cut,
                };
                continue;
            };
            if node.is_folded {
                continue;
            }
            if node.frame().is_some() {
                // A binding that was in a gap, or was not selected, has nothing to be compared with.
                for slot in node.slots.iter_mut().filter(|slot| !slot.name.is_empty()) {
                    let old = old.slots.iter().find(|old| old.name == slot.name);
                    slot.changed = old.is_some_and(|old| differs(&old.content, &slot.content));
                }
                continue;
            }
            let is_whole = !old.slots.iter().any(|slot| slot.content.is_cut());
            for (index, slot) in node.slots.iter_mut().enumerate() {
                slot.changed = match old.slots.get(index) {
                    Some(old) => differs(&old.content, &slot.content),
                    None => is_whole,
                };
            }
        }
    }
}
