//! The garbage collector. It marks what is alive, and slides that down over the gaps.
//!
//! Sliding needs no second space, so the process stays near the size of its data. It keeps the
//! objects in order, so those that have long been alive seldom move, and snapshots can go on
//! sharing them.
//!
//! Most objects die young, so most collections look only at the nursery, and take all that is old
//! to be alive. An object is made after those that it is first given, so an old one can refer to a
//! young one only through an assignment, and `set_field` remembers those. A *full* collection is the
//! same thing with nothing taken to be old.

use std::ops::Range;

use super::Heap;
use super::header::{Header, Kind};
use super::marks::{Marker, Marks};
use crate::fault::Fault;
use crate::value::Value;

/// In words. It is small enough to stay in the processor's cache.
const NURSERY: usize = 64 * 1024;

/// All the values outside the heap.
pub(crate) trait RootSet {
    fn for_each(&mut self, visit: impl FnMut(&mut Value));
}

// When to collect. `outside` is always the words in use by the stack and the pending calls.
impl Heap {
    /// Waiting until the heap has grown in proportion keeps the time for collecting in proportion
    /// to the work. Near the limit it waits less, so that passing the limit is soon noticed.
    pub(crate) fn is_full_collection_due(&self, outside: usize) -> bool {
        let limit = self.budget.limit;
        let near_limit = (limit + limit / 8).saturating_sub(self.last_alive).max(limit / 16);
        let growth = (2 * self.last_alive).max(4 * NURSERY).min(near_limit);
        self.old_end + outside >= self.last_alive + growth
    }

    /// Whether the last full collection found no more alive than the limit allows.
    pub(crate) fn is_within_limit(&self) -> bool {
        self.last_alive <= self.budget.limit
    }

    /// Every collection goes through the whole stack, so a deep one gets a larger nursery.
    pub(crate) fn renew_nursery(&mut self, outside: usize) -> Result<(), Fault> {
        let words = outside.max(NURSERY).min(self.budget.limit / 16);
        self.open_nursery(words.max(NURSERY / 8))
    }

    /// Makes the next collection due as soon as anything has been allocated.
    pub(crate) fn collect_again_soon(&mut self) {
        self.threshold = self.words.len() + 1;
    }

    /// Makes the next collection a full one, and due at once, if that may free much.
    pub(super) fn ask_for_full_collection(&mut self) {
        if self.words.len() > self.last_alive + self.budget.limit / 16 {
            self.last_alive = 0;
            self.threshold = 0;
        }
    }
}

// Collecting. It fails only if the system has no memory for the marks, and then changes nothing.
impl Heap {
    pub(crate) fn collect_nursery(&mut self, roots: &mut impl RootSet) -> Result<(), Fault> {
        // An address that is there twice would be forwarded twice.
        self.remembered.sort_unstable();
        self.remembered.dedup();
        self.collect_from(self.old_end, roots)
    }

    pub(crate) fn collect_all(
        &mut self,
        roots: &mut impl RootSet,
        outside: usize,
    ) -> Result<(), Fault> {
        self.make_all_old();
        self.collect_from(0, roots)?;
        self.last_alive = self.words.len() + outside;
        Ok(())
    }

    /// How many words some values lead to, and the `others` do not. It collects nothing.
    pub(crate) fn words_reached_only_from(
        &self,
        values: impl Iterator<Item = Value>,
        others: impl Iterator<Item = Value>,
    ) -> Result<usize, Fault> {
        let mut marker = Marker::new(&self.words, 0)?;
        others.for_each(|value| marker.mark_from(value));
        let reached_from_others = marker.marked_words();
        values.for_each(|value| marker.mark_from(value));
        Ok(marker.finish()?.end - reached_from_others)
    }

    pub(super) fn make_all_old(&mut self) {
        self.old_end = self.words.len();
        self.remembered.clear();
    }

    fn collect_from(&mut self, floor: usize, roots: &mut impl RootSet) -> Result<(), Fault> {
        assert!(!self.is_in_trial(), "the journal's addresses would go stale");
        let mut marker = Marker::new(&self.words, floor)?;
        roots.for_each(|root| marker.mark_from(*root));
        for &address in &self.remembered {
            marker.mark_from(Value(self.words[address as usize]));
        }
        let marks = marker.finish()?;

        let does_anything_move = marks.first_gap < marks.end;
        if does_anything_move {
            roots.for_each(|root| *root = marks.forward(*root));
            for &address in &self.remembered {
                let word = &mut self.words[address as usize];
                *word = marks.forward(Value(*word)).0;
            }
            self.correct_fields(floor..marks.first_gap, |value| marks.forward(value));
            slide(&mut self.words, &marks);
        }
        self.copies.outdate_from(marks.first_gap);
        self.words.truncate(marks.end);
        self.make_all_old();
        Ok(())
    }

    /// Corrects the fields of objects that stay where they are, with no gap between them.
    fn correct_fields(&mut self, objects: Range<usize>, forward: impl Fn(Value) -> Value) {
        let mut start = objects.start;
        while start < objects.end {
            let header = Header(self.words[start]);
            let end = start + header.size();
            if header.holds_values() {
                for address in start + 1..end {
                    let corrected = forward(Value(self.words[address])).0;
                    if corrected != self.words[address] {
                        self.words[address] = corrected;
                        self.copies.outdate(address);
                    }
                }
            }
            start = end;
        }
    }

    /// Adds fields to a record by moving all that follows it, for when there is no room for a
    /// second copy. It must come straight after a full collection.
    pub(super) fn widen(
        &mut self,
        record: Value,
        more: usize,
        roots: &mut impl RootSet,
    ) -> Result<(), Fault> {
        self.reserve(more)?;
        let size = self.header(record).size();
        let gap = record.index() + size;
        let end = self.words.len();
        let forward = |value: Value| {
            let moves = value.is_reference() && value.index() >= gap;
            if moves { value.moved_to(value.index() + more) } else { value }
        };
        roots.for_each(|root| *root = forward(*root));
        self.correct_fields(0..end, forward);
        self.words.resize(end + more, 0);
        self.words.copy_within(gap..end, gap + more);
        self.words[gap..gap + more].fill(Value::UNDEFINED.0);
        self.words[record.index()] = Header::new(Kind::Record, (size - 1 + more) as u64).0;
        self.copies.outdate_from(record.index());
        self.make_all_old();
        Ok(())
    }
}

/// Moves each marked object after the first gap down to its place, and corrects its fields.
fn slide(words: &mut [u64], marks: &Marks) {
    let mut to = marks.first_gap;
    let mut passed = marks.first_gap;
    while let Some(from) = marks.next_alive(passed) {
        let header = Header(words[from]);
        let size = header.size();
        if header.holds_values() {
            words[to] = header.0;
            for offset in 1..size {
                words[to + offset] = marks.forward(Value(words[from + offset])).0;
            }
        } else {
            words.copy_within(from..from + size, to);
        }
        to += size;
        passed = from + size;
    }
}
