//! From where a run is looked at.

use evaluator::{Activation, Machine, Value};

/// Where a run has got to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Viewpoint {
    /// The innermost call, at its pause. `None` when the program has finished.
    pub running: Option<Activation>,
    /// The depth of the call that the user is looking at.
    pub selected: Option<usize>,
}

impl Viewpoint {
    /// The program's value if it has finished, which is then all that is on the stash.
    pub fn final_value(self, machine: &Machine) -> Option<Value> {
        machine.values().final_value().filter(|_| self.running.is_none())
    }

    pub(super) fn activation(self, machine: &Machine, depth: usize) -> Activation {
        let running = self.running.filter(|running| running.depth == depth);
        running.unwrap_or_else(|| machine.calls().activation(depth))
    }

    pub(super) fn depths(self) -> std::ops::Range<usize> {
        0..self.running.map_or(0, |running| running.depth + 1)
    }
}
