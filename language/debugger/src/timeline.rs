//! A run that can be visited at any moment. Going back is restoring a checkpoint and replaying.
//!
//! A replay is exact: the random generator is part of the machine's state, and the clock, the
//! answers to `prompt` and the user's edits are recorded.

use diagram::Drawing;
use evaluator::{
    Failure, Input, Inquiry, Interrupt, Machine, Output, PauseId, PauseKind, Stop, Subject,
    WatchTarget,
};

use crate::checkpoints::{Checkpoints, LEAST_INTERVAL};
use crate::inputs::InputLog;
use crate::moment::Moment;
use crate::stack::CallStack;

/// How many ticks may pass before the front end has its turn.
pub(crate) const SLICE: u64 = 8192;
/// After a long replay, a checkpoint is left this many ticks before its end, for the next step back.
const NEARBY: u64 = 10_000;

/// Which pauses must not be missed, apart from the traps. The machine runs freely past the rest.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// All from this tick on.
    pub(crate) from_tick: u64,
    /// All while fewer calls than this are pending, except in a hidden library.
    pub(crate) below_depth: usize,
}

impl Pace {
    /// Every pause that a student can see.
    pub(crate) const EVERY_SHOWN: Pace = Pace { from_tick: u64::MAX, below_depth: usize::MAX };
}

pub(crate) enum Progress {
    /// At a pause, which may be one that nobody asked for. It comes with a watched place if that
    /// has just been assigned.
    Paused(Option<WatchTarget>),
    Output(Output),
    Draw(Drawing),
    Prompt(String),
    Interrupted,
    Failed(Box<Failure>),
    Finished,
}

/// A replay was interrupted.
pub(crate) struct CutShort;

/// Where the run has failed. A replay would not meet the memory limit at the same moment by itself.
struct Failed {
    moment: Moment,
    failure: Box<Failure>,
}

pub(crate) struct Timeline {
    pub(crate) machine: Machine,
    pub(crate) shows_every_env: bool,
    /// The last pause reached.
    now: Moment,
    /// See [`rest_at_end`](Self::rest_at_end).
    is_at_end: bool,
    checkpoints: Checkpoints,
    checkpoint_due: u64,
    next_edit: Option<Moment>,
    /// Saving an edit moves the heap, so it waits until nobody holds a value.
    has_unsaved_edit: bool,
    inputs: InputLog,
    failed: Option<Failed>,
    pub(crate) clock: fn() -> f64,
    /// How many more bytes the program may display unheard, as it does in a replay, before it is
    /// interrupted.
    pub(crate) room_for_silent_output: usize,
    traps: Vec<PauseId>,
    watched: Vec<WatchTarget>,
}

impl Timeline {
    pub(crate) fn new(mut machine: Machine, clock: fn() -> f64) -> Timeline {
        let now = Moment::start_of(machine.tick());
        let checkpoints = Checkpoints::new(now, machine.snapshot());
        Timeline {
            machine,
            shows_every_env: false,
            now,
            is_at_end: false,
            checkpoint_due: checkpoints.at_or_before(now).next_due,
            checkpoints,
            next_edit: None,
            has_unsaved_edit: false,
            inputs: InputLog::starting_at(now.tick),
            failed: None,
            clock,
            room_for_silent_output: usize::MAX,
            traps: Vec::new(),
            watched: Vec::new(),
        }
    }

    /// For a run that repeats another.
    pub(crate) fn with_inputs(self, inputs: InputLog) -> Timeline {
        Timeline { inputs, ..self }
    }

    pub(crate) fn inputs(&self) -> &InputLog {
        &self.inputs
    }

    pub(crate) fn now(&self) -> Moment {
        self.now
    }

    pub(crate) fn start(&self) -> Moment {
        self.checkpoints.start()
    }

    /// Whether the machine has not moved since it reached a pause.
    pub(crate) fn is_at_pause(&self) -> bool {
        self.now.tick == self.machine.tick()
            && self.machine.calls().pauses_here().any(|pause| Some(pause) == self.now.pause)
    }

    pub(crate) fn time(&self) -> f64 {
        (self.clock)()
    }

    pub(crate) fn media_so_far(&self) -> usize {
        self.inputs.media_by(self.machine.tick())
    }

    /// Counts the drawing that has just been made among the media, if there is room for it.
    pub(crate) fn record_drawing(&mut self) -> bool {
        self.inputs.record_drawing(self.machine.tick())
    }

    pub(crate) fn stack(&self) -> CallStack<'_> {
        CallStack {
            machine: &self.machine,
            pause: self.now.pause,
            failure: None,
            has_finished: self.is_at_end,
            shows_every_env: self.shows_every_env,
        }
    }

    /// The run has finished, and its end is to be shown. That has no pause, so the one before the
    /// last statement stands in for it, which has the same frames. The run can only go back from here.
    pub(crate) fn rest_at_end(&mut self) {
        let bytecode = self.machine.bytecode();
        let of_top_level = bytecode.pauses().filter(|(_, pause)| {
            let tree = bytecode.module(pause.unit).tree();
            matches!(pause.kind, PauseKind::Statement | PauseKind::Component)
                && tree.parent(pause.node) == Some(tree.root())
                && bytecode.files().any(|file| file == pause.unit)
        });
        let (last, _) = of_top_level.last().expect("the run has stopped somewhere");
        self.now = Moment { tick: self.machine.tick(), pause: Some(last) };
        self.is_at_end = true;
    }

    /// See [`Machine::inquire`]. The search starts from the checkpoints that there are.
    pub(crate) fn inquire(
        &mut self,
        subject: Subject<'_>,
        interrupt: Interrupt,
    ) -> Result<Inquiry, String> {
        let mut inquiry = self.machine.inquire(subject, interrupt)?;
        for checkpoint in self.checkpoints.regular() {
            inquiry.offer(checkpoint.moment.tick, &checkpoint.snapshot);
        }
        Ok(inquiry)
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.machine.options().interrupt.is_raised()
    }

    pub(crate) fn set_traps(&mut self, traps: Vec<PauseId>, watched: Vec<WatchTarget>) {
        self.machine.set_traps(traps.iter().copied());
        self.machine.set_watched(watched.clone());
        self.traps = traps;
        self.watched = watched;
    }

    pub(crate) fn advance(&mut self, pace: Pace) -> Progress {
        self.save_edit();
        while !self.reach_next_pause() {
            let stop = self.execute(pace);
            // A checkpoint moves the heap, so the values that a stop has are read first.
            let progress = self.attend_to(stop);
            if self.machine.tick() >= self.checkpoint_due {
                self.save_checkpoint();
            }
            match progress {
                // The assignment is reported at the pause that follows it, if there is one.
                Some(Progress::Paused(_)) if !self.reach_next_pause() => {}
                Some(progress) => return progress,
                None => {}
            }
        }
        Progress::Paused(None)
    }

    /// `None` if the run can simply go on.
    fn attend_to(&mut self, stop: Stop) -> Option<Progress> {
        let tick = self.machine.tick();
        Some(match stop {
            Stop::Reached | Stop::Trap => return None,
            Stop::Wrote(place) => Progress::Paused(Some(place)),
            Stop::Output(Output::Text(text)) if !self.inputs.is_new_output(tick) => {
                self.room_for_silent_output =
                    self.room_for_silent_output.saturating_sub(text.len());
                return (self.room_for_silent_output == 0).then_some(Progress::Interrupted);
            }
            Stop::Output(Output::Media(_)) | Stop::Draw(_) if !self.inputs.is_new_output(tick) => {
                return None;
            }
            Stop::Output(output) => {
                if let Output::Media(_) = output {
                    self.inputs.record_media(tick);
                }
                Progress::Output(output)
            }
            Stop::Draw(values) => Progress::Draw(Drawing::of(&self.machine, &values)),
            Stop::Clock | Stop::Prompt(_) if let Some(input) = self.inputs.earlier_input(tick) => {
                self.machine.supply(input);
                return None;
            }
            Stop::Clock => {
                self.supply(Input::Time(self.time()));
                return None;
            }
            Stop::Prompt(question) => Progress::Prompt(question),
            Stop::Interrupted => Progress::Interrupted,
            Stop::Failed(failure) => {
                let calls = self.machine.calls();
                self.now = Moment { tick, pause: Some(calls.activation(calls.depth()).pause) };
                let failed = Failed { moment: self.now, failure: failure.clone() };
                self.failed = self.is_at_pause().then_some(failed);
                Progress::Failed(failure)
            }
            Stop::Finished => Progress::Finished,
        })
    }

    /// Moves to the next of the pauses that come before the next instruction, if one is left.
    fn reach_next_pause(&mut self) -> bool {
        let tick = self.machine.tick();
        let pauses = self.machine.calls().pauses_here();
        let mut here = pauses.map(|pause| Moment { tick, pause: Some(pause) });
        let Some(next) = here.find(|&moment| moment > self.now) else { return false };
        self.now = next;
        if self.next_edit == Some(next) {
            self.restore(next);
        }
        true
    }

    /// One plain instruction, which gets past a trap, and then as many as the pace allows.
    fn execute(&mut self, pace: Pace) -> Stop {
        let mut until = pace.from_tick.min(self.checkpoint_due);
        if let Some(Failed { moment, failure }) = &self.failed {
            if *moment == self.now {
                return Stop::Failed(failure.clone());
            }
            until = until.min(moment.tick);
        }
        if let Some(edit) = self.next_edit {
            until = until.min(edit.tick);
        }
        if self.is_interrupted() {
            return Stop::Interrupted;
        }
        let calls = self.machine.calls();
        let is_every_pause_wanted = calls.depth() < pace.below_depth;
        let is_shown = calls.is_shown(calls.depth());
        match self.machine.step() {
            Stop::Reached if !is_every_pause_wanted => self.machine.run(until, pace.below_depth),
            Stop::Reached if !is_shown => self.pass_hidden_code(until, pace.below_depth),
            stop => stop,
        }
    }

    /// Hidden code is left only by a call or a return, so it is enough to look after each tick.
    fn pass_hidden_code(&mut self, until: u64, below_depth: usize) -> Stop {
        loop {
            let calls = self.machine.calls();
            let tick = self.machine.tick();
            if tick >= until || calls.depth() >= below_depth || calls.is_shown(calls.depth()) {
                return Stop::Reached;
            }
            match self.machine.run(tick + 1, 0) {
                Stop::Reached => {}
                stop => return stop,
            }
        }
    }

    pub(crate) fn supply(&mut self, input: Input) {
        self.inputs.record(self.machine.tick(), &input);
        self.machine.supply(input);
    }

    /// Advances to a pause, in a part of the run that has happened before.
    pub(crate) fn replay(&mut self, pace: Pace) -> Result<Option<WatchTarget>, CutShort> {
        match self.advance(pace) {
            Progress::Paused(wrote) => Ok(wrote),
            Progress::Output(_)
            | Progress::Draw(_)
            | Progress::Prompt(_)
            | Progress::Interrupted
            | Progress::Failed(_)
            | Progress::Finished => Err(CutShort),
        }
    }

    /// Goes back to a moment, or if it is no pause, to the first pause after it. If that is
    /// cut short, asking again goes on from where it has got to.
    pub(crate) fn go_back_to(&mut self, target: Moment) -> Result<(), CutShort> {
        self.save_edit();
        let is_on_the_way = self.checkpoints.at_or_before(target).moment <= self.now
            && self.machine.tick() < target.tick;
        if !is_on_the_way {
            self.restore(target);
        }
        let traps = self.traps.clone();
        let watched = self.watched.clone();
        self.set_traps(Vec::new(), Vec::new());
        let replayed = self.replay_up_to(target);
        self.set_traps(traps, watched);
        replayed
    }

    /// Whether the user has changed the state anywhere, even in what is now the future.
    pub(crate) fn has_edits(&self) -> bool {
        self.has_unsaved_edit || self.checkpoints.edit_after(self.start()).is_some()
    }

    pub(crate) fn has_been_edited(&self) -> bool {
        let first = self.checkpoints.edit_after(self.start());
        self.has_unsaved_edit || first.is_some_and(|edit| edit <= self.now)
    }

    pub(crate) fn replay_up_to(&mut self, target: Moment) -> Result<(), CutShort> {
        let mut is_far = target.tick > self.now.tick + LEAST_INTERVAL;
        while self.now < target {
            if is_far && self.checkpoint_due >= target.tick - NEARBY {
                is_far = false;
                self.checkpoint_due = (target.tick - NEARBY).max(self.machine.tick() + 1);
            }
            self.replay(Pace { from_tick: target.tick, below_depth: 0 })?;
        }
        Ok(())
    }

    fn restore(&mut self, at_or_before: Moment) {
        let checkpoint = self.checkpoints.at_or_before(at_or_before);
        self.machine.restore(&checkpoint.snapshot);
        self.now = checkpoint.moment;
        self.is_at_end = false;
        self.checkpoint_due = checkpoint.next_due;
        self.next_edit = self.checkpoints.edit_after(self.now);
    }

    /// The machine has just ticked.
    fn save_checkpoint(&mut self) {
        let moment = Moment::start_of(self.machine.tick());
        if self.checkpoints.at_or_before(moment).moment.tick + NEARBY <= moment.tick {
            // History gives way to the program: it has only the memory that the program leaves.
            let cost = self.machine.cost_of_snapshot();
            let room = self.machine.room_for_snapshots();
            self.checkpoints.thin_out(room.saturating_sub(cost.unwrap_or(0)), moment);
            if cost.is_none() {
                self.checkpoint_due = moment.tick + LEAST_INTERVAL;
                return;
            }
            self.checkpoints.add(moment, self.machine.snapshot(), false);
        }
        self.checkpoint_due = self.checkpoints.at_or_before(moment).next_due;
    }

    /// The user has changed the state, so what came after this moment never happened.
    pub(crate) fn begin_new_future(&mut self) {
        self.checkpoints.forget_from(self.now);
        self.inputs.forget_from(self.now.tick);
        self.machine.forget_future();
        self.next_edit = None;
        self.failed = None;
        self.has_unsaved_edit = true;
    }

    fn save_edit(&mut self) {
        if std::mem::take(&mut self.has_unsaved_edit) {
            self.checkpoints.add(self.now, self.machine.snapshot(), true);
            self.checkpoint_due = self.checkpoints.at_or_before(self.now).next_due;
        }
    }
}
