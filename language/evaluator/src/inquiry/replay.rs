//! A copy of a machine that repeats its past, silently and within a budget.

use std::sync::Arc;

use syntax::Kind;

use super::observer::Observer;
use super::transfers::{self, Transfer};
use crate::bytecode::{Bytecode, Pause, PauseKind};
use crate::execute::{Executor, RunContext};
use crate::history::{Checkpoint, History, Instant};
use crate::ids::{FunctionId, PauseId};
use crate::inspect::{Activation, Calls, Frames};
use crate::library::Library;
use crate::options::{Interrupt, Options};
use crate::origin::Gap;
use crate::print::View;
use crate::state::{Snapshot, State, Verdict};
use crate::stop::{Input, Stop};
use crate::trial::Trial;

// The budget is in ticks at full speed. These say what other work counts for.
const COST_OF_PLAIN_STEP: u64 = 12;
const BYTES_COPIED_PER_TICK: usize = 64;

/// A state is copied only for a replay that costs at least this many times as much.
const WORTH_OF_COPY: u64 = 4;

/// Checkpoints are at least this many ticks apart.
const LEAST_INTERVAL: u64 = 1024;
/// On the way to an instant, each checkpoint is this part of the remaining way after the last. So
/// they are few, and densest where the search is.
const PARTS_OF_WAY: u64 = 6;
/// How many transfers a debugger's expression may make.
const MOST_OF_EXPRESSION: usize = 1_000_000;

/// The budget is spent, memory is short, or the interrupt has been raised.
pub(super) struct CutShort;

pub(crate) struct Replay {
    pub(super) bytecode: Bytecode,
    library: Library,
    options: Options,
    pub(super) state: State,
    context: RunContext,
    /// Its checkpoints are joined by those of the replay.
    history: History,
    /// How many more bytes checkpoints may take.
    room: usize,
    /// The size of the state that the question is about.
    bytes_of_original: usize,
    pub(super) steps_left: u64,
    /// Whether the state is one of the run, from which it can go on.
    is_on_course: bool,
    /// Where it was when it last went to the start of a tick. That is no position of an instruction,
    /// so without this it would seem to have gone too far.
    first_of_tick: Instant,
    /// Whether to [look ahead](Self::look_ahead) in a trial. It is given up once one has failed.
    uses_trials: bool,
    /// The last pause on the way to the instant that it has [gone to](Self::go_to).
    pub(super) last_pause: Option<PauseId>,
}

impl Replay {
    /// It shares with its checkpoints the memory that the machine in `state` leaves.
    pub(crate) fn new(
        bytecode: &Bytecode,
        library: &Library,
        options: &Options,
        state: &State,
        history: &History,
        interrupt: Interrupt,
    ) -> Replay {
        let room = state.heap.spare_bytes() / 4;
        let options = Options { max_memory: room, interrupt, ..options.clone() };
        let mut bytecode = bytecode.clone();
        bytecode.layers.set_watching(false);
        bytecode.layers.set_traps(Vec::new());
        let mut own_state = State::new(&options);
        own_state.heap.literals = state.heap.literals.clone();
        let mut history = history.clone();
        history.checkpoints.retain(|checkpoint| checkpoint.instant <= Instant::of(state));
        Replay {
            bytecode,
            library: library.clone(),
            options,
            state: own_state,
            context: RunContext::default(),
            history,
            room,
            bytes_of_original: state.bytes(),
            steps_left: 0,
            is_on_course: false,
            first_of_tick: Instant::start_of(0),
            uses_trials: true,
            last_pause: None,
        }
    }

    pub(super) fn offer(&mut self, tick: u64, snapshot: &Arc<Snapshot>) {
        let instant = Instant::start_of(tick);
        let checkpoints = &mut self.history.checkpoints;
        let index = checkpoints.partition_point(|checkpoint| checkpoint.instant < instant);
        // Before the first checkpoint, there may have been a break that has been forgotten.
        if index == 0 {
            return;
        }
        checkpoints.insert(
            index,
            Checkpoint { instant, snapshot: snapshot.clone(), bytes: 0, break_from: None },
        );
    }

    pub(super) fn now(&self) -> Instant {
        Instant::of(&self.state)
    }

    pub(super) fn calls(&self) -> Calls<'_> {
        Calls { bytecode: &self.bytecode, state: &self.state, shows_hidden: false }
    }

    pub(super) fn frames(&self) -> Frames<'_> {
        Frames { bytecode: &self.bytecode, state: &self.state }
    }

    pub(super) fn view(&self) -> View<'_> {
        View {
            heap: &self.state.heap,
            bytecode: &self.bytecode,
            interrupt: &self.options.interrupt,
        }
    }

    fn executor(&mut self) -> Executor<'_> {
        let Replay { bytecode, library, options, state, context, .. } = self;
        Executor { bytecode, library, options, state, context }
    }

    fn cost_of_copying_stack(&self) -> u64 {
        (8 * self.state.words_outside_heap() / BYTES_COPIED_PER_TICK) as u64
    }

    fn spend(&mut self, steps: u64) -> Result<(), CutShort> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(CutShort)?;
        if self.options.interrupt.is_raised() { Err(CutShort) } else { Ok(()) }
    }
}

// Checkpoints.
impl Replay {
    /// The search has no more use for anything from `end` on. This gives the instant at which what
    /// is left of the run ends, or `None` if nothing is.
    pub(super) fn forget_from(&mut self, mut end: Instant) -> Option<Instant> {
        while let Some(last) = self.history.checkpoints.pop_back_if(|last| last.instant >= end) {
            self.room += last.bytes;
            if let Some(left) = last.break_from {
                end = end.min(left);
                self.is_on_course = false;
            }
        }
        (!self.history.checkpoints.is_empty()).then_some(end)
    }

    /// The earliest instant from which a replay leads to all that is left of the run.
    pub(super) fn last_break(&self) -> Instant {
        let checkpoints = &self.history.checkpoints;
        let at_break = checkpoints.iter().rfind(|checkpoint| checkpoint.break_from.is_some());
        at_break.expect("the first checkpoint is at a break").instant
    }

    /// Why a search has come to the first checkpoint, and not to where its value was made.
    pub(super) fn gap_at_beginning(&self) -> Gap {
        if self.history.is_abridged { Gap::CutShort } else { Gap::Untraceable }
    }

    /// The last checkpoint before an instant, which is after the [last break](Self::last_break).
    fn checkpoint_before(&self, end: Instant) -> &Checkpoint {
        let earlier = self.history.checkpoints.iter().rfind(|checkpoint| checkpoint.instant < end);
        earlier.expect("there is one at each break")
    }

    /// Where to begin a replay that searches the time before an instant. A deep stack is slow to
    /// restore, so then the span passes several checkpoints.
    pub(super) fn start_of_span(&self, end: Instant) -> Instant {
        let tick = end.tick.saturating_sub(WORTH_OF_COPY * self.cost_of_copying_stack());
        let wanted = end.min(Instant::start_of(tick));
        let last_break = self.last_break();
        if wanted <= last_break { last_break } else { self.checkpoint_before(wanted).instant }
    }

    /// What it would take to restore the whole of the state that it has, or is about to come to.
    pub(super) fn cost_of_state(&self) -> u64 {
        let bytes = if self.is_on_course { self.state.bytes() } else { self.bytes_of_original };
        (bytes / BYTES_COPIED_PER_TICK) as u64
    }

    fn restore(&mut self, index: usize) -> Result<(), CutShort> {
        let snapshot = self.history.checkpoints[index].snapshot.clone();
        if snapshot.bytes_beyond(None) > self.options.max_memory {
            return Err(CutShort);
        }
        self.state.restore(&snapshot);
        self.context = RunContext::default();
        self.is_on_course = true;
        self.last_pause = None;
        self.spend(self.cost_of_copying_stack())
    }

    /// The machine has just ticked. Nothing is saved if that would cost more than replaying the
    /// last `interval` ticks does.
    fn save_checkpoint(&mut self, interval: u64) -> Result<(), CutShort> {
        if WORTH_OF_COPY * self.cost_of_copying_stack() > interval {
            return Ok(());
        }
        self.executor().collect().map_err(|_| CutShort)?;
        let bytes = self.state.unsaved_bytes();
        let cost = (bytes / BYTES_COPIED_PER_TICK) as u64;
        if bytes > self.room
            || WORTH_OF_COPY * cost > interval
            || !self.state.heap.does_system_have(bytes)
        {
            return Ok(());
        }
        self.room -= bytes;
        let instant = Instant::start_of(self.now().tick);
        let snapshot = Arc::new(self.state.snapshot());
        let checkpoints = &mut self.history.checkpoints;
        let index = checkpoints.partition_point(|checkpoint| checkpoint.instant < instant);
        checkpoints.insert(index, Checkpoint { instant, snapshot, bytes, break_from: None });
        self.spend(cost)
    }
}

// Moving.
impl Replay {
    pub(super) fn go_to(&mut self, target: Instant) -> Result<(), CutShort> {
        let earlier =
            self.history.checkpoints.partition_point(|checkpoint| checkpoint.instant <= target);
        let index = earlier.checked_sub(1).ok_or(CutShort)?;
        let checkpoint = self.history.checkpoints[index].instant;
        let now = self.now();
        let is_there = now == self.first_of_tick && target == Instant::start_of(now.tick);
        let is_on_the_way = checkpoint <= now && (now <= target || is_there);
        if !(self.is_on_course && is_on_the_way) {
            self.restore(index)?;
        }
        while self.now().tick < target.tick {
            let way = target.tick - self.now().tick;
            let interval = (way / PARTS_OF_WAY).max(LEAST_INTERVAL).min(way);
            self.run(self.now().tick + interval, 0)?;
            if interval < way {
                let last = self.checkpoint_before(self.now()).instant;
                self.save_checkpoint(self.now().tick - last.tick)?;
            }
        }
        self.go_on_to(target)?;
        if target == Instant::start_of(self.now().tick) {
            self.first_of_tick = self.now();
        }
        Ok(())
    }

    /// The same for an instant that lies a little ahead, without a use of checkpoints.
    pub(super) fn go_on_to(&mut self, target: Instant) -> Result<(), CutShort> {
        if self.now().tick < target.tick {
            self.run(target.tick, 0)?;
        }
        loop {
            let pause =
                self.calls().pauses_here().rfind(|&pause| !self.is_at_end_of_statement(pause));
            self.last_pause = pause.or(self.last_pause);
            if self.now() >= target {
                return Ok(());
            }
            self.step()?;
        }
    }

    /// Only some machines have such pauses, and an origin is the same in all.
    fn is_at_end_of_statement(&self, pause: PauseId) -> bool {
        let Pause { kind, unit, node, .. } = self.bytecode.pause(pause);
        let component = &self.bytecode.module(unit).tree()[node];
        kind == PauseKind::Instruction
            && matches!(component, Kind::Block(_) | Kind::ExpressionStatement(_))
    }

    /// Goes to `start` for some work that goes on from there, and at most to `end`.
    ///
    /// A window is replayed twice, and the search goes on from its start. To restore a large state
    /// for each of those would take far longer than the window does. So the work is done in a
    /// trial, which is undone. A trial cannot use continuations or fill much memory. If the work
    /// does, it is done once more without one.
    pub(super) fn look_ahead<T>(
        &mut self,
        start: Instant,
        end: Instant,
        mut work: impl FnMut(&mut Replay) -> Result<T, CutShort>,
    ) -> Result<T, CutShort> {
        self.go_to(start)?;
        if self.uses_trials {
            match self.in_trial(end.tick - start.tick, &mut work) {
                Ok(result) => return Ok(result),
                Err(CutShort) => self.uses_trials = false,
            }
        }
        let result = work(self);
        // The pauses on the way may not have been noted.
        self.is_on_course = false;
        result
    }

    fn in_trial<T>(&mut self, ticks: u64, work: impl FnOnce(&mut Replay) -> T) -> T {
        // Unlike a debugger's expression, the work may return from pending calls: one in each tick.
        let depth = self.state.calls.len().saturating_sub(ticks as usize + 1);
        let calls = self.state.calls[depth..].to_vec();
        let in_reach = self.state.base(depth) as usize..self.state.registers.top as usize;
        let slots = self.state.stack[in_reach.clone()].to_vec();
        let last_pause = self.last_pause;
        let mark = self.state.begin_trial();
        let result = work(self);
        self.state.end_trial(mark, Verdict::Undo(None));
        self.state.calls.truncate(depth);
        self.state.calls.extend(calls);
        self.state.stack[in_reach].copy_from_slice(&slots);
        self.context = RunContext::default();
        self.last_pause = last_pause;
        result
    }

    pub(super) fn with_traps<T>(
        &mut self,
        traps: Vec<u32>,
        work: impl FnOnce(&mut Replay) -> T,
    ) -> T {
        self.bytecode.layers.set_traps(traps);
        let result = work(self);
        self.bytecode.layers.set_traps(Vec::new());
        result
    }

    /// Leaves on the heap only what the program can reach.
    pub(super) fn collect_all(&mut self) -> Result<(), CutShort> {
        self.spend((self.state.bytes() / BYTES_COPIED_PER_TICK) as u64)?;
        self.state.collect_all().map_err(|_| CutShort)
    }

    /// Runs at full speed until the clock reaches `tick`, or fewer than `depth` calls are pending.
    /// It says whether it has come to a trap first.
    pub(super) fn run(&mut self, tick: u64, depth: usize) -> Result<bool, CutShort> {
        self.last_pause = None;
        loop {
            let before = self.now().tick;
            let last_affordable = before.saturating_add(self.steps_left).saturating_add(1);
            let stop = self.executor().run(tick.min(last_affordable), depth);
            self.spend(self.now().tick - before)?;
            match stop {
                Stop::Reached => return Ok(false),
                Stop::Trap => return Ok(true),
                other => self.attend_to(other)?,
            }
        }
    }

    pub(super) fn step(&mut self) -> Result<(), CutShort> {
        self.spend(COST_OF_PLAIN_STEP)?;
        let before = self.now();
        while self.now() == before {
            let stop = self.executor().step();
            self.attend_to(stop)?;
        }
        Ok(())
    }

    fn attend_to(&mut self, stop: Stop) -> Result<(), CutShort> {
        let earlier = self.history.input_at(self.now().tick);
        // Only a debugger's expression asks for what the run was never given.
        self.context.input = match (stop, earlier) {
            (Stop::Prompt(_), Some(answer @ Input::Answer(_))) => Some(answer.clone()),
            (Stop::Prompt(_), _) => Some(Input::Answer(None)),
            (Stop::Clock, Some(time @ Input::Time(_))) => Some(time.clone()),
            (Stop::Clock, _) => Some(Input::Time(0.0)),
            (Stop::Reached | Stop::Trap | Stop::Wrote(_) | Stop::Output(_) | Stop::Draw(_), _) => {
                None
            }
            // The run itself got past here, so a failure is for want of memory.
            (Stop::Interrupted | Stop::Failed(_) | Stop::Finished, _) => return Err(CutShort),
        };
        Ok(())
    }

    /// Takes one step, and adds its transfers to those before.
    fn record_step(&mut self, transfers: &mut Vec<Transfer>) -> Result<(), CutShort> {
        let first = transfers.len();
        let last_serial = self.state.heap.last_serial();
        Observer { bytecode: &self.bytecode, state: &self.state, transfers }.observe();
        self.step()?;
        transfers::complete(transfers, first, last_serial, &self.state);
        Ok(())
    }

    /// The transfers from one instant up to another, oldest first.
    pub(super) fn record(
        &mut self,
        start: Instant,
        end: Instant,
    ) -> Result<Vec<Transfer>, CutShort> {
        self.look_ahead(start, end, |replay| {
            let mut transfers = Vec::new();
            while replay.now() < end {
                if size_of_val(&*transfers) > replay.options.max_memory {
                    return Err(CutShort);
                }
                replay.record_step(&mut transfers)?;
            }
            Ok(transfers)
        })
    }

    /// The transfers of a compiled expression, evaluated in a call's environment.
    pub(super) fn record_expression(
        &mut self,
        call: Activation,
        function: FunctionId,
    ) -> Result<Vec<Transfer>, CutShort> {
        let mut transfers = Vec::new();
        let on_stack = self.frames().on_stack(call);
        for &frame in &on_stack {
            Observer { bytecode: &self.bytecode, state: &self.state, transfers: &mut transfers }
                .observe_copy(frame);
        }
        self.is_on_course = false;
        let mut trial = Trial { executor: self.executor(), activation: call, function, now: 0.0 };
        let environment = trial.copy_to_heap(&on_stack);
        trial.enter(environment).map_err(|_| CutShort)?;
        while !self.bytecode.is_at_halt(self.now().pc) {
            if transfers.len() > MOST_OF_EXPRESSION {
                return Err(CutShort);
            }
            self.record_step(&mut transfers)?;
        }
        Ok(transfers)
    }
}
