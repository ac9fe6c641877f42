//! How much memory a run may take. There are three bounds.
//!
//! - The *limit* is the user's. It is on what a program keeps alive, which a full collection finds.
//! - The *ceiling* is a little under one and a half times that. It is on what the machine holds,
//!   garbage and spare room included. Each vector that can grow large asks here before it does.
//! - The system may refuse memory before either is reached.
//!
//! The last two give [`Fault::NoRoom`], which the machine answers by collecting all that it can and
//! trying once more.

use std::cell::Cell;
use std::hint::black_box;

use super::{Heap, TRIAL_WORDS};
use crate::fault::{Fault, Shortage};

/// All sizes here are in words.
const MIB: usize = (1 << 20) / 8;
/// Addresses have 32 bits, and the heap may be larger than its limit.
const HIGHEST_LIMIT: usize = 1 << 30;
/// The heap has this much room beyond its threshold, so a small allocation need not ask.
const MARGIN: usize = 4096;
/// What the system must have left for all that cannot ask, such as the writing of an error.
const HEADROOM: usize = 40 * MIB;
/// Linux's allocator keeps freed blocks of up to 32 MiB for itself, so about this much of the
/// earlier temporaries may still take room beside the next.
const KEPT_BY_ALLOCATOR: usize = 40 * MIB;
/// The process is promised this much more than the ceiling, after its own code and the analysed
/// program have had their share.
const ABOVE_CEILING: usize = 8 * MIB;
/// The system is not asked about less than this.
const SMALL_ALLOCATION: usize = MIB;

#[derive(Debug)]
pub(super) struct Budget {
    pub(super) limit: usize,
    /// What the stack and the pending calls hold.
    held_outside: usize,
    /// The largest temporary that the system is known to have room for.
    granted: Cell<usize>,
}

impl Budget {
    pub(super) fn new(limit_bytes: usize) -> Budget {
        let limit = (limit_bytes / 8).min(HIGHEST_LIMIT);
        Budget { limit, held_outside: 0, granted: Cell::new(SMALL_ALLOCATION) }
    }
}

impl Heap {
    pub(crate) fn limit_bytes(&self) -> usize {
        self.budget.limit * 8
    }

    /// Refuses what would break the limit all by itself. The collector judges the total.
    pub(crate) fn check_size(&self, words: usize) -> Result<(), Fault> {
        if words > self.budget.limit {
            return Err(Fault::out_of_memory(self.limit_bytes()));
        }
        self.check_size_for_trial(words)
    }

    fn check_size_for_trial(&self, words: usize) -> Result<(), Fault> {
        let is_too_much = words > TRIAL_WORDS && self.is_in_trial();
        if is_too_much { Err(Fault::too_much_for_a_trial()) } else { Ok(()) }
    }

    /// Asks for a temporary outside the heap, such as a text being written. Only the ceiling
    /// bounds those. It may be asked again and again as the temporary grows.
    pub(crate) fn afford(&self, words: usize) -> Result<(), Fault> {
        self.check_size_for_trial(words)?;
        self.check_room(words + words.min(KEPT_BY_ALLOCATOR))?;
        if words > self.budget.granted.get() {
            // It may double before this asks again, and a vector has up to twice what it needs.
            self.ask_system(4 * words)?;
            self.budget.granted.set(2 * words);
        }
        Ok(())
    }

    /// Asks for what the machine's owner will hold outside the heap, and drop before the run goes
    /// on. A little of that fits between the ceiling and what is promised for the whole process.
    pub(crate) fn leave_room_for_owner(&self, bytes: usize) -> Result<(), Fault> {
        self.check_room((bytes / 8).saturating_sub(ABOVE_CEILING))?;
        self.ask_system(bytes / 8)
    }

    /// Makes room for an allocation on the heap whose size the program decides.
    pub(crate) fn reserve(&mut self, words: usize) -> Result<(), Fault> {
        self.check_size(words)?;
        self.reserve_beyond_limit(words)
    }

    /// Lets this many words be allocated before the heap [is full](Self::is_full).
    pub(super) fn open_nursery(&mut self, words: usize) -> Result<(), Fault> {
        self.reserve_beyond_limit(words)?;
        self.threshold = self.words.len() + words;
        Ok(())
    }

    fn reserve_beyond_limit(&mut self, words: usize) -> Result<(), Fault> {
        let needed = self.words.len() + words + MARGIN;
        if needed > self.words.capacity() {
            let capacity = self.larger_capacity(self.words.capacity(), needed)?;
            grow(&mut self.words, capacity)?;
        }
        Ok(())
    }

    /// Gives the stack or the pending calls room for `needed` items, and for at most `most`.
    pub(crate) fn reserve_outside<T>(
        &mut self,
        vector: &mut Vec<T>,
        needed: usize,
        most: usize,
    ) -> Result<(), Fault> {
        if needed > vector.capacity() {
            let item = size_of::<T>() / 8;
            let before = item * vector.capacity();
            let capacity = self.larger_capacity(before, item * needed)? / item;
            grow(vector, capacity.min(most))?;
            self.budget.held_outside += item * vector.capacity() - before;
        }
        Ok(())
    }

    /// Tells how many words the stack and the pending calls hold, when they have not asked.
    pub(crate) fn note_held_outside(&mut self, words: usize) {
        self.budget.held_outside = words;
    }

    /// Gives the room that is not in use back to the system.
    pub(crate) fn shrink(&mut self) {
        self.words.shrink_to(self.words.len() + MARGIN);
        self.threshold = 0;
    }

    /// Whether there is so little room left that a large temporary may need the garbage's.
    pub(crate) fn is_crowded(&self) -> bool {
        self.room() < self.budget.limit
    }

    /// How many bytes the owner of the machine may keep beside it, under the same ceiling.
    pub(crate) fn spare_bytes(&self) -> usize {
        8 * self.room()
    }

    /// Whether the system would give this many bytes more.
    pub(crate) fn does_system_have(&self, bytes: usize) -> bool {
        self.ask_system(bytes / 8).is_ok()
    }

    fn held(&self) -> usize {
        self.words.capacity() + self.budget.held_outside
    }

    /// The ceiling leaves a sixteenth of the limit for the collector's own tables.
    fn room(&self) -> usize {
        let ceiling = self.budget.limit + self.budget.limit / 16 * 7 + 16 * MIB;
        ceiling.saturating_sub(self.held())
    }

    fn check_room(&self, words: usize) -> Result<(), Fault> {
        if words > self.room() {
            Err(Fault::NoRoom(Shortage::Limit { bytes: self.limit_bytes() }))
        } else {
            Ok(())
        }
    }

    /// Growing in proportion keeps the total time linear. Near the ceiling, a vector leaves half of
    /// the room to the others.
    fn larger_capacity(&self, capacity: usize, needed: usize) -> Result<usize, Fault> {
        self.check_room(needed - capacity)?;
        let generous = (capacity / 4).max(MARGIN).min(self.room() / 2);
        let more = generous.max(needed - capacity);
        self.ask_system(more)?;
        self.budget.granted.set(SMALL_ALLOCATION);
        Ok(capacity + more)
    }

    /// The memory is never touched, so asking costs next to nothing.
    fn ask_system(&self, words: usize) -> Result<(), Fault> {
        let total = self.held() + words;
        if total > SMALL_ALLOCATION {
            let mut probe: Vec<u64> = Vec::new();
            grow(&mut probe, words + total / 16 + HEADROOM)?;
            black_box(probe);
        }
        Ok(())
    }
}

/// Gives a vector this capacity, unless the system refuses.
pub(super) fn grow<T>(vector: &mut Vec<T>, capacity: usize) -> Result<(), Fault> {
    vector.try_reserve_exact(capacity - vector.len()).map_err(|_| Fault::NoRoom(Shortage::System))
}
