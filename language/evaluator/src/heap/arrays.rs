//! Pairs and arrays.
//!
//! An array of length 2 is always a `Pair`. Every form takes three words, so an array changes its
//! form in place as it grows. One with far more holes than elements keeps a hash table.

use std::iter::repeat_n;

use super::{Header, Heap, Kind};
use crate::failure::Fault;
use crate::value::{Value, tag};

/// A gap this long is always filled.
const SHORT_GAP: usize = 1024;
/// An array stays dense while at least one in this many of its elements may be in use.
const DENSITY: usize = 8;
const FREE: Value = Value::UNASSIGNED;

impl Heap {
    pub(crate) fn pair(&mut self, head: Value, tail: Value) -> Value {
        self.numbered(Kind::Pair, head, tail)
    }

    fn numbered(&mut self, kind: Kind, first: Value, second: Value) -> Value {
        self.objects.serial += 1;
        self.allocate(tag::ARRAY, [Header::new(kind, self.objects.serial).0, first.0, second.0])
    }

    pub(crate) fn array(&mut self, elements: &[Value]) -> Value {
        if let &[head, tail] = elements {
            return self.pair(head, tail);
        }
        let storage = self.record(elements.iter().copied());
        self.numbered(Kind::Dense, Value(elements.len() as u64), storage)
    }

    pub(crate) fn list(&mut self, elements: &[Value]) -> Value {
        elements.iter().rfold(Value::NULL, |rest, &element| self.pair(element, rest))
    }

    pub(crate) fn serial(&self, array: Value) -> u64 {
        self.header(array).payload()
    }

    pub(crate) fn is_pair(&self, value: Value) -> bool {
        value.tag() == tag::ARRAY && self.header(value).is(Kind::Pair)
    }

    /// The head and the tail.
    pub(crate) fn open_pair(&self, value: Value) -> Option<[Value; 2]> {
        if value.tag() != tag::ARRAY {
            return None;
        }
        match *self.objects.words.get(value.index()..value.index() + 3)? {
            [header, head, tail] if Header(header).is(Kind::Pair) => {
                Some([Value(head), Value(tail)])
            }
            _ => None,
        }
    }

    /// The head for 0, and the tail for 1.
    pub(crate) fn part(&self, pair: Value, part: u8) -> Option<Value> {
        self.is_pair(pair).then(|| self.field(pair, 1 + usize::from(part)))
    }

    /// The heads along a chain of tails, for ever if it is a cycle.
    pub(crate) fn heads(&self, mut rest: Value) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let head;
            [head, rest] = self.open_pair(rest)?;
            Some(head)
        })
    }

    pub(crate) fn is_list(&self, value: Value) -> bool {
        self.last_tail(value, usize::MAX) == Some(Value::NULL)
    }

    /// What follows at most `most` pairs along a chain of tails, or `None` if they form a cycle.
    pub(crate) fn last_tail(&self, mut rest: Value, most: usize) -> Option<Value> {
        // Brent's method: a cycle leads back to a landmark that moves ever more rarely.
        let mut landmark = rest;
        for count in 1..most {
            let Some([_, tail]) = self.open_pair(rest) else { break };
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

    pub(crate) fn array_length(&self, array: Value) -> u32 {
        if self.header(array).is(Kind::Pair) { 2 } else { self.field(array, 1).0 as u32 }
    }

    /// The object and offset that hold an element, if it is quick to find.
    fn locate(&self, array: Value, index: u32) -> Option<(Value, usize)> {
        let &[header, length, storage] =
            self.objects.words.get(array.index()..array.index() + 3)?
        else {
            return None;
        };
        if Header(header).is(Kind::Dense) {
            (u64::from(index) < length).then_some((Value(storage), 1 + index as usize))
        } else {
            (Header(header).is(Kind::Pair) && index < 2).then_some((array, 1 + index as usize))
        }
    }

    pub(crate) fn element(&self, array: Value, index: u32) -> Value {
        match self.locate(array, index) {
            Some((object, offset)) => self.field(object, offset),
            None => self.distant_element(array, index),
        }
    }

    #[inline(never)]
    fn distant_element(&self, array: Value, index: u32) -> Value {
        if !self.header(array).is(Kind::Sparse) {
            return Value::UNDEFINED;
        }
        let table = self.field(array, 2);
        self.field(table, self.probe(table, index) + 1)
    }

    pub(crate) fn elements(&self, array: Value) -> impl ExactSizeIterator<Item = Value> {
        (0..self.array_length(array)).map(move |index| self.element(array, index))
    }

    /// Assigns an element, unless the array would have to grow or is sparse.
    pub(crate) fn overwrite(&mut self, array: Value, index: u32, value: Value) -> bool {
        let place = self.locate(array, index);
        place.map(|(object, offset)| self.set_field(object, offset, value)).is_some()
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
        let old_length = self.array_length(array) as usize;
        let length = old_length.max(index as usize + 1);
        if self.header(array).is(Kind::Sparse) {
            self.make_room_in_table(array, length)?;
        } else if length == 2 {
            self.reshape(array, Kind::Pair, self.element(array, 0), value);
            return Ok(());
        } else if length > old_length + SHORT_GAP && length > 2 * old_length {
            let entries = self.entries(array);
            self.make_sparse(array, &entries)?;
        } else if self.is_pair(array) || length > self.record_values(self.field(array, 2)).len() {
            let capacity = length.max(old_length + old_length / 2).max(4);
            self.afford(length)?;
            self.enlarge(array, capacity);
        }
        self.set_field(array, 1, Value(length as u64));
        if !self.overwrite(array, index, value) {
            self.insert(self.field(array, 2), index, value);
        }
        Ok(())
    }

    fn reshape(&mut self, array: Value, kind: Kind, first: Value, second: Value) {
        self.set_field(array, 0, Value(Header::new(kind, self.serial(array)).0));
        self.set_field(array, 1, first);
        self.set_field(array, 2, second);
    }

    fn enlarge(&mut self, array: Value, capacity: usize) {
        let storage = self.record(repeat_n(Value::UNDEFINED, capacity));
        for index in 0..self.array_length(array) {
            self.set_field(storage, 1 + index as usize, self.element(array, index));
        }
        self.reshape(array, Kind::Dense, Value(self.array_length(array).into()), storage);
    }

    fn make_dense(&mut self, array: Value, entries: &[(u32, Value)], capacity: usize) {
        let storage = self.record(repeat_n(Value::UNDEFINED, capacity));
        for &(index, value) in entries {
            self.set_field(storage, 1 + index as usize, value);
        }
        self.reshape(array, Kind::Dense, Value(self.array_length(array).into()), storage);
    }

    /// A table is a count, then pairs of an index and a value, with open addressing.
    fn make_sparse(&mut self, array: Value, entries: &[(u32, Value)]) -> Result<(), Fault> {
        let size = 1 + 2 * (3 * entries.len()).next_power_of_two().max(4);
        self.afford(size)?;
        let table = self.record((0..size).map(|at| match at {
            0 => Value(0),
            _ if at % 2 == 1 => FREE,
            _ => Value::UNDEFINED,
        }));
        entries.iter().for_each(|&(index, value)| self.insert(table, index, value));
        self.reshape(array, Kind::Sparse, Value(self.array_length(array).into()), table);
        Ok(())
    }

    fn make_room_in_table(&mut self, array: Value, length: usize) -> Result<(), Fault> {
        let table = self.field(array, 2);
        let count = self.field(table, 1).0 as usize;
        if 4 * count < self.record_values(table).len() - 1 {
            return Ok(());
        }
        let entries = self.entries(array);
        if length > DENSITY * count {
            return self.make_sparse(array, &entries);
        }
        self.afford(length)?;
        self.make_dense(array, &entries, length);
        Ok(())
    }

    /// The elements that are not `undefined`, in no order.
    fn entries(&self, array: Value) -> Vec<(u32, Value)> {
        let is_defined = |entry: &(u32, Value)| entry.1 != Value::UNDEFINED;
        if !self.header(array).is(Kind::Sparse) {
            return (0..).zip(self.elements(array)).filter(is_defined).collect();
        }
        let table = self.field(array, 2);
        let entry = |offset| (self.field(table, offset).0 as u32, self.field(table, offset + 1));
        (2..self.record_values(table).len()).step_by(2).map(entry).filter(is_defined).collect()
    }

    fn insert(&mut self, table: Value, index: u32, value: Value) {
        let offset = self.probe(table, index);
        if self.field(table, offset) == FREE {
            self.set_field(table, offset, Value(index.into()));
            self.set_field(table, 1, Value(self.field(table, 1).0 + 1));
        }
        self.set_field(table, offset + 1, value);
    }

    /// The offset of the entry for an index, or of the free one where it belongs.
    fn probe(&self, table: Value, index: u32) -> usize {
        let mask = self.record_values(table).len() / 2 - 1;
        let mut entry = (u64::from(index).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
        loop {
            let offset = 2 + 2 * (entry & mask);
            if [FREE, Value(index.into())].contains(&self.field(table, offset)) {
                return offset;
            }
            entry += 1;
        }
    }
}
