//! Which words of the heap are alive, and where each will be once the gaps are closed.

use super::budget::grow;
use super::header::Header;
use crate::fault::Fault;
use crate::value::Value;

/// How many words of the heap one word of marks stands for.
const BLOCK: usize = 64;

/// Finds what can be reached, by a search in depth.
pub(super) struct Marker<'a> {
    words: &'a [u64],
    /// The objects below this address are taken to be alive, and are not looked into.
    floor: usize,
    /// A bit for each word from the floor on.
    bits: Vec<u64>,
    /// The objects that have been reached, and whose fields have not been followed yet.
    pending: Vec<u32>,
    /// The system had no memory for `pending`, so the marks are incomplete.
    refusal: Option<Fault>,
}

impl Marker<'_> {
    pub(super) fn new(words: &[u64], floor: usize) -> Result<Marker<'_>, Fault> {
        // There is always a bit beyond the last word, so every search for a gap finds one.
        let blocks = (words.len() - floor) / BLOCK + 1;
        let mut bits = Vec::new();
        grow(&mut bits, blocks)?;
        bits.resize(blocks, 0);
        Ok(Marker { words, floor, bits, pending: Vec::new(), refusal: None })
    }

    /// Marks all that a value leads to.
    #[inline(always)]
    pub(super) fn mark_from(&mut self, root: Value) {
        if reach(&mut self.bits, self.floor, root) {
            self.search(root.index());
        }
    }

    fn search(&mut self, mut address: usize) {
        let Marker { words, floor, ref mut bits, ref mut pending, ref mut refusal } = *self;
        let bits = &mut bits[..];
        loop {
            let header = Header(words[address]);
            let size = header.size();
            set_bits(bits, address - floor, size);
            // The last field is followed at once, so a list's tails never wait.
            let mut next = None;
            if header.holds_values() {
                for &word in &words[address..][1..size] {
                    if reach(bits, floor, Value(word))
                        && let Some(earlier) = next.replace(Value(word).index() as u32)
                        && let Err(fault) = postpone(pending, earlier)
                    {
                        *refusal = Some(fault);
                    }
                }
            }
            let Some(next) = next.or_else(|| pending.pop()) else { return };
            address = next as usize;
        }
    }

    pub(super) fn marked_words(&self) -> usize {
        self.bits.iter().map(|block| block.count_ones() as usize).sum()
    }

    pub(super) fn finish(self) -> Result<Marks, Fault> {
        let Marker { floor, bits, pending, refusal, .. } = self;
        drop(pending);
        if let Some(refusal) = refusal {
            return Err(refusal);
        }
        let mut destinations = Vec::new();
        grow(&mut destinations, bits.len())?;
        let mut end = floor;
        for block in &bits {
            destinations.push(end as u32);
            end += block.count_ones() as usize;
        }
        let block = bits.iter().position(|&block| block != u64::MAX).expect("a bit is spare");
        let first_gap = floor + block * BLOCK + bits[block].trailing_ones() as usize;
        Ok(Marks { floor, bits, destinations, first_gap, end })
    }
}

/// Marks the first word of a value's object, and says whether that is the first time.
#[inline(always)]
fn reach(bits: &mut [u64], floor: usize, value: Value) -> bool {
    if !value.is_reference() || value.index() < floor {
        return false;
    }
    let bit = value.index() - floor;
    let before = bits[bit / BLOCK];
    bits[bit / BLOCK] |= 1 << (bit % BLOCK);
    bits[bit / BLOCK] != before
}

#[inline(always)]
fn set_bits(bits: &mut [u64], mut first: usize, mut count: usize) {
    while first % BLOCK + count > BLOCK {
        bits[first / BLOCK] |= u64::MAX << (first % BLOCK);
        let done = BLOCK - first % BLOCK;
        first += done;
        count -= done;
    }
    bits[first / BLOCK] |= u64::MAX >> (BLOCK - count) << (first % BLOCK);
}

#[inline(always)]
fn postpone(pending: &mut Vec<u32>, address: u32) -> Result<(), Fault> {
    let count = pending.len();
    if count == pending.capacity() {
        grow(pending, count + count / 4 + 256)?;
    }
    pending.push(address);
    Ok(())
}

/// A word's new address is the count of the marked words before it. So no object has to hold a
/// forwarding address, and objects can move in the same pass that corrects their fields.
pub(super) struct Marks {
    floor: usize,
    bits: Vec<u64>,
    /// By block, where its first marked word goes.
    destinations: Vec<u32>,
    /// Nothing below this address moves.
    pub(super) first_gap: usize,
    /// Where the heap will end.
    pub(super) end: usize,
}

impl Marks {
    /// The value as it reads once its object, if it has one, has moved.
    #[inline(always)]
    pub(super) fn forward(&self, value: Value) -> Value {
        if !value.is_reference() || value.index() < self.first_gap {
            return value;
        }
        let bit = value.index() - self.floor;
        let before = self.bits[bit / BLOCK] & !(u64::MAX << (bit % BLOCK));
        value.moved_to((self.destinations[bit / BLOCK] + before.count_ones()) as usize)
    }

    /// The first marked word at or after an address.
    #[inline(always)]
    pub(super) fn next_alive(&self, address: usize) -> Option<usize> {
        let bit = address - self.floor;
        let mut block = bit / BLOCK;
        let mut rest = self.bits[block] & u64::MAX << (bit % BLOCK);
        while rest == 0 {
            block += 1;
            rest = *self.bits.get(block)?;
        }
        Some(self.floor + block * BLOCK + rest.trailing_zeros() as usize)
    }
}
