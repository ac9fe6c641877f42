//! Which frame each pair, array and function is drawn with.

use super::Positions;
use crate::model::{Diagram, FrameKind, Key, NodeId};

/// A value stays with the frame that it was drawn with, or else goes to the oldest that holds it.
/// But a function that a call has returned to a name is drawn with that call, as in the book.
pub(super) fn choose(diagram: &Diagram, earlier: &Positions) -> Vec<NodeId> {
    let nodes = &diagram.nodes;
    let mut frames: Vec<NodeId> =
        (0..nodes.len()).filter(|&id| nodes[id].frame().is_some()).collect();
    frames.sort_by_key(|&id| {
        (nodes[id].unreachable, nodes[id].is_a(FrameKind::Loose), nodes[id].key)
    });
    let earlier_home = |id: NodeId| {
        let (home, _) = earlier.beside.get(&nodes[id].key)?;
        let is_home = |&frame: &NodeId| {
            nodes[frame].key == *home
                && nodes[frame].is_a(FrameKind::Environment)
                && nodes[frame].unreachable == nodes[id].unreachable
        };
        frames.iter().copied().find(is_home)
    };

    let mut homes: Vec<Option<NodeId>> = vec![None; nodes.len()];
    for &frame in &frames {
        homes[frame] = Some(frame);
        let mut waiting: Vec<_> = nodes[frame].targets().map(|target| (target, None)).collect();
        while let Some((id, home_of_holder)) = waiting.pop() {
            if homes[id].is_some() {
                continue;
            }
            let mut around = std::iter::successors(Some(frame), |&id| nodes[id].environment());
            let made_in = nodes[id].environment().filter(|&made_in| {
                matches!(nodes[made_in].key, Key::Frame(_) | Key::Described(..))
                    && !around.any(|id| id == made_in)
            });
            homes[id] = earlier_home(id).or(home_of_holder).or(made_in).or(Some(frame));
            waiting.extend(nodes[id].targets().map(|target| (target, homes[id])));
        }
    }
    homes.into_iter().map(Option::unwrap_or_default).collect()
}
