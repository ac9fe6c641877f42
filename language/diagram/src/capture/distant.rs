//! Functions that have outlived the calls that made them, and are held from far away.
//!
//! Each needs a long arrow. A few of those can be followed, but many are a tangle, so then the
//! functions are drawn with their holders and name their frames.

use crate::model::{Content, Key, Node, NodeId, Shape};

const MOST_IN_DATA: usize = 4;
const MOST_IN_FRAMES: usize = 8;

pub(super) fn name_frames(nodes: &mut [Node]) {
    let in_data = held(nodes, false);
    let in_frames = held(nodes, true);
    for (functions, most) in [(in_data, MOST_IN_DATA), (in_frames, MOST_IN_FRAMES)] {
        if functions.len() > most {
            for id in functions {
                name_frame(nodes, id);
            }
        }
    }
}

/// Those that frames hold, or else those that pairs and arrays do. A function that its own frame
/// holds is drawn there in any case.
fn held(nodes: &[Node], by_frames: bool) -> Vec<NodeId> {
    let holders = nodes.iter().filter(|node| node.frame().is_some() == by_frames);
    let mut functions: Vec<NodeId> = holders.flat_map(Node::targets).collect();
    functions.sort_unstable();
    functions.dedup();
    functions.retain(|&id| {
        nodes[id].environment().map(|frame| &nodes[frame]).is_some_and(|frame| {
            matches!(frame.key, Key::Frame(_)) && !frame.targets().any(|target| target == id)
        })
    });
    functions
}

fn name_frame(nodes: &mut [Node], id: NodeId) {
    let frame = nodes[id].environment().and_then(|frame| nodes[frame].frame());
    let label = frame.map(|frame| frame.label.clone());
    if let (Some(label), Shape::Function(function)) = (label, &mut nodes[id].shape) {
        function.environment = Content::Remark(label);
    }
}
