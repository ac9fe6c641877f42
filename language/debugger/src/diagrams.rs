//! Environment diagrams of a run. Each marks what has changed since the stop before, and keeps
//! things where the last diagram had them.

use diagram::{Before, Column, Diagram, Format, KEPT_FRAMES, Positions, Viewpoint};
use evaluator::Machine;

use crate::Debugger;

/// In ticks. Keeping frames is slow, so a longer run is not repeated to find its finished calls.
const LONGEST_RERUN: u64 = 500_000;
/// Control and stash are counted this far.
const LONGEST_COLUMN: usize = 100_000;

#[derive(Clone, Copy, Debug)]
pub struct DiagramOptions {
    pub format: Format,
    pub show_unreachable: bool,
    pub show_control_and_stash: bool,
}

/// What a diagram takes over from the past.
#[derive(Default)]
pub(crate) struct Drawn {
    before: Option<Before>,
    positions: Positions,
}

impl Debugger {
    /// Of a program that has stopped or ended. `depth` chooses a call other than the top one.
    pub fn diagram(&mut self, depth: Option<usize>, options: DiagramOptions) -> String {
        let viewpoint = Viewpoint { selected: depth, ..self.viewpoint() };
        let needs_rerun = options.show_unreachable && self.machine().options().kept_frames == 0;
        let rerun = needs_rerun.then(|| self.rerun_keeping_frames());
        let machine = rerun.as_ref().and_then(|rerun| rerun.as_ref().ok());
        let mut diagram = Diagram::of(machine.unwrap_or(self.machine()), viewpoint);
        if let Some(Err(why)) = rerun {
            diagram.add_note(&format!("Unreachable frames are not drawn: {why}."));
        }
        if let Some(before) = &self.drawn.before {
            diagram.mark_changes(before);
        }
        if options.show_control_and_stash {
            let machine = self.machine();
            let depth = viewpoint.running.map(|_| depth.unwrap_or(self.top().depth));
            let control = depth.into_iter().flat_map(|depth| self.control(depth));
            let stash = depth.into_iter().flat_map(|depth| self.stash(depth));
            diagram.add_control_and_stash(
                &column(control, |entry| entry.text(machine)),
                &column(stash, |value| machine.preview(value)),
            );
        }
        diagram.draw(options.format, &mut self.drawn.positions)
    }

    /// Call before the program moves.
    pub(crate) fn note_state_before_step(&mut self) {
        self.drawn.before = Some(Before::of(self.machine(), self.viewpoint()));
    }

    fn viewpoint(&self) -> Viewpoint {
        Viewpoint { running: self.is_stopped().then(|| self.running_call()), selected: None }
    }

    /// The running machine forgets a frame that nothing reaches, so a second one repeats the run.
    fn rerun_keeping_frames(&self) -> Result<Machine, &'static str> {
        if self.timeline.has_been_edited() {
            return Err("the run has been changed from the debugger");
        } else if self.machine().tick() > LONGEST_RERUN {
            return Err("the run is too long to repeat");
        }
        let options = self.machine().options().clone();
        let mut machine = Machine::new(evaluator::Options { kept_frames: KEPT_FRAMES, ..options });
        machine.load(&self.program);
        self.timeline.repeat_on(machine).map_err(|_| "the run could not be repeated")
    }
}

fn column<T>(mut entries: impl Iterator<Item = T>, text: impl Fn(T) -> String) -> Column {
    let top: Vec<String> = entries.by_ref().take(Column::ROWS).map(text).collect();
    let rest = entries.take(LONGEST_COLUMN).count();
    Column { top, rest: (rest < LONGEST_COLUMN).then_some(rest) }
}
