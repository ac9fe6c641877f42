//! A run that can be visited at any moment. Going back is restoring a checkpoint and replaying.
//!
//! A replay is exact: the random generator is part of the machine's state, and the clock, the
//! answers to `prompt` and the user's edits are recorded.

use std::collections::BTreeMap;

use evaluator::{Failure, Input, Machine, PauseId, Place, Stop};

use crate::checkpoints::{Checkpoint, Checkpoints, LEAST_INTERVAL};

/// After a long replay, a checkpoint is left this many ticks before its end, for the next step back.
const NEARBY: u64 = 10_000;

/// A time in a run. Between two ticks the machine only moves on to later pauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Moment {
    pub(crate) tick: u64,
    /// `None` comes before every pause of the tick.
    pub(crate) pause: Option<PauseId>,
}

impl Moment {
    pub(crate) fn start_of(tick: u64) -> Moment {
        Moment { tick, pause: None }
    }
}

/// Which pauses must not be missed, apart from the traps. The machine runs freely past the rest.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// All from this tick on.
    pub(crate) from_tick: u64,
    /// All while fewer calls than this are pending, except in a hidden library.
    pub(crate) below_depth: usize,
}

pub(crate) enum Progress {
    /// At a pause, which may be one that nobody asked for. It comes with a watched place if that
    /// has just been assigned.
    Paused(Option<Place>),
    Output(String),
    Draw(String),
    Prompt(String),
    Interrupted,
    Failed(Box<Failure>),
    Finished,
}

/// A replay was interrupted.
pub(crate) struct CutShort;

pub(crate) struct Timeline {
    pub(crate) machine: Machine,
    /// The last pause reached.
    now: Moment,
    checkpoints: Checkpoints,
    checkpoint_due: u64,
    next_edit: Option<Moment>,
    /// Saving an edit moves the heap, so it waits until nobody holds a value.
    has_unsaved_edit: bool,
    /// By tick. Of readings of the clock that are equal, only the first is here.
    inputs: BTreeMap<u64, Input>,
    /// Input and output before this tick have happened already.
    frontier: u64,
    /// A replay would not meet the memory limit at the same moment by itself.
    failed: Option<(Moment, Box<Failure>)>,
    clock: fn() -> f64,
    traps: Vec<PauseId>,
    watched: Vec<Place>,
}

impl Timeline {
    pub(crate) fn new(mut machine: Machine, clock: fn() -> f64) -> Timeline {
        let now = Moment::start_of(machine.tick());
        let start = Checkpoint { moment: now, snapshot: machine.snapshot(), is_edit: false };
        Timeline {
            machine,
            now,
            checkpoint_due: start.next_due(),
            checkpoints: Checkpoints::new(start),
            next_edit: None,
            has_unsaved_edit: false,
            inputs: BTreeMap::new(),
            frontier: now.tick,
            failed: None,
            clock,
            traps: Vec::new(),
            watched: Vec::new(),
        }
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
            && self.machine.pauses_here().any(|pause| Some(pause) == self.now.pause)
    }

    pub(crate) fn time(&self) -> f64 {
        (self.clock)()
    }

    pub(crate) fn shows_library(&self) -> bool {
        self.machine.options().label_library_frames
    }

    pub(crate) fn look_out_for(&mut self, traps: Vec<PauseId>, watched: Vec<Place>) {
        self.machine.set_traps(traps.iter().copied());
        self.machine.set_watched(watched.clone());
        (self.traps, self.watched) = (traps, watched);
    }

    pub(crate) fn advance(&mut self, pace: Pace) -> Progress {
        self.save_edit();
        while !self.reach_next_pause() {
            let stop = self.execute(pace);
            let tick = self.machine.tick();
            // A checkpoint moves the heap, so the values are drawn first.
            let drawing = match &stop {
                Stop::Draw(all) if tick > self.frontier => diagram::draw_data(&self.machine, all),
                _ => String::new(),
            };
            if tick >= self.checkpoint_due {
                self.save_checkpoint();
            }
            match stop {
                Stop::Reached | Stop::Trap => {}
                Stop::Wrote(place) if self.reach_next_pause() => {
                    return Progress::Paused(Some(place));
                }
                Stop::Wrote(_) => {}
                Stop::Output(_) | Stop::Draw(_) if tick <= self.frontier => {}
                Stop::Output(text) => return self.for_the_first_time(Progress::Output(text)),
                Stop::Draw(_) => return self.for_the_first_time(Progress::Draw(drawing)),
                Stop::Clock | Stop::Prompt(_) if self.repeat_input() => {}
                Stop::Clock => self.supply(Input::Time(self.time())),
                Stop::Prompt(question) => return Progress::Prompt(question),
                Stop::Interrupted => return Progress::Interrupted,
                Stop::Failed(failure) => {
                    let pause = self.machine.activation(self.machine.depth()).pause;
                    self.now = Moment { tick, pause: Some(pause) };
                    self.failed = self.is_at_pause().then(|| (self.now, failure.clone()));
                    return Progress::Failed(failure);
                }
                Stop::Finished => return Progress::Finished,
            }
        }
        Progress::Paused(None)
    }

    /// Moves to the next of the pauses that come before the next instruction, if one is left.
    fn reach_next_pause(&mut self) -> bool {
        let tick = self.machine.tick();
        let mut here = self.machine.pauses_here().map(|pause| Moment { tick, pause: Some(pause) });
        let Some(next) = here.find(|&moment| moment > self.now) else { return false };
        self.now = next;
        if self.next_edit == Some(next) {
            self.restore(next);
        }
        true
    }

    /// One plain instruction, which gets past a trap, and then as many as the pace allows.
    fn execute(&mut self, pace: Pace) -> Stop {
        let failed = match &self.failed {
            Some((moment, failure)) if *moment == self.now => return Stop::Failed(failure.clone()),
            failed => failed.as_ref().map(|(moment, _)| *moment),
        };
        let ahead = [self.next_edit, failed].into_iter().flatten().map(|moment| moment.tick);
        let until = ahead.fold(pace.from_tick.min(self.checkpoint_due), u64::min);
        let (until, depth) = if self.machine.depth() >= pace.below_depth {
            (until, pace.below_depth)
        } else if self.machine.is_in_library() && !self.shows_library() {
            // Only a call or a return leads out of the library, and each is a tick.
            (until.min(self.machine.tick() + 1), 0)
        } else {
            (0, 0)
        };
        if self.machine.options().interrupt.is_raised() {
            return Stop::Interrupted;
        }
        match self.machine.step() {
            Stop::Reached => self.machine.run(until, depth),
            stop => stop,
        }
    }

    fn for_the_first_time(&mut self, progress: Progress) -> Progress {
        self.frontier = self.machine.tick();
        progress
    }

    fn repeat_input(&mut self) -> bool {
        let tick = self.machine.tick();
        let recorded = self.inputs.range(..=tick).next_back().filter(|_| tick < self.frontier);
        recorded.map(|(_, input)| self.machine.supply(input.clone())).is_some()
    }

    pub(crate) fn supply(&mut self, input: Input) {
        let tick = self.machine.tick();
        if self.inputs.last_key_value().is_none_or(|(_, last)| *last != input) {
            self.inputs.insert(tick, input.clone());
        }
        self.frontier = tick + 1;
        self.machine.supply(input);
    }

    /// Advances to a pause, in a part of the run that has happened before.
    pub(crate) fn replay(&mut self, pace: Pace) -> Result<Option<Place>, CutShort> {
        match self.advance(pace) {
            Progress::Paused(wrote) => Ok(wrote),
            _ => Err(CutShort),
        }
    }

    /// Goes back to a moment, or if it is no pause, to the first pause after it.
    pub(crate) fn go_back_to(&mut self, target: Moment) -> Result<(), CutShort> {
        self.save_edit();
        self.restore(target);
        let (traps, watched) = (self.traps.clone(), self.watched.clone());
        self.look_out_for(Vec::new(), Vec::new());
        let replayed = self.replay_up_to(target);
        self.look_out_for(traps, watched);
        replayed
    }

    /// Brings another machine, which has just loaded the same program, to this moment. It knows
    /// nothing of [edits](Self::has_been_edited).
    pub(crate) fn repeat_on(&self, machine: Machine) -> Result<Machine, CutShort> {
        let mut other = Timeline::new(machine, self.clock);
        (other.inputs, other.frontier) = (self.inputs.clone(), u64::MAX);
        other.replay_up_to(self.now).map(|()| other.machine)
    }

    pub(crate) fn has_been_edited(&self) -> bool {
        let first = self.checkpoints.edit_after(self.start());
        self.has_unsaved_edit || first.is_some_and(|edit| edit <= self.now)
    }

    fn replay_up_to(&mut self, target: Moment) -> Result<(), CutShort> {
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
        (self.now, self.checkpoint_due) = (checkpoint.moment, checkpoint.next_due());
        self.next_edit = self.checkpoints.edit_after(self.now);
    }

    /// The machine has just ticked.
    fn save_checkpoint(&mut self) {
        let moment = Moment::start_of(self.machine.tick());
        if self.checkpoints.at_or_before(moment).moment.tick + NEARBY <= moment.tick {
            let snapshot = self.machine.snapshot();
            self.checkpoints.add(Checkpoint { moment, snapshot, is_edit: false });
        }
        self.checkpoint_due = self.checkpoints.at_or_before(moment).next_due();
    }

    /// The user has changed the state, so what came after this moment never happened.
    pub(crate) fn begin_new_future(&mut self) {
        self.checkpoints.forget_from(self.now);
        self.inputs.split_off(&self.now.tick);
        self.frontier = self.frontier.min(self.now.tick);
        self.machine.forget_future();
        (self.next_edit, self.failed, self.has_unsaved_edit) = (None, None, true);
    }

    fn save_edit(&mut self) {
        if std::mem::take(&mut self.has_unsaved_edit) {
            let edit =
                Checkpoint { moment: self.now, snapshot: self.machine.snapshot(), is_edit: true };
            self.checkpoint_due = edit.next_due();
            self.checkpoints.add(edit);
        }
    }
}
