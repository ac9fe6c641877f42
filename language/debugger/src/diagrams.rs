//! Environment diagrams of a run. Each marks what has changed since the stop before, and keeps
//! things where the last diagram had them.
//!
//! Reading the machine is quick, but repeating the run and finding ways for the arrows may not be.
//! So a diagram is first a [`Draft`], which needs the machine no longer.

use std::sync::{Arc, Mutex};

use analysis::Program;
use diagram::{
    Before, Column, Diagram, Folds, Format, KEPT_FRAMES, Positions, Selection, Viewpoint,
};
use evaluator::{Interrupt, Machine};

use crate::control;
use crate::moment::Moment;
use crate::rerun::Rerun;
use crate::stack::CallStack;
use crate::timeline::Timeline;

/// In ticks. Keeping frames is slow, so a longer run is not repeated to find its finished calls.
const LONGEST_RERUN: u64 = 500_000;
/// Control and stash are counted this far, and after an interrupt only as far as is quick.
const LONGEST_COLUMN: usize = 100_000;
const SHORT_COLUMN: usize = 1_000;

#[derive(Clone, Debug)]
pub struct DiagramOptions {
    pub format: Format,
    pub show_unreachable: bool,
    pub show_control_and_stash: bool,
    pub selection: Selection,
    pub folds: Folds,
    pub is_worksheet: bool,
}

impl DiagramOptions {
    /// All that the program reaches, and nothing else.
    pub fn plain(format: Format) -> DiagramOptions {
        DiagramOptions {
            format,
            show_unreachable: false,
            show_control_and_stash: false,
            selection: Selection::default(),
            folds: Folds::default(),
            is_worksheet: false,
        }
    }
}

/// What one diagram hands on to the next.
pub(crate) struct Diagrams {
    program: Program,
    before: Option<Arc<Before>>,
    positions: Arc<Mutex<Positions>>,
    folds: Folds,
}

/// The diagram of one stop. It may be drawn later, and on another thread.
pub struct Draft {
    /// What the running machine has.
    diagram: Diagram,
    /// The running machine forgets a frame that nothing reaches, so a second one repeats the run.
    rerun: Option<Rerun>,
    now: Moment,
    viewpoint: Viewpoint,
    options: DiagramOptions,
    control_and_stash: Option<ControlAndStash>,
    before: Option<Arc<Before>>,
    positions: Arc<Mutex<Positions>>,
}

pub(crate) struct ControlAndStash {
    pub(crate) control: Column,
    pub(crate) stash: Column,
}

impl Diagrams {
    pub(crate) fn new(program: Program) -> Diagrams {
        Diagrams { program, before: None, positions: Arc::default(), folds: Folds::default() }
    }

    /// Call before a stopped program moves.
    pub(crate) fn note_state_before_step(&mut self, timeline: &Timeline) {
        let viewpoint = Viewpoint { running: Some(timeline.stack().running()), selected: None };
        self.before = Some(Arc::new(Before::of(&timeline.machine, viewpoint, Selection::ALL)));
    }

    pub(crate) fn draft(
        &mut self,
        timeline: &Timeline,
        viewpoint: Viewpoint,
        options: DiagramOptions,
    ) -> Draft {
        if self.folds != options.folds {
            // Things keep their places from one diagram to the next, but a fold is meant to make room.
            self.positions = Arc::default();
            self.folds = options.folds.clone();
        }
        let machine = &timeline.machine;
        let mut diagram = Diagram::of(machine, viewpoint, &options.selection, &self.folds);
        let mut rerun = None;
        if options.show_unreachable && machine.options().kept_frames == 0 {
            if timeline.has_been_edited() {
                excuse(&mut diagram, "the run has been changed from the debugger");
            } else if machine.tick() > LONGEST_RERUN {
                excuse(&mut diagram, "the run is too long to repeat");
            } else {
                rerun = Some(Rerun::of(&self.program, timeline));
            }
        }
        Draft {
            diagram,
            rerun,
            now: timeline.now(),
            viewpoint,
            control_and_stash: (options.show_control_and_stash)
                .then(|| control_and_stash(timeline.stack(), viewpoint)),
            options,
            before: self.before.clone(),
            positions: self.positions.clone(),
        }
    }
}

impl Draft {
    /// If it is interrupted, the diagram lacks the unreachable frames, and says so.
    pub fn draw(self, interrupt: &Interrupt) -> String {
        let mut diagram = self.diagram;
        if let Some(rerun) = self.rerun {
            match repeat_keeping_frames(rerun, self.now, interrupt) {
                Some(machine) => {
                    let DiagramOptions { selection, folds, .. } = &self.options;
                    diagram = Diagram::of(&machine, self.viewpoint, selection, folds);
                }
                None => excuse(&mut diagram, "the run could not be repeated"),
            }
        }
        if let Some(before) = &self.before {
            diagram.mark_changes(before);
        }
        if let Some(ControlAndStash { control, stash }) = &self.control_and_stash {
            diagram.add_control_and_stash(control, stash);
        }
        if self.options.is_worksheet {
            diagram.leave_values_blank();
        }
        // Whoever leaves things out wants the rest on a slide.
        if self.options.format == Format::Svg && &self.options.selection != Selection::ALL {
            return diagram.draw_for_slide();
        }
        let shared = || self.positions.lock().expect("nothing that holds the positions can panic");
        let mut positions = std::mem::take(&mut *shared());
        let picture = diagram.draw(self.options.format, &mut positions);
        *shared() = positions;
        picture
    }
}

fn excuse(diagram: &mut Diagram, why: &str) {
    diagram.add_note(&format!("Unreachable frames are not drawn: {why}."));
}

fn repeat_keeping_frames(
    mut rerun: Rerun,
    until: Moment,
    interrupt: &Interrupt,
) -> Option<Machine> {
    rerun.options.kept_frames = KEPT_FRAMES;
    rerun.options.interrupt = interrupt.clone();
    let mut timeline = rerun.start();
    timeline.replay_up_to(until).ok()?;
    Some(timeline.machine)
}

pub(crate) fn control_and_stash(stack: CallStack<'_>, viewpoint: Viewpoint) -> ControlAndStash {
    let machine = stack.machine;
    // A program that has finished has no control, and only its value on the stash.
    let depth = viewpoint.running.map(|_| viewpoint.selected.unwrap_or(stack.top().depth));
    let control = depth.into_iter().flat_map(|depth| control::control(stack, depth));
    let stash = depth.into_iter().flat_map(|depth| control::stash(stack, depth));
    let stash = stash.chain(viewpoint.final_value(machine));
    let interrupt = &machine.options().interrupt;
    ControlAndStash {
        control: column(control, interrupt, |entry| entry.text(machine)),
        stash: column(stash, interrupt, |value| machine.values().preview(value)),
    }
}

fn column<T>(
    mut entries: impl Iterator<Item = T>,
    interrupt: &Interrupt,
    text: impl Fn(T) -> String,
) -> Column {
    let top: Vec<String> = entries.by_ref().take(Column::ROWS).map(text).collect();
    let mut rest = 0;
    for _ in entries {
        rest += 1;
        if rest == LONGEST_COLUMN || rest > SHORT_COLUMN && interrupt.is_raised() {
            return Column { top, rest: None };
        }
    }
    Column { top, rest: Some(rest) }
}
