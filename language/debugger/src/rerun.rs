//! The same run once more, from its start, on a second machine.
//!
//! A rerun shares nothing with the run that it repeats. So it can go on another thread, with an
//! interrupt of its own, while the user goes on stepping.

use analysis::Program;
use evaluator::{Machine, Options};

use crate::inputs::InputLog;
use crate::timeline::Timeline;

pub(crate) struct Rerun {
    program: Program,
    /// They are those of the first run until they are changed.
    pub(crate) options: Options,
    inputs: InputLog,
    clock: fn() -> f64,
}

impl Rerun {
    pub(crate) fn of(program: &Program, timeline: &Timeline) -> Rerun {
        Rerun {
            program: program.clone(),
            options: timeline.machine.options().clone(),
            inputs: timeline.inputs().for_repeating(),
            clock: timeline.clock,
        }
    }

    /// It gives nothing out, and knows nothing of [edits](Timeline::has_been_edited).
    pub(crate) fn start(self) -> Timeline {
        let mut machine = Machine::new(self.options);
        machine.load(&self.program);
        Timeline::new(machine, self.clock).with_inputs(self.inputs)
    }
}
