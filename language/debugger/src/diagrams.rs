//! Environment diagrams of a run. Each marks what has changed since the stop before, and keeps
//! things where the last diagram had them.

use analysis::Program;
use diagram::{Before, Column, Diagram, Folds, Format, KEPT_FRAMES, Positions, Viewpoint};
use evaluator::Machine;

use crate::control;
use crate::timeline::Timeline;

/// In ticks. Keeping frames is slow, so a longer run is not repeated to find its finished calls.
const LONGEST_RERUN: u64 = 500_000;
/// Control and stash are counted this far.
const LONGEST_COLUMN: usize = 100_000;

#[derive(Clone, Debug)]
pub struct DiagramOptions {
    pub format: Format,
    pub show_unreachable: bool,
    pub show_control_and_stash: bool,
    pub folds: Folds,
}

/// What one diagram hands on to the next.
pub(crate) struct Diagrams {
    program: Program,
    before: Option<Before>,
    positions: Positions,
    folds: Folds,
}

impl Diagrams {
    pub(crate) fn new(program: Program) -> Diagrams {
        Diagrams { program, before: None, positions: Positions::default(), folds: Folds::default() }
    }

    /// Call before a stopped program moves.
    pub(crate) fn note_state_before_step(&mut self, timeline: &Timeline) {
        let viewpoint = Viewpoint { running: Some(timeline.stack().running()), selected: None };
        self.before = Some(Before::of(&timeline.machine, viewpoint));
    }

    pub(crate) fn draw(
        &mut self,
        timeline: &Timeline,
        viewpoint: Viewpoint,
        options: DiagramOptions,
    ) -> String {
        if self.folds != options.folds {
            // Things keep their places from one diagram to the next, but a fold is meant to make room.
            self.positions = Positions::default();
            self.folds = options.folds;
        }
        let machine = &timeline.machine;
        let mut diagram = if options.show_unreachable && machine.options().kept_frames == 0 {
            match self.rerun_keeping_frames(timeline) {
                Ok(rerun) => Diagram::of(&rerun, viewpoint, &self.folds),
                Err(why) => {
                    let mut diagram = Diagram::of(machine, viewpoint, &self.folds);
                    diagram.add_note(&format!("Unreachable frames are not drawn: {why}."));
                    diagram
                }
            }
        } else {
            Diagram::of(machine, viewpoint, &self.folds)
        };
        if let Some(before) = &self.before {
            diagram.mark_changes(before);
        }
        if options.show_control_and_stash {
            let stack = timeline.stack();
            // A program that has finished has neither.
            let depth = viewpoint.running.map(|_| viewpoint.selected.unwrap_or(stack.top().depth));
            let control = depth.into_iter().flat_map(|depth| control::control(stack, depth));
            let stash = depth.into_iter().flat_map(|depth| control::stash(stack, depth));
            diagram.add_control_and_stash(
                &column(control, |entry| entry.text(machine)),
                &column(stash, |value| machine.values().preview(value)),
            );
        }
        diagram.draw(options.format, &mut self.positions)
    }

    /// The running machine forgets a frame that nothing reaches, so a second one repeats the run.
    fn rerun_keeping_frames(&self, timeline: &Timeline) -> Result<Machine, &'static str> {
        if timeline.has_been_edited() {
            return Err("the run has been changed from the debugger");
        } else if timeline.machine.tick() > LONGEST_RERUN {
            return Err("the run is too long to repeat");
        }
        let options = timeline.machine.options().clone();
        let mut machine = Machine::new(evaluator::Options { kept_frames: KEPT_FRAMES, ..options });
        machine.load(&self.program);
        timeline.repeat_on(machine).map_err(|_| "the run could not be repeated")
    }
}

fn column<T>(mut entries: impl Iterator<Item = T>, text: impl Fn(T) -> String) -> Column {
    let top: Vec<String> = entries.by_ref().take(Column::ROWS).map(text).collect();
    let rest = entries.take(LONGEST_COLUMN).count();
    Column { top, rest: (rest < LONGEST_COLUMN).then_some(rest) }
}
