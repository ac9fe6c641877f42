//! A copying collector (Cheney's). It needs no stack, and its cost follows what is alive.

use super::{Header, Heap, Kind, SLOTS};
use crate::value::Value;

/// Small enough to stay in the processor's cache while little is alive.
const LEAST_ROOM: usize = 32 * 1024;

impl Heap {
    /// Keeps what `roots` reach, and says whether that and `outside` more words are within the limit.
    pub(crate) fn collect<'a>(
        &mut self,
        roots: impl Iterator<Item = &'a mut Value>,
        outside: usize,
    ) -> bool {
        let (from, mut to) = (&mut self.objects.words, std::mem::take(&mut self.spare));
        roots.for_each(|root| *root = evacuate(*root, from, &mut to));
        let mut scanned = 0;
        while scanned < to.len() {
            let header = Header(to[scanned]);
            let end = scanned + size(header);
            if !header.is(Kind::Text) {
                for field in scanned + 1..end {
                    to[field] = evacuate(Value(to[field]), from, &mut to).0;
                }
            }
            scanned = end;
        }

        let alive = to.len() + outside;
        let room =
            (2 * alive).min(self.limit.saturating_sub(alive) + self.limit / 4).max(LEAST_ROOM);
        self.objects.threshold = to.len() + room;
        self.spare = std::mem::replace(&mut self.objects.words, to);
        self.spare.clear();
        // Reusing a small space saves page faults; holding on to a large one doubles the memory.
        self.spare.shrink_to((self.limit / 16).max(4 * LEAST_ROOM));
        alive <= self.limit
    }
}

#[inline(always)]
fn evacuate(value: Value, from: &mut [u64], to: &mut Vec<u64>) -> Value {
    if !value.is_reference() {
        return value;
    }
    let old = value.index();
    let header = Header(from[old]);
    if header.is(Kind::Moved) {
        return Value::tagged(value.tag(), header.payload() as usize);
    }
    let new = to.len();
    match from[old..old + size(header)] {
        // Spelt out, since most objects are too small to be worth a call of `memcpy`.
        [a, b] => to.extend_from_slice(&[a, b]),
        [a, b, c] => to.extend_from_slice(&[a, b, c]),
        ref words => to.extend_from_slice(words),
    }
    from[old] = Header::new(Kind::Moved, new as u64).0;
    Value::tagged(value.tag(), new)
}

fn size(header: Header) -> usize {
    let payload = header.payload();
    match header {
        _ if header.is(Kind::Closure) => 2,
        _ if header.is(Kind::Frame) => SLOTS + (payload >> 32) as usize,
        _ if header.is(Kind::Record) => 1 + payload as usize,
        _ if header.is(Kind::Text) => 1 + (payload as usize).div_ceil(4),
        _ => 3,
    }
}
