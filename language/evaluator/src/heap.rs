//! Every object of a running program, in one vector of words.
//!
//! Allocating is appending, so the objects lie in order of age. Those that have survived a
//! collection are *old*, and the rest are the *nursery*:
//!
//! ```text
//!  0                      old_end            words.len()     threshold
//!  │ old                  │ nursery          │ room          │
//! ```
//!
//! An object is a header, which has its kind and a payload, and then its fields:
//!
//! | Kind | Payload | Fields |
//! |---|---|---|
//! | `Pair` | serial number | head, tail |
//! | `Dense`, `Sparse` | serial number | length, a `Record` of elements |
//! | `Closure` | function | environment |
//! | `Frame` | size and layout | enclosing frame, label, a value for each name |
//! | `Record` | size | values: an array's elements, or the fields of an opaque value |
//! | `Text` | length | UTF-16 units, four to a word |
//! | `Rope` | length | two strings, or a `Buffer` and where in it the string starts |
//! | `Buffer` | size | where its units in use start and end, and the units |
//!
//! Allocating never collects. The machine asks [`Heap::is_full`] between instructions, when it knows
//! where all values are. So a primitive can hold values in Rust's variables while it makes more.

mod arrays;
mod budget;
mod collector;
mod header;
mod journal;
mod literals;
mod marks;
mod pages;
mod strings;
mod watch;

use std::hint::cold_path;

use crate::fault::Fault;
use crate::ids::{FunctionId, LayoutId};
use crate::value::{Opaque, Value, tag};
use budget::Budget;
pub(crate) use collector::RootSet;
use header::{FRAME_VALUES, Header, Kind};
use journal::Journal;
pub(crate) use literals::Literals;
use pages::Copies;
pub(crate) use pages::SavedHeap;
use watch::Watch;

/// The most that a trial may take.
const TRIAL_WORDS: usize = (128 << 20) / 8;
/// How much of that a trial is given at a time.
const TRIAL_STEP: usize = 16 * 1024;
/// Arrays that a trial will not keep are numbered from here, far from those of the program.
const FIRST_SERIAL_APART: u64 = 1 << 48;

#[derive(Debug)]
pub(crate) struct Heap {
    words: Vec<u64>,
    /// Where the nursery starts.
    old_end: usize,
    /// The size at which the nursery is full.
    threshold: usize,
    /// The addresses of old fields that have been given a value in the nursery.
    remembered: Vec<u32>,
    /// How many words the last full collection found alive, those of the stack included.
    last_alive: usize,
    /// How many pairs and arrays have been made. It gives each an identity that survives moving.
    serial: u64,
    pub(crate) literals: Literals,
    budget: Budget,
    copies: Copies,
    journal: Journal,
    watch: Option<Watch>,
    /// The journal or the watch must hear of a change to a word below this address.
    noticed_below: usize,
    /// The last serial number that a trial has given out apart from the program's.
    last_serial_apart: u64,
}

/// What a trial must put back, apart from the words that the journal has.
#[derive(Debug)]
pub(crate) struct HeapMark {
    words: usize,
    threshold: usize,
    remembered: usize,
    serial: u64,
}

impl Heap {
    pub(crate) fn new(limit_bytes: usize) -> Heap {
        Heap {
            words: Vec::new(),
            old_end: 0,
            threshold: 0,
            remembered: Vec::new(),
            last_alive: 0,
            serial: 0,
            literals: Literals::new(),
            budget: Budget::new(limit_bytes),
            copies: Copies::default(),
            journal: Journal::default(),
            watch: None,
            noticed_below: 0,
            last_serial_apart: FIRST_SERIAL_APART,
        }
    }

    /// Whether a collection is due.
    pub(crate) fn is_full(&self) -> bool {
        self.words.len() >= self.threshold
    }

    fn header(&self, object: Value) -> Header {
        debug_assert!(object.is_reference(), "{object:?} is not on the heap");
        Header(self.words[object.index()])
    }

    /// The header is at offset 0, so the first field is at 1.
    fn field(&self, object: Value, offset: usize) -> Value {
        debug_assert!(offset < self.header(object).size());
        Value(self.words[object.index() + offset])
    }

    /// For a field that is no name and no element.
    #[inline(always)]
    fn set_field(&mut self, object: Value, offset: usize, value: Value) {
        self.assign(Value::NULL, object, offset, value);
    }

    /// Every change to a field goes through here, since four parties must hear of it: a trial, to
    /// undo it; a watch, if it is to a name or an element of `owner`; the next snapshot, to copy its
    /// page; and the collector, if it makes an old object refer to a young one.
    #[inline(always)]
    fn assign(&mut self, owner: Value, object: Value, offset: usize, value: Value) {
        debug_assert!(offset < self.header(object).size());
        let address = object.index() + offset;
        if address < self.noticed_below {
            cold_path();
            self.give_notice(owner, offset, address);
        }
        self.copies.outdate(address);
        // A field that has a young value already has been remembered for that one.
        if self.is_young(value)
            && address < self.old_end
            && !self.is_young(Value(self.words[address]))
        {
            self.remember(object, address);
        }
        self.words[address] = value.0;
    }

    #[cold]
    #[inline(never)]
    fn give_notice(&mut self, owner: Value, offset: usize, address: usize) {
        if self.is_in_trial() {
            self.journal.note(address, &self.words);
        } else {
            self.tell_watch(owner, offset);
        }
    }

    fn is_young(&self, value: Value) -> bool {
        value.is_reference() && value.index() >= self.old_end
    }

    #[cold]
    #[inline(never)]
    fn remember(&mut self, object: Value, address: usize) {
        if self.header(object).holds_values() {
            self.remembered.push(address as u32);
            // The entry takes room in the nursery, so a loop cannot add entries for ever.
            self.threshold = self.threshold.saturating_sub(1);
        }
    }

    #[inline(always)]
    fn allocate<const N: usize>(&mut self, tag: u16, words: [u64; N]) -> Value {
        let object = Value::tagged(tag, self.words.len());
        self.words.extend(words);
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

    /// The function and the environment of a value, if it is a closure.
    #[inline(always)]
    pub(crate) fn open_closure(&self, value: Value) -> Option<(FunctionId, Value)> {
        let &[header, environment] =
            self.words.get(value.address_as(tag::CLOSURE)..)?.first_chunk()?;
        Some((FunctionId(Header(header).payload() as u32), Value(environment)))
    }

    #[inline(always)]
    pub(crate) fn frame(
        &mut self,
        layout: LayoutId,
        label: u64,
        enclosing: Value,
        values: &[Value],
    ) -> Value {
        let header = Header::of_frame(layout, values.len()).0;
        let label = Value::raw(label).0;
        // Most frames are too small to be worth a call of `memcpy`.
        match *values {
            [a] => self.allocate(tag::OBJECT, [header, enclosing.0, label, a.0]),
            [a, b] => self.allocate(tag::OBJECT, [header, enclosing.0, label, a.0, b.0]),
            [a, b, c] => self.allocate(tag::OBJECT, [header, enclosing.0, label, a.0, b.0, c.0]),
            _ => {
                let frame = self.allocate(tag::OBJECT, [header, enclosing.0, label]);
                self.append(values);
                frame
            }
        }
    }

    #[inline(always)]
    pub(crate) fn unassigned_frame(
        &mut self,
        layout: LayoutId,
        label: u64,
        enclosing: Value,
        size: usize,
    ) -> Value {
        let header = Header::of_frame(layout, size);
        let frame = self.allocate(tag::OBJECT, [header.0, enclosing.0, Value::raw(label).0]);
        for _ in 0..size {
            self.words.push(Value::UNASSIGNED.0);
        }
        frame
    }

    #[inline(never)]
    fn append(&mut self, values: &[Value]) {
        self.words.extend(values.iter().map(|value| value.0));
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

    #[inline(always)]
    pub(crate) fn set_slot(&mut self, frame: Value, slot: u32, value: Value) {
        self.assign(frame, frame, FRAME_VALUES + slot as usize, value);
    }

    /// An opaque value, whose fields [`record_values`](Self::record_values) gives back.
    pub(crate) fn opaque(&mut self, kind: Opaque, fields: &[Value]) -> Value {
        let record = self.record(fields.iter().copied());
        Value::opaque(kind, record.index())
    }

    pub(crate) fn opaque_of_zeros(&mut self, kind: Opaque, fields: usize) -> Value {
        let record = self.record(std::iter::repeat_n(Value::raw(0), fields));
        Value::opaque(kind, record.index())
    }

    pub(crate) fn record_value(&self, record: Value, index: usize) -> Value {
        debug_assert!(self.header(record).is(Kind::Record));
        self.field(record, 1 + index)
    }

    pub(crate) fn set_record_value(&mut self, record: Value, index: usize, value: Value) {
        debug_assert!(self.header(record).is(Kind::Record));
        self.set_field(record, 1 + index, value);
    }

    fn record(&mut self, values: impl ExactSizeIterator<Item = Value>) -> Value {
        let record = self.allocate(tag::OBJECT, [Header::new(Kind::Record, values.len() as u64).0]);
        self.words.extend(values.map(|value| value.0));
        record
    }

    pub(crate) fn record_values(&self, record: Value) -> impl ExactSizeIterator<Item = Value> {
        self.record_words(record).iter().map(|&word| Value(word))
    }

    /// The bits of those values, for a reader that jumps about among them.
    pub(crate) fn record_words(&self, record: Value) -> &[u64] {
        debug_assert!(self.header(record).is(Kind::Record));
        let size = self.header(record).payload() as usize;
        &self.words[record.index() + 1..][..size]
    }
}

// Trials. A copy of a large heap would be too slow for a condition that is tested a million times,
// so a trial keeps a journal of what it overwrites. Nothing is collected until the trial ends.
impl Heap {
    pub(crate) fn begin_trial(&mut self) -> HeapMark {
        self.journal.open(self.words.len());
        self.noticed_below = self.words.len();
        HeapMark {
            words: self.words.len(),
            threshold: self.threshold,
            remembered: self.remembered.len(),
            serial: self.serial,
        }
    }

    /// What a trial does in place of a collection.
    pub(crate) fn extend_trial(&mut self) -> Result<(), Fault> {
        if self.is_trial_too_large() {
            return Err(Fault::too_much_for_a_trial());
        }
        self.open_nursery(TRIAL_STEP)
    }

    /// Keeps a trial that will be undone from giving its arrays the numbers of the program's next.
    pub(crate) fn number_arrays_apart(&mut self) {
        self.serial = self.last_serial_apart;
    }

    /// Whether only such a trial has had an array with this number.
    pub(crate) fn is_numbered_apart(serial: u64) -> bool {
        serial > FIRST_SERIAL_APART
    }

    pub(crate) fn is_in_trial(&self) -> bool {
        self.journal.is_open()
    }

    pub(crate) fn is_trial_too_large(&self) -> bool {
        self.words.len() - self.journal.watermark() + self.journal.words() >= TRIAL_WORDS
    }

    /// Whether the trial has written to an object that was there before it.
    pub(crate) fn has_trial_written(&self) -> bool {
        self.journal.words() > 0
    }

    pub(crate) fn keep_trial(&mut self, mark: HeapMark) {
        self.journal.close();
        self.noticed_below = 0;
        self.threshold = mark.threshold;
    }

    /// The trial's new objects stay for now if its `result` may be one of them. Nothing else reaches
    /// them, so they go at the next collection.
    pub(crate) fn undo_trial(&mut self, mark: HeapMark, result: Option<Value>) {
        let HeapMark { words, threshold, remembered, serial } = mark;
        self.remembered.truncate(remembered);
        self.journal.undo(&mut self.words);
        self.journal.close();
        self.noticed_below = 0;
        if !result.is_some_and(Value::is_reference) {
            self.words.truncate(words);
        }
        self.last_serial_apart = self.last_serial_apart.max(self.serial);
        self.threshold = threshold;
        self.serial = serial;
    }
}
