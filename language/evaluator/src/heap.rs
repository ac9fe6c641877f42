//! Every object of a running program, in one vector of words.
//!
//! Allocating is appending, and a checkpoint is a copy. An object is a header, which has its kind
//! and a payload, and then its fields:
//!
//! | Kind | Payload | Fields |
//! |---|---|---|
//! | `Pair` | serial number | head, tail |
//! | `Dense`, `Sparse` | serial number | length, a `Record` of elements |
//! | `Closure` | function | environment |
//! | `Frame` | size and layout | enclosing frame, label, a value for each name |
//! | `Record` | size | values: an array's elements, or the fields of an opaque value |
//! | `Text` | length | UTF-16 units, four to a word |
//! | `Rope` | length | two strings |
//!
//! Allocating never collects. The machine asks [`Heap::is_full`] between instructions, when it knows
//! where all values are. So a primitive can hold values in Rust's variables while it makes more.

mod arrays;
mod collector;
mod header;
mod journal;
mod literals;
mod strings;

use crate::fault::Fault;
use crate::ids::{FunctionId, LayoutId};
use crate::value::{Opaque, Value, tag};
use header::{FRAME_VALUES, Header, Kind};
use journal::Journal;
pub(crate) use literals::Literals;

/// Addresses have 32 bits, and the heap may briefly be a few times its limit.
const MOST_WORDS: usize = 1 << 30;
/// The most that a trial may take.
const TRIAL_WORDS: usize = (128 << 20) / 8;
/// Arrays that a trial will not keep are numbered from here, far from those of the program.
const FIRST_SERIAL_APART: u64 = 1 << 48;

#[derive(Debug)]
pub(crate) struct Heap {
    objects: Objects,
    pub(crate) literals: Literals,
    /// The most words that a program may keep alive.
    limit: usize,
    /// The other half of the copying collector's space.
    spare: Vec<u64>,
    journal: Journal,
    /// The last serial number that a trial has given out apart from the program's.
    last_serial_apart: u64,
}

/// The part of the heap that belongs to the state of a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Objects {
    words: Vec<u64>,
    /// The size at which the next collection is due.
    threshold: usize,
    /// How many pairs and arrays have been made. It gives each an identity that survives moving.
    serial: u64,
}

/// What a trial must put back in [`Objects`], apart from the words that the journal has.
#[derive(Debug)]
pub(crate) struct HeapMark {
    words: usize,
    threshold: usize,
    serial: u64,
}

impl Objects {
    pub(crate) fn words(&self) -> usize {
        self.words.len()
    }
}

impl Heap {
    pub(crate) fn new(limit_bytes: usize) -> Heap {
        Heap {
            objects: Objects::default(),
            literals: Literals::new(),
            limit: (limit_bytes / 8).min(MOST_WORDS),
            spare: Vec::new(),
            journal: Journal::default(),
            last_serial_apart: FIRST_SERIAL_APART,
        }
    }

    /// Whether a collection is due.
    pub(crate) fn is_full(&self) -> bool {
        self.objects.words.len() >= self.objects.threshold
    }

    pub(crate) fn limit_bytes(&self) -> usize {
        self.limit * 8
    }

    /// Refuses what would break the limit all by itself. The collector judges the total.
    pub(crate) fn afford(&self, words: usize) -> Result<(), Fault> {
        if words > self.limit {
            Err(Fault::out_of_memory(self.limit_bytes()))
        } else if words > TRIAL_WORDS && self.is_in_trial() {
            Err(Fault::too_much_for_a_trial())
        } else {
            Ok(())
        }
    }

    pub(crate) fn objects(&self) -> &Objects {
        &self.objects
    }

    pub(crate) fn restore(&mut self, objects: &Objects) {
        self.objects.clone_from(objects);
    }

    fn header(&self, object: Value) -> Header {
        debug_assert!(object.is_reference(), "{object:?} is not on the heap");
        Header(self.objects.words[object.index()])
    }

    /// The header is at offset 0, so the first field is at 1.
    fn field(&self, object: Value, offset: usize) -> Value {
        debug_assert!(offset < self.header(object).size());
        Value(self.objects.words[object.index() + offset])
    }

    /// Every change to an object that exists already goes through here, so a trial can undo it.
    fn set_field(&mut self, object: Value, offset: usize, value: Value) {
        debug_assert!(offset < self.header(object).size());
        let address = object.index() + offset;
        if self.journal.protects(address) {
            self.journal.note(address, &self.objects.words);
        }
        self.objects.words[address] = value.0;
    }

    fn allocate<const N: usize>(&mut self, tag: u16, words: [u64; N]) -> Value {
        let object = Value::tagged(tag, self.objects.words.len());
        self.objects.words.extend_from_slice(&words);
        object
    }
}

// Closures, frames and records.
impl Heap {
    pub(crate) fn closure(&mut self, function: FunctionId, environment: Value) -> Value {
        let header = Header::new(Kind::Closure, function.0.into());
        self.allocate(tag::CLOSURE, [header.0, environment.0])
    }

    pub(crate) fn function_of(&self, closure: Value) -> FunctionId {
        debug_assert!(self.header(closure).is(Kind::Closure));
        FunctionId(self.header(closure).payload() as u32)
    }

    pub(crate) fn environment_of(&self, closure: Value) -> Value {
        self.field(closure, 1)
    }

    pub(crate) fn frame(
        &mut self,
        layout: LayoutId,
        label: u64,
        enclosing: Value,
        values: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        let header = Header::of_frame(layout, values.len());
        let frame = self.allocate(tag::OBJECT, [header.0, enclosing.0, Value::raw(label).0]);
        self.objects.words.extend(values.map(|value| value.0));
        frame
    }

    /// A copy of a loop's frame, for its next round. Such a frame has one name.
    pub(crate) fn renewed(&mut self, frame: Value, label: u64) -> Value {
        debug_assert_eq!(self.header(frame).size(), FRAME_VALUES + 1);
        let fields = [self.enclosing(frame), Value::raw(label), self.slot(frame, 0)];
        self.allocate(tag::OBJECT, [self.header(frame).0, fields[0].0, fields[1].0, fields[2].0])
    }

    pub(crate) fn enclosing(&self, frame: Value) -> Value {
        debug_assert!(self.header(frame).is(Kind::Frame));
        self.field(frame, 1)
    }

    /// The frame that is `depth` frames out from this one.
    pub(crate) fn ancestor(&self, mut frame: Value, depth: u32) -> Value {
        for _ in 0..depth {
            frame = self.enclosing(frame);
        }
        frame
    }

    pub(crate) fn layout(&self, frame: Value) -> LayoutId {
        self.header(frame).layout()
    }

    pub(crate) fn label(&self, frame: Value) -> u64 {
        self.field(frame, 2).as_raw()
    }

    pub(crate) fn slot(&self, frame: Value, slot: u32) -> Value {
        self.field(frame, FRAME_VALUES + slot as usize)
    }

    pub(crate) fn set_slot(&mut self, frame: Value, slot: u32, value: Value) {
        self.set_field(frame, FRAME_VALUES + slot as usize, value);
    }

    /// An opaque value, whose fields [`record_values`](Self::record_values) gives back.
    pub(crate) fn opaque(&mut self, kind: Opaque, fields: &[Value]) -> Value {
        let record = self.record(fields.iter().copied());
        Value::opaque(kind, record.index())
    }

    fn record(&mut self, values: impl ExactSizeIterator<Item = Value>) -> Value {
        let record = self.allocate(tag::OBJECT, [Header::new(Kind::Record, values.len() as u64).0]);
        self.objects.words.extend(values.map(|value| value.0));
        record
    }

    pub(crate) fn record_values(&self, record: Value) -> impl ExactSizeIterator<Item = Value> {
        debug_assert!(self.header(record).is(Kind::Record));
        let size = self.header(record).payload() as usize;
        self.objects.words[record.index() + 1..][..size].iter().map(|&word| Value(word))
    }
}

// Trials. A copy of a large heap would be too slow for a condition that is tested a million times,
// so a trial keeps a journal of what it overwrites. Nothing is collected until the trial ends.
impl Heap {
    pub(crate) fn begin_trial(&mut self) -> HeapMark {
        let Objects { ref words, threshold, serial } = self.objects;
        let mark = HeapMark { words: words.len(), threshold, serial };
        self.journal.open(mark.words);
        self.objects.threshold = mark.words + TRIAL_WORDS;
        mark
    }

    /// Keeps a trial that will be undone from giving its arrays the numbers of the program's next.
    pub(crate) fn number_arrays_apart(&mut self) {
        self.objects.serial = self.last_serial_apart;
    }

    pub(crate) fn is_in_trial(&self) -> bool {
        self.journal.is_open()
    }

    pub(crate) fn is_trial_too_large(&self) -> bool {
        self.objects.words.len() + self.journal.words() >= self.objects.threshold
    }

    /// Whether the trial has written to an object that was there before it.
    pub(crate) fn has_trial_written(&self) -> bool {
        self.journal.words() > 0
    }

    pub(crate) fn keep_trial(&mut self, mark: HeapMark) {
        self.journal.close();
        self.objects.threshold = mark.threshold;
    }

    /// The trial's new objects stay for now if its `result` may be one of them. Nothing else reaches
    /// them, so they go at the next collection.
    pub(crate) fn undo_trial(&mut self, mark: HeapMark, result: Option<Value>) {
        let HeapMark { words, threshold, serial } = mark;
        self.journal.undo(&mut self.objects.words);
        self.journal.close();
        if !result.is_some_and(Value::is_reference) {
            self.objects.words.truncate(words);
        }
        self.last_serial_apart = self.last_serial_apart.max(self.objects.serial);
        self.objects.threshold = threshold;
        self.objects.serial = serial;
    }
}
