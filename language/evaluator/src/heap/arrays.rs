//! Pairs and arrays.
//!
//! In Source a pair is an array of length 2. An array has one of three forms:
//!
//! - A `Pair` holds its two elements itself. An array of length 2 always has this form.
//! - A `Dense` array has its length, and a record with its elements and perhaps room for more.
//! - A `Sparse` one has its length and a hash table, so `a[4000000000] = 1` is no huge allocation.
//!
//! Every form takes three words, so an array changes its form in place as it grows.

use std::iter::repeat_n;
use std::ops::Range;

use super::header::{Header, Kind};
use super::{Heap, RootSet};
use crate::fault::Fault;
use crate::value::{Part, Value, tag};

/// A gap this long is always filled.
const SHORT_GAP: usize = 1024;
/// A sparse array becomes dense again when at least one in this many of its elements is in use.
const DENSITY: usize = 8;

/// The offsets of the fields of a dense or a sparse array.
const LENGTH: usize = 1;
const STORAGE: usize = 2;

/// A hash table is a record: the count of its entries, and then for each an index and a value.
const COUNT: usize = 1;
const FIRST_ENTRY: usize = 2;
/// The index of an entry that is not in use.
const FREE: Value = Value::UNASSIGNED;

/// The word of the heap that holds an element.
#[derive(Clone, Copy)]
struct Field {
    object: Value,
    offset: usize,
}

#[derive(Clone, Copy)]
struct IndexedElement {
    index: u32,
    value: Value,
}

// Pairs and lists.
impl Heap {
    pub(crate) fn pair(&mut self, head: Value, tail: Value) -> Value {
        self.numbered(Kind::Pair, head, tail)
    }

    #[inline(never)]
    pub(crate) fn list(&mut self, elements: &[Value]) -> Value {
        elements.iter().rfold(Value::NULL, |rest, &element| self.pair(element, rest))
    }

    pub(crate) fn is_pair(&self, value: Value) -> bool {
        let header = self.words.get(value.address_as(tag::ARRAY));
        header.is_some_and(|&header| Header(header).is(Kind::Pair))
    }

    /// `None` for a value that is no pair.
    pub(crate) fn part(&self, pair: Value, part: Part) -> Option<Value> {
        let offset = 1 + part as usize;
        self.is_pair(pair).then(|| Value(self.words[pair.address_as(tag::ARRAY) + offset]))
    }

    /// The pairs along a chain of tails, for ever if it is a cycle.
    pub(crate) fn pairs(&self, mut rest: Value) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let tail = self.part(rest, Part::Tail)?;
            Some(std::mem::replace(&mut rest, tail))
        })
    }

    /// The heads of those [pairs](Self::pairs).
    pub(crate) fn heads(&self, chain: Value) -> impl Iterator<Item = Value> {
        self.pairs(chain).map(|pair| self.part(pair, Part::Head).expect("it is a pair"))
    }

    pub(crate) fn is_list(&self, value: Value) -> bool {
        self.last_tail(value, usize::MAX) == Some(Value::NULL)
    }

    /// `None` for a value that is no pair, and for a chain of tails that forms a cycle.
    pub(crate) fn last_pair(&self, chain: Value) -> Option<Value> {
        self.last_tail(chain, usize::MAX)?;
        self.pairs(chain).last()
    }

    /// What follows at most `most` pairs along a chain of tails, or `None` if they form a cycle.
    pub(crate) fn last_tail(&self, mut rest: Value, most: usize) -> Option<Value> {
        // Brent's method: a cycle leads back to a landmark that moves ever more rarely.
        let mut landmark = rest;
        for count in 1..most {
            let Some(tail) = self.part(rest, Part::Tail) else { break };
            if tail == landmark {
                return None;
            }
            rest = tail;
            if count.is_power_of_two() {
                landmark = rest;
            }
        }
        Some(rest)
    }
}

// Arrays of any form.
impl Heap {
    #[inline(never)]
    pub(crate) fn array(&mut self, elements: &[Value]) -> Value {
        if let &[head, tail] = elements {
            return self.pair(head, tail);
        }
        let storage = self.record(elements.iter().copied());
        self.numbered(Kind::Dense, Value::raw(elements.len() as u64), storage)
    }

    pub(crate) fn copy_of_array(&mut self, array: Value) -> Result<Value, Fault> {
        let length = self.array_length(array);
        if length == 2 {
            return Ok(self.pair(self.element(array, 0), self.element(array, 1)));
        }
        self.reserve(length as usize)?;
        let storage = self.allocate(tag::OBJECT, [Header::new(Kind::Record, length.into()).0]);
        if let Some(elements) = self.addresses_of_elements(array) {
            self.words.extend_from_within(elements);
        } else {
            for index in 0..length {
                self.words.push(self.element(array, index).0);
            }
        }
        Ok(self.numbered(Kind::Dense, Value::raw(length.into()), storage))
    }

    #[inline(always)]
    fn numbered(&mut self, kind: Kind, first: Value, second: Value) -> Value {
        self.serial += 1;
        self.allocate(tag::ARRAY, [Header::new(kind, self.serial).0, first.0, second.0])
    }

    /// The identity of a pair or an array, which counts up from 1 in the order they are made.
    pub(crate) fn serial(&self, array: Value) -> u64 {
        debug_assert!(array.is_array());
        self.header(array).payload()
    }

    pub(crate) fn last_serial(&self) -> u64 {
        self.serial
    }

    pub(crate) fn array_length(&self, array: Value) -> u32 {
        debug_assert!(array.is_array());
        if self.header(array).is(Kind::Pair) {
            2
        } else {
            self.field(array, LENGTH).as_raw() as u32
        }
    }

    /// `None` past the end of an array, for any element of a sparse one, and for another value.
    #[inline(always)]
    fn locate(&self, array: Value, index: u32) -> Option<Field> {
        let words: &[u64; 3] = self.words.get(array.address_as(tag::ARRAY)..)?.first_chunk()?;
        let header = Header(words[0]);
        let offset = 1 + index as usize;
        if header.is(Kind::Dense) && u64::from(index) < words[LENGTH] {
            Some(Field { object: Value(words[STORAGE]), offset })
        } else if header.is(Kind::Pair) && index < 2 {
            Some(Field { object: array, offset })
        } else {
            None
        }
    }

    pub(crate) fn element(&self, array: Value, index: u32) -> Value {
        self.element_if_array(array, index).expect("the value is an array")
    }

    #[inline(always)]
    pub(crate) fn element_if_array(&self, array: Value, index: u32) -> Option<Value> {
        match self.locate(array, index) {
            Some(Field { object, offset }) => Some(self.field(object, offset)),
            None => array.is_array().then(|| self.distant_element(array, index)),
        }
    }

    #[cold]
    fn distant_element(&self, array: Value, index: u32) -> Value {
        if !self.header(array).is(Kind::Sparse) {
            return Value::UNDEFINED;
        }
        // A free entry has the value `undefined`, which is right for a hole.
        let table = self.field(array, STORAGE);
        self.field(table, self.probe(table, index) + 1)
    }

    pub(crate) fn elements(&self, array: Value) -> impl ExactSizeIterator<Item = Value> {
        (0..self.array_length(array)).map(move |index| self.element(array, index))
    }

    /// The same, but quicker. It is `None` for a sparse array, and for another value.
    #[inline(always)]
    pub(crate) fn elements_in_a_row(
        &self,
        array: Value,
    ) -> Option<impl ExactSizeIterator<Item = Value>> {
        Some(self.words[self.addresses_of_elements(array)?].iter().map(|&word| Value(word)))
    }

    #[inline(always)]
    fn addresses_of_elements(&self, array: Value) -> Option<Range<usize>> {
        let words: &[u64; 3] = self.words.get(array.address_as(tag::ARRAY)..)?.first_chunk()?;
        let header = Header(words[0]);
        if header.is(Kind::Dense) {
            let first = Value(words[STORAGE]).index() + 1;
            Some(first..first + words[LENGTH] as usize)
        } else if header.is(Kind::Pair) {
            Some(array.index() + 1..array.index() + 3)
        } else {
            None
        }
    }

    /// Assigns an element and says so, unless the array would have to grow, is sparse or is none.
    #[inline(always)]
    pub(crate) fn overwrite(&mut self, array: Value, index: u32, value: Value) -> bool {
        let Some(Field { object, offset }) = self.locate(array, index) else { return false };
        self.assign(array, object, offset, value);
        true
    }

    /// Adds an element just past the end and says so, if the array's storage has room for it.
    #[inline(always)]
    pub(crate) fn push_element(&mut self, array: Value, index: u32, value: Value) -> bool {
        let length = index as usize + 1;
        let fits = self.header(array).is(Kind::Dense)
            && self.array_length(array) == index
            && length != 2
            && length <= self.storage_size(array);
        if fits {
            self.set_field(array, LENGTH, Value::raw(length as u64));
            self.assign(array, self.field(array, STORAGE), length, value);
        }
        fits
    }

    pub(crate) fn set_element(
        &mut self,
        array: Value,
        index: u32,
        value: Value,
    ) -> Result<(), Fault> {
        if self.overwrite(array, index, value) {
            return Ok(());
        }
        self.tell_watch(array, 1 + index as usize);
        let old_length = self.array_length(array) as usize;
        let length = old_length.max(index as usize + 1);
        if self.header(array).is(Kind::Sparse) {
            self.make_room_in_table(array, length)?;
        } else if length == 2 {
            self.reshape(array, Kind::Pair, self.element(array, 0), value);
            return Ok(());
        } else if leaves_long_gap(old_length, length) {
            let count = self.elements(array).filter(|&it| it != Value::UNDEFINED).count();
            self.make_sparse(array, count)?;
        } else if self.is_pair(array) || length > self.storage_size(array) {
            self.check_size(length)?;
            self.enlarge(array, larger_storage(old_length, length))?;
        }
        self.set_field(array, LENGTH, Value::raw(length as u64));
        if !self.overwrite(array, index, value) {
            self.insert(self.field(array, STORAGE), IndexedElement { index, value });
        }
        Ok(())
    }

    fn storage_size(&self, array: Value) -> usize {
        self.header(self.field(array, STORAGE)).payload() as usize
    }

    fn reshape(&mut self, array: Value, kind: Kind, first: Value, second: Value) {
        self.set_field(array, 0, Value(Header::new(kind, self.serial(array)).0));
        self.set_field(array, 1, first);
        self.set_field(array, 2, second);
    }

    /// Makes an array dense or sparse, with the length that it had.
    fn replace_storage(&mut self, array: Value, kind: Kind, storage: Value) {
        self.reshape(array, kind, Value::raw(self.array_length(array).into()), storage);
    }

    fn enlarge(&mut self, array: Value, capacity: usize) -> Result<(), Fault> {
        self.reserve(capacity)?;
        let length = self.array_length(array) as usize;
        let holder = if self.is_pair(array) { array } else { self.field(array, STORAGE) };
        let storage = self.allocate(tag::OBJECT, [Header::new(Kind::Record, capacity as u64).0]);
        self.words.extend_from_within(holder.index() + 1..holder.index() + 1 + length);
        self.words.resize(storage.index() + 1 + capacity, Value::UNDEFINED.0);
        self.replace_storage(array, Kind::Dense, storage);
        Ok(())
    }

    /// If assigning an element would copy a dense array to a larger storage, this enlarges the one
    /// that it has. It must come straight after a full collection.
    pub(crate) fn enlarge_in_place(
        &mut self,
        array: Value,
        index: u32,
        roots: &mut impl RootSet,
    ) -> Result<(), Fault> {
        let old_length = self.array_length(array) as usize;
        let length = index as usize + 1;
        if !self.header(array).is(Kind::Dense)
            || length <= self.storage_size(array)
            || leaves_long_gap(old_length, length)
        {
            return Ok(());
        }
        let more = larger_storage(old_length, length) - self.storage_size(array);
        self.widen(self.field(array, STORAGE), more, roots)
    }
}

fn leaves_long_gap(old_length: usize, length: usize) -> bool {
    length > old_length + SHORT_GAP && length > 2 * old_length
}

fn larger_storage(old_length: usize, length: usize) -> usize {
    length.max(old_length + old_length / 2).max(4)
}

// The hash tables of sparse arrays. An entry that finds its place taken goes in the next free one.
impl Heap {
    /// `count` is how many of the elements are not `undefined`.
    fn make_sparse(&mut self, array: Value, count: usize) -> Result<(), Fault> {
        let capacity = (3 * count).next_power_of_two().max(4);
        let size = 1 + 2 * capacity;
        self.reserve(size)?;
        let table = self.record(repeat_n(Value::UNDEFINED, size));
        self.set_field(table, COUNT, Value::raw(0));
        for entry in 0..capacity {
            self.set_field(table, FIRST_ENTRY + 2 * entry, FREE);
        }
        for place in 0..self.places(array) {
            if let Some(entry) = self.entry_at(array, place) {
                self.insert(table, entry);
            }
        }
        self.replace_storage(array, Kind::Sparse, table);
        Ok(())
    }

    /// When a table is half full, the array gets a larger one or becomes dense.
    fn make_room_in_table(&mut self, array: Value, length: usize) -> Result<(), Fault> {
        let table = self.field(array, STORAGE);
        let count = self.field(table, COUNT).as_raw() as usize;
        if 2 * count < self.capacity(table) {
            return Ok(());
        }
        let places = 0..self.places(array);
        if length > DENSITY * count {
            let defined = places.filter_map(|place| self.entry_at(array, place)).count();
            return self.make_sparse(array, defined);
        }
        self.reserve(length)?;
        let storage = self.record(repeat_n(Value::UNDEFINED, length));
        for place in places {
            if let Some(IndexedElement { index, value }) = self.entry_at(array, place) {
                self.set_field(storage, 1 + index as usize, value);
            }
        }
        self.replace_storage(array, Kind::Dense, storage);
        Ok(())
    }

    /// How many places an array of any form has for its elements.
    fn places(&self, array: Value) -> usize {
        if self.header(array).is(Kind::Sparse) {
            self.capacity(self.field(array, STORAGE))
        } else {
            self.array_length(array) as usize
        }
    }

    /// The element in one of those places, unless it is `undefined`.
    fn entry_at(&self, array: Value, place: usize) -> Option<IndexedElement> {
        let entry = if self.header(array).is(Kind::Sparse) {
            let table = self.field(array, STORAGE);
            let offset = FIRST_ENTRY + 2 * place;
            let index = self.field(table, offset).as_raw() as u32;
            IndexedElement { index, value: self.field(table, offset + 1) }
        } else {
            IndexedElement { index: place as u32, value: self.element(array, place as u32) }
        };
        (entry.value != Value::UNDEFINED).then_some(entry)
    }

    /// How many entries a table has room for. It is a power of two.
    fn capacity(&self, table: Value) -> usize {
        self.record_values(table).len() / 2
    }

    fn insert(&mut self, table: Value, IndexedElement { index, value }: IndexedElement) {
        let offset = self.probe(table, index);
        if self.field(table, offset) == FREE {
            self.set_field(table, offset, Value::raw(index.into()));
            self.set_field(table, COUNT, Value::raw(self.field(table, COUNT).as_raw() + 1));
        }
        self.set_field(table, offset + 1, value);
    }

    /// The offset of the entry for an index, or of the free one where it belongs.
    fn probe(&self, table: Value, index: u32) -> usize {
        // Multiplying by 2⁶⁴ over the golden ratio scatters indices that are evenly spaced.
        let mut entry = (u64::from(index).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
        let mask = self.capacity(table) - 1;
        loop {
            let offset = FIRST_ENTRY + 2 * (entry & mask);
            let found = self.field(table, offset);
            if found == FREE || found == Value::raw(index.into()) {
                return offset;
            }
            entry += 1;
        }
    }
}
