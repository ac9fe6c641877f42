//! The machine: a loop over explicit state, which can stop after any instruction.
//!
//! `dispatch` runs the common cases at full speed, and hands the rest to `uncommon` and `calls`.
//! `inspect` reads the state in the book's terms, and `trial` evaluates a debugger's expressions.

mod calls;
mod detours;
mod dispatch;
mod errors;
mod inspect;
mod load;
mod trial;
mod uncommon;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dispatch::Exit;
pub use inspect::{Activation, Frame, FunctionValue, Place};
pub use trial::{Effects, Evaluation};

use crate::code::{Code, Op, PauseId};
use crate::failure::{Failure, Fault};
use crate::heap::{Heap, Objects};
use crate::library::Library;
use crate::value::Value;

pub const MAX_CALLS: usize = 5_000_000;
/// How many ticks may pass between two looks at the [`Interrupt`].
const SLICE: u64 = 2048;

#[derive(Clone, Debug)]
pub struct Options {
    /// In bytes.
    pub max_memory: usize,
    /// Where `math_random` starts.
    pub seed: u64,
    /// Whether calls and blocks without names make frames too.
    pub empty_frames: bool,
    pub label_library_frames: bool,
    /// How many of the latest frames to keep although nothing reaches them, to draw finished calls.
    pub kept_frames: usize,
    /// Collects garbage wherever it is allowed to, to show that doing so changes nothing.
    pub collect_always: bool,
    pub interrupt: Interrupt,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_memory: 2 << 30,
            seed: 0,
            empty_frames: false,
            label_library_frames: false,
            kept_frames: 0,
            collect_always: false,
            interrupt: Interrupt::default(),
        }
    }
}

/// Stops the machine from another thread, even inside a library function.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn check(&self) -> Result<(), Fault> {
        if self.is_raised() { Err(Fault::Interrupted) } else { Ok(()) }
    }
}

/// Why the machine has stopped. It can go on from all but the last two.
#[derive(Debug)]
pub enum Stop {
    /// It has gone as far as it was asked to.
    Reached,
    /// It is at a trap, which only [`Machine::step`] gets past.
    Trap,
    /// It has just assigned a watched place.
    Wrote(Place),
    /// The program has displayed this, line end included.
    Output(String),
    /// The program has called `draw_data` with these.
    Draw(Vec<Value>),
    /// It needs an [`Input::Answer`] to this question.
    Prompt(String),
    /// It needs an [`Input::Time`].
    Clock,
    Interrupted,
    /// The state is as it was before the instruction that failed.
    Failed(Box<Failure>),
    Finished,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// `None` if there is no more input.
    Answer(Option<String>),
    /// In milliseconds since 1970.
    Time(f64),
}

#[derive(Clone, Copy, Debug)]
struct Registers {
    pc: u32,
    /// The first free slot of the stack.
    top: u32,
    /// Where the running call's slots start.
    base: u32,
    /// The innermost frame on the heap.
    environment: Value,
    /// The machine's clock: it counts calls, returns and rounds of loops. Between two ticks the
    /// code only moves forward, so a tick and a pause name one moment of a run.
    tick: u64,
    /// How many labelled frames have been made.
    frames: u64,
}

/// A pending call: the caller's registers, and when the callee began.
#[derive(Clone, Copy, Debug)]
struct Call {
    pc: u32,
    base: u32,
    environment: Value,
    began: u64,
}

/// All that changes as a program runs, apart from the heap.
#[derive(Clone, Debug)]
struct State {
    registers: Registers,
    /// For each pending call, its frames that are not on the heap and then its part of the stash.
    stack: Vec<Value>,
    calls: Vec<Call>,
    /// By unit, its Program frame.
    programs: Vec<Value>,
    /// The Program frame of the latest entry.
    entry: Value,
    /// The program's value so far.
    value: Value,
    /// See [`Options::kept_frames`].
    kept: std::collections::VecDeque<Value>,
    random: fastrand::Rng,
}

impl State {
    /// The words that count against the memory limit.
    fn words(&self) -> usize {
        self.registers.top as usize + self.calls.len() * size_of::<Call>() / 8
    }
}

/// The whole state of a run at one moment.
#[derive(Debug)]
pub struct Snapshot {
    state: State,
    objects: Objects,
}

impl Snapshot {
    pub fn bytes(&self) -> usize {
        8 * (self.state.words() + self.objects.words())
    }
}

#[derive(Debug)]
pub struct Machine {
    code: Code,
    library: Library,
    heap: Heap,
    state: State,
    options: Options,
    input: Option<Input>,
    watched: Vec<Place>,
    /// A collection has found too much alive. The error waits for the next pause to have a place.
    over_limit: bool,
    /// The run has come this far before. A replay collects at other times, and must not fail by it.
    excused_until: u64,
    trials: trial::Trials,
    /// Reused for the arguments of each uncommon call.
    arguments: Vec<Value>,
}

impl Machine {
    /// Runs until the clock reaches `tick`, or fewer than `depth` calls are pending.
    pub fn run(&mut self, tick: u64, depth: usize) -> Stop {
        while self.tick() < tick && self.depth() >= depth {
            if self.options.interrupt.is_raised() {
                return Stop::Interrupted;
            }
            let fuel = (tick - self.tick()).min(SLICE);
            let carefully = self.over_limit || self.options.kept_frames > 0;
            let exit = match self.code.fast[self.pc() as usize] {
                Op::Trap => Exit::Trap,
                _ if carefully => Exit::Uncommon,
                _ => self.dispatch::<false>(fuel, depth),
            };
            match exit {
                Exit::Reached => {}
                Exit::Trap => return Stop::Trap,
                Exit::Uncommon | Exit::HeapFull => match self.step() {
                    Stop::Reached => {}
                    stop => return stop,
                },
            }
        }
        Stop::Reached
    }

    /// Executes one plain instruction.
    pub fn step(&mut self) -> Stop {
        match self.execute() {
            Ok(stop) => stop,
            Err(Fault::Error(diagnostic)) => Stop::Failed(Box::new(self.failure(*diagnostic))),
            Err(Fault::Interrupted) => Stop::Interrupted,
            Err(Fault::NeedsAnswer(question)) => Stop::Prompt(question),
            Err(Fault::NeedsTime) => Stop::Clock,
        }
    }

    fn execute(&mut self) -> Result<Stop, Fault> {
        if self.heap.is_full() {
            self.make_room()?;
        }
        if self.over_limit && !self.code.pauses_at(self.pc()).is_empty() {
            return Err(Fault::out_of_memory(self.heap.limit_bytes()));
        }
        let op = self.code.ops[self.pc() as usize];
        let written = if self.watched.is_empty() { None } else { self.target_of(op) };
        let stop = match op {
            Op::Primitive { .. } => self.uncommon(op)?,
            _ if self.dispatch::<true>(1, 0) == Exit::Reached => Stop::Reached,
            _ => self.uncommon(op)?,
        };
        if self.options.kept_frames > 0 {
            self.keep_new_frame(op);
        }
        Ok(written.filter(|place| self.watched.contains(place)).map_or(stop, Stop::Wrote))
    }

    fn keep_new_frame(&mut self, op: Op) {
        let State { kept, registers, .. } = &mut self.state;
        let made = matches!(
            op,
            Op::EnterHeapBlock { .. } | Op::CaptureParameters { .. } | Op::RenewHeap { .. }
        );
        if made && self.code.layout(self.heap.layout(registers.environment)).labelled {
            kept.push_back(registers.environment);
            kept.drain(..kept.len().saturating_sub(self.options.kept_frames));
        }
    }

    fn make_room(&mut self) -> Result<(), Fault> {
        if self.trials.is_running() {
            return Err(Fault::too_much_for_a_trial());
        }
        self.collect();
        Ok(())
    }

    fn collect(&mut self) {
        let outside = self.state.words();
        let State { registers, stack, calls, programs, entry, value, kept, .. } = &mut self.state;
        let roots = (stack[..registers.top as usize].iter_mut())
            .chain(calls.iter_mut().map(|call| &mut call.environment))
            .chain(programs)
            .chain(kept)
            .chain([&mut registers.environment, entry, value]);
        self.over_limit = !self.heap.collect(roots, outside) && self.tick() >= self.excused_until;
        if self.options.collect_always {
            self.heap.objects.threshold = self.heap.objects.words() + 1;
        }
    }

    /// Gives what the last [`Stop::Prompt`] or [`Stop::Clock`] asked for.
    pub fn supply(&mut self, input: Input) {
        self.input = Some(input);
    }

    /// Makes [`run`](Self::run) stop at the positions of these pauses, and at no others.
    pub fn set_traps(&mut self, pauses: impl IntoIterator<Item = PauseId>) {
        let traps = pauses.into_iter().map(|pause| self.pause(pause).pc).collect();
        self.code.set_traps(traps);
    }

    /// Makes the machine stop after each assignment to one of these.
    pub fn set_watched(&mut self, places: Vec<Place>) {
        self.code.set_watching(!places.is_empty());
        self.watched = places;
    }

    pub fn tick(&self) -> u64 {
        self.state.registers.tick
    }

    /// How many calls are pending.
    pub fn depth(&self) -> usize {
        self.state.calls.len()
    }

    fn pc(&self) -> u32 {
        self.state.registers.pc
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Saves the state, without its garbage. Like running, this moves what values refer to.
    pub fn snapshot(&mut self) -> Snapshot {
        self.collect();
        let stack = std::mem::take(&mut self.state.stack);
        let state = State {
            stack: stack[..self.state.registers.top as usize].to_vec(),
            ..self.state.clone()
        };
        self.state.stack = stack;
        Snapshot { state, objects: self.heap.objects.clone() }
    }

    /// The state has been changed from outside, so the run from here on is no replay.
    pub fn forget_future(&mut self) {
        self.excused_until = 0;
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.excused_until = self.excused_until.max(self.tick() + 1);
        // The stack never shrinks, so it has room for all that the saved calls will push.
        let mut stack = std::mem::take(&mut self.state.stack);
        stack[..snapshot.state.stack.len()].copy_from_slice(&snapshot.state.stack);
        self.state = State { stack, ..snapshot.state.clone() };
        self.heap.objects.clone_from(&snapshot.objects);
        (self.input, self.over_limit) = (None, false);
    }
}
