//! A copying collector, by Cheney's method.
//!
//! It copies what the roots refer to into an empty space. Then it goes through the copies from the
//! first on, and appends a copy of whatever their fields refer to, until it has caught up with
//! itself. Each old object is overwritten with its new address, so that it is copied only once.
//! This needs no recursion, cycles cost nothing, and the time goes by what is alive.

use super::Heap;
use super::header::{Header, Kind};
use crate::value::Value;

/// In words. It is small enough to stay in the processor's cache while little is alive.
const LEAST_ROOM: usize = 32 * 1024;

impl Heap {
    /// Keeps what `roots` reach, and says whether that and `outside` more words are within the limit.
    pub(crate) fn collect<'a>(
        &mut self,
        roots: impl Iterator<Item = &'a mut Value>,
        outside: usize,
    ) -> bool {
        assert!(!self.is_in_trial(), "the journal's addresses would go stale");
        let from = &mut self.objects.words;
        let mut to = std::mem::take(&mut self.spare);
        // Unlike a `for`, this gives each part of a chain of iterators a tight loop of its own.
        roots.for_each(|root| *root = evacuate(*root, from, &mut to));
        let mut scanned = 0;
        while scanned < to.len() {
            let header = Header(to[scanned]);
            let end = scanned + header.size();
            if header.holds_values() {
                for field in scanned + 1..end {
                    to[field] = evacuate(Value(to[field]), from, &mut to).0;
                }
            }
            scanned = end;
        }

        let alive = to.len() + outside;
        self.objects.threshold = to.len() + self.room_after_collecting(alive);
        self.spare = std::mem::replace(&mut self.objects.words, to);
        self.spare.clear();
        // Reusing a small space saves page faults; holding on to a large one doubles the memory.
        self.spare.shrink_to((self.limit / 16).max(4 * LEAST_ROOM));
        alive <= self.limit
    }

    /// Room in proportion to what is alive keeps the time for collecting in proportion to the work.
    /// Near the limit there is less, so that passing it is soon noticed.
    fn room_after_collecting(&self, alive: usize) -> usize {
        let near_limit = self.limit.saturating_sub(alive) + self.limit / 4;
        (2 * alive).min(near_limit).max(LEAST_ROOM)
    }

    /// Makes the next collection due as soon as anything has been allocated.
    pub(crate) fn collect_again_soon(&mut self) {
        self.objects.threshold = self.objects.words.len() + 1;
    }
}

/// The value as it reads once its object, if it has one, is in the new space.
#[inline(always)]
fn evacuate(value: Value, from: &mut [u64], to: &mut Vec<u64>) -> Value {
    if !value.is_reference() {
        return value;
    }
    let old = value.index();
    let header = Header(from[old]);
    if header.is(Kind::Moved) {
        return value.moved_to(header.payload() as usize);
    }
    let new = to.len();
    match from[old..old + header.size()] {
        // These are spelt out, since most objects are too small to be worth a call of `memcpy`.
        [a, b] => to.extend_from_slice(&[a, b]),
        [a, b, c] => to.extend_from_slice(&[a, b, c]),
        ref words => to.extend_from_slice(words),
    }
    from[old] = Header::new(Kind::Moved, new as u64).0;
    value.moved_to(new)
}
