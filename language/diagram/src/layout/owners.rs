//! Which frame each pair, array and function is drawn with.
//!
//! A value stays with the frame that it was drawn with, or else goes to the oldest that holds it.
//! But a function that a call has returned to a name is drawn with that call, as in the book.

use super::positions::Positions;
use crate::model::{Diagram, FrameKind, Key, Node, NodeId};

/// A value that has been reached from a frame.
struct Reached {
    value: NodeId,
    /// The owner of the pair or array that holds it. `None` if the frame itself holds it.
    owner_of_holder: Option<NodeId>,
}

/// The owner of each node.
pub(super) fn choose(diagram: &Diagram, earlier: &Positions) -> Vec<NodeId> {
    let nodes = &diagram.nodes;
    let mut frames: Vec<NodeId> =
        (0..nodes.len()).filter(|&id| nodes[id].frame().is_some()).collect();
    // Frames claim values in this order: the reachable first, those with names first, oldest first.
    frames.sort_by_key(|&id| {
        (nodes[id].unreachable, nodes[id].is_a(FrameKind::Loose), nodes[id].key)
    });

    let mut owners: Vec<Option<NodeId>> = vec![None; nodes.len()];
    for &frame in &frames {
        owners[frame] = Some(frame);
        let mut waiting: Vec<Reached> =
            nodes[frame].targets().map(|value| Reached { value, owner_of_holder: None }).collect();
        while let Some(Reached { value, owner_of_holder }) = waiting.pop() {
            if owners[value].is_some() {
                continue;
            }
            let owner = earlier_owner(nodes, &frames, earlier, value)
                .or(owner_of_holder)
                .or(call_that_returned(nodes, value, frame))
                .unwrap_or(frame);
            owners[value] = Some(owner);
            let parts = nodes[value].targets();
            waiting.extend(parts.map(|value| Reached { value, owner_of_holder: Some(owner) }));
        }
    }
    // A value that no frame leads to is drawn with the first frame.
    owners.into_iter().map(|owner| owner.unwrap_or(0)).collect()
}

/// The frame that a value stood beside in the last picture, if it can still stand there.
fn earlier_owner(
    nodes: &[Node],
    frames: &[NodeId],
    earlier: &Positions,
    value: NodeId,
) -> Option<NodeId> {
    let anchor = earlier.beside.get(&nodes[value].key)?;
    frames.iter().copied().find(|&frame| {
        nodes[frame].key == anchor.frame
            && nodes[frame].is_a(FrameKind::Environment)
            && nodes[frame].unreachable == nodes[value].unreachable
    })
}

/// The frame that a function was made in, if that is a call's or a block's and does not enclose
/// the `holder`. The function has then been returned out of it.
fn call_that_returned(nodes: &[Node], function: NodeId, holder: NodeId) -> Option<NodeId> {
    let made_in = nodes[function].environment()?;
    let is_local = matches!(nodes[made_in].key, Key::Frame(_) | Key::Described(..));
    let mut around_holder = std::iter::successors(Some(holder), |&id| nodes[id].environment());
    if is_local && !around_holder.any(|id| id == made_in) { Some(made_in) } else { None }
}
