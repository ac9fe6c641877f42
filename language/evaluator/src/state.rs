//! All that a run changes, as one value.
//!
//! Two things put a state back as it was. A debugger's checkpoint is a [`Snapshot`], which has
//! it all. A trial, such as a watch, takes a [`Mark`], which copies the small parts and leaves the
//! heap to keep a journal. Both take the state apart field by field, so a new field of [`State`]
//! does not compile until both say what becomes of it. A new field of [`Roots`] or [`Counters`]
//! is saved with the rest, and those are the places for most.

use std::collections::VecDeque;

use crate::allowance::MediaUsage;
use crate::bytecode::{Bytecode, END_OF_STACKED, StackedName, WINDOW};
use crate::control_notes::TailCalls;
use crate::fault::Fault;
use crate::heap::{Heap, HeapMark, RootSet, SavedHeap};
use crate::ids::Unit;
use crate::options::Options;
use crate::value::Value;
use crate::video::Video;

/// The most calls that may be pending.
const MAX_CALLS: usize = 5_000_000;
/// What a pending call counts against the memory limit.
const WORDS_OF_CALL: usize = size_of::<PendingCall>() / 8;

#[derive(Debug)]
pub(crate) struct State {
    pub(crate) registers: Registers,
    pub(crate) roots: Roots,
    pub(crate) counters: Counters,
    /// For each pending call, its frames that are not on the heap and then its part of the stash.
    /// It is longer than what is in use, by at least the running call's window.
    pub(crate) stack: Vec<Value>,
    /// Outermost first.
    pub(crate) calls: Vec<PendingCall>,
    pub(crate) heap: Heap,
}

/// Where the run has got to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Registers {
    /// The position of the next instruction.
    pub(crate) pc: u32,
    /// The first free slot of the stack.
    pub(crate) top: u32,
    /// Where the running call's slots start.
    pub(crate) base: u32,
    /// The innermost frame on the heap.
    pub(crate) environment: Value,
    /// The machine's clock. It counts calls, returns and rounds of loops, which are the only ways
    /// to come to an instruction again. Counting each instruction instead would be slow.
    pub(crate) tick: u64,
}

/// The values that a run holds outside its stack and its heap.
#[derive(Clone, Debug)]
pub(crate) struct Roots {
    /// By unit, the frame of the latest section of its top level, or Global before the first.
    pub(crate) programs: Vec<Value>,
    /// The same for the latest entry that has begun.
    pub(crate) entry: Value,
    /// The program's value so far.
    pub(crate) value: Value,
    /// Oldest first. See [`Options::kept_frames`].
    pub(crate) kept_frames: VecDeque<Value>,
    /// The pending calls as a continuation last saved them, for the next one to share.
    pub(crate) saved_calls: Value,
    pub(crate) tail_calls: TailCalls,
}

/// What a run uses up. A trial whose effects are kept goes on from here, and so does the run after.
#[derive(Clone, Debug)]
pub(crate) struct Counters {
    /// How many labelled frames have been made.
    pub(crate) frames: u64,
    /// How many runes have been made.
    pub(crate) runes: u64,
    pub(crate) random: fastrand::Rng,
    /// Noise has chances of its own, the same in every run, so that a sound's file is the same too.
    pub(crate) noise: fastrand::Rng,
    pub(crate) media_usage: MediaUsage,
    /// While a module samples a curve, a wave or an animation: the share that is done.
    pub(crate) progress: Option<f64>,
    pub(crate) video: Video,
    /// The work of the primitives that go through a whole list or text within one tick.
    pub(crate) steps_within_ticks: u64,
    /// While `pending_of` is watching: the most calls that have been pending since it began.
    pub(crate) deepest: Option<usize>,
}

impl Counters {
    fn new(options: &Options) -> Counters {
        Counters {
            frames: 0,
            runes: 0,
            random: fastrand::Rng::with_seed(options.seed),
            noise: fastrand::Rng::with_seed(0),
            media_usage: MediaUsage::default(),
            progress: None,
            video: Video::new(options.camera.clone()),
            steps_within_ticks: 0,
            deepest: None,
        }
    }

    /// The label for a new frame. That of a frame which is not labelled is never shown.
    pub(crate) fn next_label(&mut self, is_labelled: bool) -> u64 {
        self.frames += u64::from(is_labelled);
        self.frames
    }
}

/// A pending call: the registers that its caller goes on with, and when it began.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PendingCall {
    /// Where the caller goes on, as a position in the fast layer.
    pub(crate) resume: u32,
    pub(crate) base: u32,
    pub(crate) environment: Value,
    /// A tail call changes only this, which tells the new callee from the old.
    pub(crate) began: u64,
}

/// The whole state of a run. It shares with other snapshots what is the same in their heaps.
#[derive(Debug)]
pub struct Snapshot {
    registers: Registers,
    roots: Roots,
    counters: Counters,
    /// Only the slots that are in use.
    stack: Vec<Value>,
    calls: Vec<PendingCall>,
    heap: SavedHeap,
}

/// What it takes to go back to the beginning of a trial.
#[derive(Debug)]
pub(crate) struct Mark {
    registers: Registers,
    roots: Roots,
    counters: Counters,
    /// The only slots below its own that a trial can assign are those of the stacked names.
    bottom_of_stack: Vec<Value>,
    depth: usize,
    heap: HeapMark,
}

/// What becomes of the effects of a trial.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Verdict {
    Keep,
    /// With the trial's result, if it has one, which must stay readable.
    Undo(Option<Value>),
}

impl Snapshot {
    /// What it takes, apart from what it shares with another.
    pub fn bytes_beyond(&self, other: Option<&Snapshot>) -> usize {
        let heap = self.heap.bytes_beyond(other.map(|other| &other.heap));
        size_of_val(&*self.stack) + size_of_val(&*self.calls) + heap
    }
}

/// A state apart from its heap, which is what the collector starts from.
struct RootsOutsideHeap<'a> {
    environment: &'a mut Value,
    roots: &'a mut Roots,
    slots: &'a mut [Value],
    calls: &'a mut [PendingCall],
}

impl RootSet for RootsOutsideHeap<'_> {
    fn for_each(&mut self, mut visit: impl FnMut(&mut Value)) {
        let Roots { programs, entry, value, kept_frames, saved_calls, tail_calls: _ } =
            &mut *self.roots;
        self.slots.iter_mut().for_each(&mut visit);
        for PendingCall { resume: _, base: _, environment, began: _ } in self.calls.iter_mut() {
            visit(environment);
        }
        programs.iter_mut().chain(kept_frames).for_each(&mut visit);
        [&mut *self.environment, entry, value, saved_calls].into_iter().for_each(visit);
    }
}

impl State {
    pub(crate) fn new(options: &Options) -> State {
        State {
            registers: Registers { pc: 0, top: 0, base: 0, environment: Value::GLOBAL, tick: 0 },
            roots: Roots {
                programs: Vec::new(),
                entry: Value::GLOBAL,
                value: Value::UNDEFINED,
                kept_frames: VecDeque::new(),
                saved_calls: Value::NULL,
                tail_calls: TailCalls::default(),
            },
            counters: Counters::new(options),
            stack: vec![Value::UNDEFINED; WINDOW],
            calls: Vec::new(),
            heap: Heap::new(options.max_memory),
        }
    }

    /// Abandons all pending calls, and goes to the first instruction of a program.
    pub(crate) fn start(&mut self, pc: u32, units: usize) {
        let tick = self.registers.tick;
        self.registers = Registers { pc, top: 0, base: 0, environment: Value::GLOBAL, tick };
        self.roots.programs.resize(units, Value::GLOBAL);
        self.roots.value = Value::UNDEFINED;
        self.counters.media_usage = MediaUsage::default();
        self.counters.progress = None;
        self.counters.video = Video::new(self.counters.video.camera.take());
        self.counters.deepest = None;
        self.roots.tail_calls.forget_from(0);
        self.calls.clear();
        self.push(Value::raw(0));
    }

    /// The work that the run has done, which is what `steps_of` and `trace` count.
    pub(crate) fn steps(&self) -> u64 {
        self.registers.tick + self.counters.steps_within_ticks
    }

    /// The value so many places below the top of the stash.
    pub(crate) fn operand(&self, below: u32) -> Value {
        self.stack[(self.registers.top - 1 - below) as usize]
    }

    /// A slot of the running call.
    pub(crate) fn local(&mut self, slot: u32) -> &mut Value {
        &mut self.stack[(self.registers.base + slot) as usize]
    }

    /// The value of a name whose frame is on the heap, though the name itself may be stacked.
    pub(crate) fn binding(&self, bytecode: &Bytecode, frame: Value, slot: u32) -> Value {
        match self.position_of_stacked(bytecode, frame, slot) {
            Some(position) => self.stack[position as usize],
            None => self.heap.slot(frame, slot),
        }
    }

    pub(crate) fn set_binding(
        &mut self,
        bytecode: &Bytecode,
        frame: Value,
        slot: u32,
        value: Value,
    ) {
        match self.position_of_stacked(bytecode, frame, slot) {
            Some(position) => self.stack[position as usize] = value,
            None => self.heap.set_slot(frame, slot, value),
        }
    }

    pub(crate) fn position_of_stacked(
        &self,
        bytecode: &Bytecode,
        frame: Value,
        slot: u32,
    ) -> Option<u32> {
        if self.heap.slot(frame, slot) != Value::UNASSIGNED {
            return None;
        }
        let layout = bytecode.layout(self.heap.layout(frame));
        bytecode.stacked.position(StackedName { unit: layout.unit, scope: layout.scope, slot })
    }

    /// A top-level name of a unit, so many frames out from that of its last section.
    pub(crate) fn foreign(&self, unit: Unit, depth: u32, slot: u32) -> Value {
        self.heap.slot(self.heap.ancestor(self.roots.programs[unit.index()], depth), slot)
    }

    /// Where the slots of the call at a depth start.
    pub(crate) fn base(&self, depth: usize) -> u32 {
        self.calls.get(depth).map_or(self.registers.base, |call| call.base)
    }

    /// The innermost heap frame of the call at a depth.
    pub(crate) fn environment(&self, depth: usize) -> Value {
        self.calls.get(depth).map_or(self.registers.environment, |call| call.environment)
    }

    pub(crate) fn push(&mut self, value: Value) {
        self.stack[self.registers.top as usize] = value;
        self.registers.top += 1;
    }

    /// Drops the top `count` values, and moves on to the next instruction.
    pub(crate) fn go_on(&mut self, count: u32) {
        self.registers.top -= count;
        self.registers.pc += 1;
    }

    /// Replaces the top `count` values by one, and moves on to the next instruction.
    pub(crate) fn give(&mut self, count: u32, value: Value) {
        self.go_on(count);
        self.push(value);
    }

    /// Ticks, and gives a value to a caller whose slots end at `top`.
    pub(crate) fn go_on_in(
        &mut self,
        caller: PendingCall,
        bytecode: &Bytecode,
        top: u32,
        value: Value,
    ) {
        let PendingCall { resume, base, environment, .. } = caller;
        let pc = bytecode.layers.way_out(resume);
        self.registers = Registers { pc, top, base, environment, tick: self.registers.tick + 1 };
        self.push(value);
    }

    /// The top `count` values of the stash, oldest first.
    pub(crate) fn operands(&self, count: u32) -> &[Value] {
        let top = self.registers.top as usize;
        &self.stack[top - count as usize..top]
    }
}

// Memory.
impl State {
    /// Makes the stack at least this long.
    #[inline(always)]
    pub(crate) fn reserve_slots(&mut self, slots: usize) -> Result<(), Fault> {
        if slots > self.stack.len() { self.lengthen_stack(slots) } else { Ok(()) }
    }

    fn lengthen_stack(&mut self, slots: usize) -> Result<(), Fault> {
        self.heap.check_size(slots.max(self.words_outside_heap()))?;
        self.heap.reserve_outside(&mut self.stack, slots, usize::MAX)?;
        // Memory costs time when it is first touched, so the capacity is taken bit by bit.
        let length = self.stack.capacity().min(slots + 16 * WINDOW);
        self.stack.resize(length, Value::UNDEFINED);
        Ok(())
    }

    /// Makes room for this many pending calls. The fast loop takes whatever room there is without
    /// asking, so the capacity of the vector is what enforces the limit.
    pub(crate) fn reserve_calls(&mut self, count: usize) -> Result<(), Fault> {
        if count > MAX_CALLS {
            return Err(Fault::TooManyCalls);
        }
        self.heap.reserve_outside(&mut self.calls, count, MAX_CALLS)?;
        assert!(self.calls.capacity() <= MAX_CALLS);
        Ok(())
    }

    /// The words of the stack and of the pending calls, which count against the memory limit.
    pub(crate) fn words_outside_heap(&self) -> usize {
        self.registers.top as usize + WORDS_OF_CALL * self.calls.len()
    }

    /// How many words would be freed if the call at a depth were over, with all those inside it.
    pub(crate) fn words_held_by_calls(&self, depth: usize) -> usize {
        let in_use = &self.stack[..self.registers.top as usize];
        let (outer_slots, inner_slots) = in_use.split_at(self.base(depth) as usize);
        let outer_frames = (0..depth).map(|outer| self.environment(outer));
        let inner_frames = (depth..=self.calls.len()).map(|inner| self.environment(inner));
        let outer = outer_slots.iter().chain(&self.roots.programs).copied().chain(outer_frames);
        let inner = inner_slots.iter().copied().chain(inner_frames);
        // If there is no memory to find out with, the stack alone must tell.
        let on_heap = self.heap.words_reached_only_from(inner, outer).unwrap_or(0);
        on_heap + inner_slots.len() + WORDS_OF_CALL * (self.calls.len() - depth)
    }

    fn heap_and_outside(&mut self) -> (&mut Heap, RootsOutsideHeap<'_>) {
        let State { registers, roots, counters: _, stack, calls, heap } = self;
        let slots = &mut stack[..registers.top as usize];
        (heap, RootsOutsideHeap { environment: &mut registers.environment, roots, slots, calls })
    }

    pub(crate) fn collect_nursery(&mut self) -> Result<(), Fault> {
        let (heap, mut outside) = self.heap_and_outside();
        heap.collect_nursery(&mut outside)
    }

    pub(crate) fn collect_all(&mut self) -> Result<(), Fault> {
        let words = self.words_outside_heap();
        let (heap, mut outside) = self.heap_and_outside();
        heap.collect_all(&mut outside, words)
    }

    /// See [`Heap::enlarge_in_place`].
    pub(crate) fn enlarge_in_place(&mut self, array: Value, index: u32) -> Result<(), Fault> {
        let (heap, mut outside) = self.heap_and_outside();
        heap.enlarge_in_place(array, index, &mut outside)
    }

    /// Gives the room that is not in use back to the system.
    pub(crate) fn shrink(&mut self) {
        self.stack.truncate(self.registers.top as usize + WINDOW);
        self.stack.shrink_to_fit();
        self.calls.shrink_to_fit();
        self.heap.shrink();
        self.note_what_is_held();
    }

    fn note_what_is_held(&mut self) {
        let calls = WORDS_OF_CALL * self.calls.capacity();
        self.heap.note_held_outside(self.stack.capacity() + calls);
    }
}

// Putting a state back.
impl State {
    /// How many bytes a snapshot would have.
    pub(crate) fn bytes(&self) -> usize {
        8 * self.words_outside_heap() + self.heap.bytes()
    }

    /// How many of those it would copy.
    pub(crate) fn unsaved_bytes(&self) -> usize {
        8 * self.words_outside_heap() + self.heap.unsaved_bytes()
    }

    pub(crate) fn snapshot(&mut self) -> Snapshot {
        let State { registers, roots, counters, stack, calls, heap } = self;
        Snapshot {
            registers: *registers,
            roots: roots.clone(),
            counters: counters.clone(),
            stack: stack[..registers.top as usize].to_vec(),
            calls: calls.clone(),
            heap: heap.save(),
        }
    }

    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        let Snapshot { registers, roots, counters, stack, calls, heap } = snapshot;
        self.registers = *registers;
        self.roots.clone_from(roots);
        self.counters.clone_from(counters);
        self.stack.clear();
        self.stack.reserve_exact(stack.len() + WINDOW);
        self.stack.extend_from_slice(stack);
        self.stack.resize(stack.len() + WINDOW, Value::UNDEFINED);
        self.calls.clear();
        self.calls.reserve_exact(calls.len());
        self.calls.extend_from_slice(calls);
        self.note_what_is_held();
        self.heap.restore(heap, self.words_outside_heap());
    }

    /// A trial runs above the slots and the calls that are in use, so those need no saving.
    pub(crate) fn begin_trial(&mut self) -> Mark {
        let State { registers, roots, counters, stack, calls, heap } = self;
        Mark {
            registers: *registers,
            roots: roots.clone(),
            counters: counters.clone(),
            bottom_of_stack: stack[..registers.top.min(END_OF_STACKED) as usize].to_vec(),
            depth: calls.len(),
            heap: heap.begin_trial(),
        }
    }

    /// Whether a trial has assigned anything that was there before it.
    pub(crate) fn has_trial_written(&self, mark: &Mark) -> bool {
        self.heap.has_trial_written() || !self.stack.starts_with(&mark.bottom_of_stack)
    }

    /// Whatever the verdict, the run is again where it was.
    pub(crate) fn end_trial(&mut self, mark: Mark, verdict: Verdict) {
        let Mark { registers, roots, counters, bottom_of_stack, depth, heap } = mark;
        self.registers = registers;
        self.roots = roots;
        self.calls.truncate(depth);
        match verdict {
            Verdict::Keep => {
                // The trial may have assigned a name on the stack.
                self.roots.saved_calls = Value::NULL;
                self.heap.keep_trial(heap);
            }
            Verdict::Undo(result) => {
                self.counters = counters;
                self.stack[..bottom_of_stack.len()].copy_from_slice(&bottom_of_stack);
                self.heap.undo_trial(heap, result);
            }
        }
    }
}
