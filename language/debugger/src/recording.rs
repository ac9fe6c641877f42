//! A run as a row of steps, each with all that a page shows of it.
//!
//! The program is taken from pause to pause. Each way of stepping keeps some of those pauses, and
//! all the ways share one layout, so nothing moves when a reader switches between them. They differ
//! in what is marked as changed, which is always what has changed since that way's own last step.

use std::rc::Rc;

use diagram::{Before, Column, Diagram, Folds, Selection, Series};
use evaluator::PauseKind;

use crate::changes::ChangeDetector;
use crate::debugger::Debugger;
use crate::diagrams::{ControlAndStash, control_and_stash};
use crate::motion::Granularity;
use crate::stack::{CallStack, StackFrame};

/// A way to step through a recording.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum By {
    Component,
    Statement,
    /// Of the environment.
    Change,
}

impl By {
    pub const ALL: [By; 3] = [By::Component, By::Statement, By::Change];
}

pub struct RecordedStep {
    /// The component to mark. A program that has finished has none.
    pub place: Option<StackFrame>,
    pub sentence: String,
    pub control: Column,
    pub stash: Column,
    /// For each way that stops here, the environment as SVG.
    pub pictures: Vec<(By, String)>,
}

pub struct Recorder {
    selection: Selection,
    series: Series,
    detector: Option<ChangeDetector>,
    /// For each way, the state at its last step.
    before: [Option<Rc<Before>>; By::ALL.len()],
}

impl Recorder {
    pub fn new(selection: Selection) -> Recorder {
        Recorder {
            selection,
            series: Series::default(),
            detector: None,
            before: Default::default(),
        }
    }

    /// Call at every stop of [`Motion::NextPause`](crate::Motion::NextPause). Gives the ways that
    /// have a step here, which at the first stop are all of them.
    pub fn ways_here(&mut self, stack: CallStack<'_>) -> Vec<By> {
        let Some(detector) = &mut self.detector else {
            self.detector = Some(ChangeDetector::at(stack));
            return By::ALL.to_vec();
        };
        let is_change = detector.sees_change(stack);
        let kind: Option<PauseKind> = stack.shown_pause().map(|pause| pause.kind);
        let stops = |by: &By| match by {
            By::Component => kind.is_some_and(|kind| Granularity::Component.stops_at(kind)),
            By::Statement => kind.is_some_and(|kind| Granularity::Statement.stops_at(kind)),
            By::Change => is_change,
        };
        By::ALL.into_iter().filter(stops).collect()
    }

    /// Of a program that has stopped or ended.
    pub fn record(&mut self, debugger: &Debugger, ways: &[By]) -> RecordedStep {
        let machine = debugger.machine();
        let stack = debugger.stack();
        let viewpoint = debugger.viewpoint(None);
        self.series.add(Diagram::of(machine, viewpoint, &self.selection, &Folds::default()));
        let now = Rc::new(Before::of(machine, viewpoint, &self.selection));
        let mut pictures = Vec::new();
        for &by in ways {
            let before = self.before[by as usize].replace(now.clone());
            pictures.push((by, self.series.svg(before.as_deref())));
        }
        let sentence = match debugger.failure() {
            Some(_) => "This has failed.".to_owned(),
            None if debugger.is_stopped() => debugger.explain().next,
            None => "The program has finished.".to_owned(),
        };
        let ControlAndStash { control, stash } = control_and_stash(stack, viewpoint);
        let place = viewpoint.running.map(|_| stack.frame(stack.top()));
        RecordedStep { place, sentence, control, stash, pictures }
    }
}
