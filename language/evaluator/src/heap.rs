//! Every object of a running program, in one vector of words.
//!
//! Allocating is appending, and a checkpoint is a copy. An object is a header (its kind and a
//! payload) and then its fields:
//!
//! | Kind | Payload | Fields |
//! |---|---|---|
//! | `Pair` | serial number | head, tail |
//! | `Dense`, `Sparse` | serial number | length, a `Record` of elements |
//! | `Closure` | function | environment |
//! | `Frame` | size and layout | enclosing frame, label, a value for each name |
//! | `Record` | size | values |
//! | `Text` | length | UTF-16 units, four to a word |
//! | `Rope` | length | two strings |
//!
//! A field that is a plain integer looks like a tiny number, so the collector passes over it.

mod arrays;
mod collector;
mod strings;

pub(crate) use strings::Literals;

use crate::code::LayoutId;
use crate::failure::Fault;
use crate::value::{Value, tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Pair,
    Dense,
    Sparse,
    Closure,
    Frame,
    Record,
    Text,
    Rope,
    /// Left behind by the collector, with the new address as its payload.
    Moved,
}

#[derive(Clone, Copy)]
struct Header(u64);

impl Header {
    fn new(kind: Kind, payload: u64) -> Header {
        Header(payload << 4 | kind as u64)
    }

    fn is(self, kind: Kind) -> bool {
        self.0 & 0xf == kind as u64
    }

    fn payload(self) -> u64 {
        self.0 >> 4
    }
}

/// Where a frame's values start.
const SLOTS: usize = 3;
/// Addresses have 32 bits, and the heap may briefly be a few times its limit.
const MOST_WORDS: usize = 1 << 30;
/// The most that a debugger's expression may take.
pub(crate) const TRIAL_WORDS: usize = (128 << 20) / 8;

#[derive(Debug)]
pub(crate) struct Heap {
    pub(crate) objects: Objects,
    pub(crate) literals: Literals,
    /// The most words that a program may keep alive.
    limit: usize,
    /// The other half of the copying collector's space.
    spare: Vec<u64>,
    /// During a trial, what is written below this address is noted, so that it can be undone.
    watermark: usize,
    journal: Vec<(usize, u64)>,
}

/// The part of the heap that a checkpoint saves.
#[derive(Clone, Debug, Default)]
pub(crate) struct Objects {
    words: Vec<u64>,
    /// The size at which the next collection is due.
    pub(crate) threshold: usize,
    /// How many pairs and arrays have been made. It gives each an identity that survives moving.
    pub(crate) serial: u64,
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
            watermark: 0,
            journal: Vec::new(),
        }
    }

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
        } else if words > TRIAL_WORDS && self.watermark > 0 {
            Err(Fault::too_much_for_a_trial())
        } else {
            Ok(())
        }
    }

    fn header(&self, object: Value) -> Header {
        Header(self.objects.words[object.index()])
    }

    fn field(&self, object: Value, offset: usize) -> Value {
        Value(self.objects.words[object.index() + offset])
    }

    fn set_field(&mut self, object: Value, offset: usize, value: Value) {
        let address = object.index() + offset;
        if address < self.watermark {
            self.note(address);
        }
        self.objects.words[address] = value.0;
    }

    #[cold]
    fn note(&mut self, address: usize) {
        self.journal.push((address, self.objects.words[address]));
    }

    fn allocate<const N: usize>(&mut self, tag: u16, words: [u64; N]) -> Value {
        let object = Value::tagged(tag, self.objects.words.len());
        self.objects.words.extend_from_slice(&words);
        object
    }

    pub(crate) fn closure(&mut self, function: u32, environment: Value) -> Value {
        self.allocate(tag::CLOSURE, [Header::new(Kind::Closure, function.into()).0, environment.0])
    }

    /// A closure's function and environment.
    pub(crate) fn open_closure(&self, closure: Value) -> (usize, Value) {
        (self.header(closure).payload() as usize, self.field(closure, 1))
    }

    pub(crate) fn frame(
        &mut self,
        layout: LayoutId,
        label: u64,
        enclosing: Value,
        values: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        let header = Header::new(Kind::Frame, (values.len() as u64) << 32 | u64::from(layout.0));
        let frame = self.allocate(tag::RECORD, [header.0, enclosing.0, label]);
        self.objects.words.extend(values.map(|value| value.0));
        frame
    }

    pub(crate) fn enclosing(&self, frame: Value) -> Value {
        self.field(frame, 1)
    }

    pub(crate) fn ancestor(&self, frame: Value, depth: u32) -> Value {
        (0..depth).fold(frame, |frame, _| self.enclosing(frame))
    }

    pub(crate) fn layout(&self, frame: Value) -> LayoutId {
        LayoutId(self.header(frame).payload() as u32)
    }

    pub(crate) fn label(&self, frame: Value) -> u64 {
        self.field(frame, 2).0
    }

    pub(crate) fn slot(&self, frame: Value, slot: u32) -> Value {
        self.field(frame, SLOTS + slot as usize)
    }

    pub(crate) fn set_slot(&mut self, frame: Value, slot: u32, value: Value) {
        self.set_field(frame, SLOTS + slot as usize, value);
    }

    pub(crate) fn record(&mut self, values: impl ExactSizeIterator<Item = Value>) -> Value {
        let record = self.allocate(tag::RECORD, [Header::new(Kind::Record, values.len() as u64).0]);
        self.objects.words.extend(values.map(|value| value.0));
        record
    }

    pub(crate) fn record_values(&self, record: Value) -> impl ExactSizeIterator<Item = Value> {
        let size = self.header(record).payload() as usize;
        self.objects.words[record.index() + 1..][..size].iter().map(|&word| Value(word))
    }

    /// From here on, changes to the objects that exist now can be undone. Nothing may be collected
    /// until the trial ends.
    pub(crate) fn begin_trial(&mut self) {
        self.watermark = self.objects.words.len();
    }

    /// The words that the trial has taken so far.
    pub(crate) fn trial_words(&self) -> usize {
        self.objects.words.len() - self.watermark + 2 * self.journal.len()
    }

    pub(crate) fn trial_changed_something(&self) -> bool {
        !self.journal.is_empty()
    }

    pub(crate) fn undo_trial(&mut self) {
        for (address, word) in self.journal.drain(..).rev() {
            self.objects.words[address] = word;
        }
    }

    /// Only after undoing it.
    pub(crate) fn discard_trial_objects(&mut self) {
        self.objects.words.truncate(self.watermark);
    }

    pub(crate) fn end_trial(&mut self) {
        self.watermark = 0;
        self.journal = Vec::new();
    }
}
