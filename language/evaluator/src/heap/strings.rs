//! Strings of UTF-16 units, as JavaScript has them.
//!
//! Joining two strings copies neither. It makes a *rope*, which only points to the two. A rope is
//! flattened when it is first searched or compared: its units are written to a *buffer*, and from
//! then on it only says where in the buffer they are.
//!
//! A loop may well add to a string and read it in each round. So a string that is flattened for the
//! second time gets a buffer with room at its ends, and later ones are written around it there:
//!
//! ```text
//! buffer   │ room │ ( │ a b c │ ) │ room │
//!                     └── s ──┘
//!                 └─"(" + s + ")"─┘
//! ```
//!
//! Units in use never change, so `s` is still what it was.

use std::cmp::Ordering;
use std::ops::Range;

use super::Heap;
use super::header::{Header, Kind};
use crate::fault::Fault;
use crate::value::{Value, tag};

/// A shorter result is copied at once, which costs no more than a rope's node.
const SHORTEST_ROPE: usize = 24;
/// The offsets of a rope's fields. A flattened one has its buffer and its start in their place.
const LEFT: usize = 1;
const RIGHT: usize = 2;
/// The offsets of a buffer's fields.
const USED_START: usize = 1;
const USED_END: usize = 2;
const UNITS: usize = 3;

/// Where in a buffer a string starts.
#[derive(Clone, Copy)]
struct Placement {
    buffer: Value,
    start: usize,
}

/// A part of a string, and how many units come before it.
#[derive(Clone, Copy)]
struct Piece {
    string: Value,
    offset: usize,
}

// Making strings.
impl Heap {
    pub(crate) fn string(&mut self, text: &str) -> Value {
        let length = if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
        let string = self.blank_text(length);
        let room: &mut [u16] = bytemuck::cast_slice_mut(&mut self.words[string.index() + 1..]);
        for (place, unit) in room.iter_mut().zip(text.encode_utf16()) {
            *place = unit;
        }
        string
    }

    pub(crate) fn string_of(&mut self, units: &[u16]) -> Value {
        let string = self.blank_text(units.len());
        let room: &mut [u16] = bytemuck::cast_slice_mut(&mut self.words[string.index() + 1..]);
        room[..units.len()].copy_from_slice(units);
        string
    }

    fn blank_text(&mut self, length: usize) -> Value {
        let string = self.allocate(tag::STRING, [Header::new(Kind::Text, length as u64).0]);
        self.words.resize(self.words.len() + length.div_ceil(4), 0);
        string
    }

    #[inline(always)]
    pub(crate) fn join(&mut self, left: Value, right: Value) -> Result<Value, Fault> {
        let left_length = self.string_length(left);
        let length = left_length + self.string_length(right);
        if left_length == 0 {
            return Ok(right);
        }
        if left_length == length {
            return Ok(left);
        }
        if length >= SHORTEST_ROPE {
            self.check_size(length / 4)?;
            let header = Header::new(Kind::Rope, length as u64);
            return Ok(self.allocate(tag::STRING, [header.0, left.0, right.0]));
        }
        // Allocating a fixed count of words and cutting off the rest is quicker than `memset`.
        let mut blank = [0; 1 + SHORTEST_ROPE / 4];
        blank[0] = Header::new(Kind::Text, length as u64).0;
        let string = self.allocate(tag::STRING, blank);
        self.words.truncate(string.index() + 1 + length.div_ceil(4));
        let first_unit = 4 * (string.index() + 1);
        let is_written = self.write_if_flat(Piece { string: left, offset: first_unit })
            && self.write_if_flat(Piece { string: right, offset: first_unit + left_length });
        assert!(is_written, "no rope is so short");
        Ok(string)
    }

    /// The digits of a number.
    pub(crate) fn numeral(&mut self, mut whole: u64) -> Value {
        let length = whole.checked_ilog10().map_or(1, |power| power as usize + 1);
        let string = self.blank_text(length);
        let room: &mut [u16] = bytemuck::cast_slice_mut(&mut self.words[string.index() + 1..]);
        for place in room[..length].iter_mut().rev() {
            *place = u16::from(b'0') + (whole % 10) as u16;
            whole /= 10;
        }
        string
    }
}

// Reading strings.
impl Heap {
    #[inline(always)]
    pub(crate) fn string_length(&self, string: Value) -> usize {
        debug_assert!(string.is_string());
        match string.tag() {
            tag::LITERAL => self.literals.units(string).len(),
            _ => self.header(string).payload() as usize,
        }
    }

    /// The units, if they lie in one piece.
    #[inline(always)]
    pub(crate) fn flat(&self, string: Value) -> Option<&[u16]> {
        if string.tag() == tag::LITERAL {
            return Some(self.literals.units(string));
        }
        Some(&bytemuck::cast_slice(&self.words)[self.extent(string)?])
    }

    /// Where the units of a flat string on the heap are, counted in units from address 0.
    #[inline(always)]
    fn extent(&self, string: Value) -> Option<Range<usize>> {
        let header = self.header(string);
        let start = if header.is(Kind::Text) {
            4 * (string.index() + 1)
        } else {
            let Placement { buffer, start } = self.placement(string)?;
            4 * (buffer.index() + UNITS) + start
        };
        Some(start..start + header.payload() as usize)
    }

    /// `None` for any string but a flattened rope.
    #[inline(always)]
    fn placement(&self, string: Value) -> Option<Placement> {
        if string.tag() == tag::LITERAL || !self.header(string).is(Kind::Rope) {
            return None;
        }
        let start = self.field(string, RIGHT);
        let buffer = self.field(string, LEFT);
        start.is_number().then(|| Placement { buffer, start: start.as_raw() as usize })
    }

    /// The string from left to right, without changing it.
    pub(crate) fn pieces(&self, string: Value) -> impl Iterator<Item = &[u16]> {
        // The first is kept apart, so that a flat string needs no vector.
        let mut first = Some(string);
        let mut later = Vec::new();
        std::iter::from_fn(move || {
            let mut string = first.take().or_else(|| later.pop())?;
            loop {
                if let Some(units) = self.flat(string) {
                    return Some(units);
                }
                later.push(self.field(string, RIGHT));
                string = self.field(string, LEFT);
            }
        })
    }

    /// `None` past the end.
    #[inline(always)]
    pub(crate) fn unit_at(&mut self, string: Value, index: usize) -> Option<u16> {
        match self.flat(string) {
            Some(units) => units.get(index).copied(),
            None => self.unit_of_rope(string, index),
        }
    }

    #[cold]
    fn unit_of_rope(&mut self, string: Value, index: usize) -> Option<u16> {
        self.flatten_rope(string);
        let mut piece = Piece { string, offset: 0 };
        loop {
            if let Some(units) = self.flat(piece.string) {
                return units.get(index - piece.offset).copied();
            }
            let [left, right] = self.halves(piece);
            piece = if index < right.offset { left } else { right };
        }
    }

    #[inline(always)]
    pub(crate) fn compare_strings(&mut self, left: Value, right: Value) -> Ordering {
        match (self.flat(left), self.flat(right)) {
            (Some(left), Some(right)) => left.cmp(right),
            _ => self.compare_ropes(left, right),
        }
    }

    #[cold]
    fn compare_ropes(&mut self, left: Value, right: Value) -> Ordering {
        self.flatten(left);
        self.flatten(right);
        match (self.flat(left), self.flat(right)) {
            (Some(left), Some(right)) => left.cmp(right),
            _ => self.pieces(left).flatten().cmp(self.pieces(right).flatten()),
        }
    }

    /// `===`, as §3 has it.
    pub(crate) fn identical(&mut self, left: Value, right: Value) -> bool {
        if left.is_number() {
            left.float() == right.float()
        } else if left != right && left.is_string() && right.is_string() {
            self.string_length(left) == self.string_length(right)
                && self.compare_strings(left, right).is_eq()
        } else {
            left == right
        }
    }

    /// Half of a surrogate pair becomes U+FFFD.
    pub(crate) fn text(&self, string: Value) -> String {
        let chars = char::decode_utf16(self.pieces(string).flatten().copied());
        chars.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }
}

// Flattening. It only saves time, so a rope stays as it is if there is no room for its buffer.
impl Heap {
    #[inline(always)]
    fn flatten(&mut self, string: Value) {
        if self.flat(string).is_none() {
            self.flatten_rope(string);
        }
    }

    fn flatten_rope(&mut self, rope: Value) {
        let length = self.string_length(rope);
        let core = self.core(rope);
        let placement = match self.claim_room_around(core, length) {
            Some(placement) => placement,
            None => match self.new_buffer(core, length) {
                Ok(placement) => placement,
                Err(_) => return self.ask_for_full_collection(),
            },
        };
        let first_unit = 4 * (placement.buffer.index() + UNITS) + placement.start;
        self.write_units(Piece { string: rope, offset: first_unit });
        self.set_field(rope, LEFT, placement.buffer);
        self.set_field(rope, RIGHT, Value::raw(placement.start as u64));
    }

    #[inline(always)]
    fn halves(&self, Piece { string: rope, offset }: Piece) -> [Piece; 2] {
        let left = Piece { string: self.field(rope, LEFT), offset };
        let offset = offset + self.string_length(left.string);
        [left, Piece { string: self.field(rope, RIGHT), offset }]
    }

    /// The longer half and then the shorter.
    #[inline(always)]
    fn halves_by_length(&self, rope: Piece) -> [Piece; 2] {
        let [left, right] = self.halves(rope);
        let is_left_longer = 2 * (right.offset - left.offset) >= self.string_length(rope.string);
        if is_left_longer { [left, right] } else { [right, left] }
    }

    /// The flat piece that the rest of a rope was added to.
    fn core(&self, rope: Value) -> Piece {
        let mut piece = Piece { string: rope, offset: 0 };
        while self.flat(piece.string).is_none() {
            [piece, _] = self.halves_by_length(piece);
        }
        piece
    }

    /// Finds the place for a string of `length` in its core's buffer, if the room there is free.
    fn claim_room_around(&mut self, core: Piece, length: usize) -> Option<Placement> {
        let Placement { buffer, start: core_start } = self.placement(core.string)?;
        let core_end = core_start + self.string_length(core.string);
        let start = core_start.checked_sub(core.offset)?;
        let end = start + length;
        let used_start = self.field(buffer, USED_START).as_raw() as usize;
        let used_end = self.field(buffer, USED_END).as_raw() as usize;
        let is_free = (start == core_start || core_start == used_start)
            && (end == core_end || core_end == used_end)
            && end <= 4 * (self.header(buffer).size() - UNITS);
        // The journal of a trial has no note of units, so it could not undo them.
        if !is_free || self.is_in_trial() {
            return None;
        }
        self.set_field(buffer, USED_START, Value::raw(start.min(used_start) as u64));
        self.set_field(buffer, USED_END, Value::raw(end.max(used_end) as u64));
        let first_word = buffer.index() + UNITS;
        self.copies.outdate_between(first_word + start / 4, first_word + core_start / 4);
        self.copies.outdate_between(first_word + core_end / 4, first_word + end / 4);
        Some(Placement { buffer, start })
    }

    fn new_buffer(&mut self, core: Piece, length: usize) -> Result<Placement, Fault> {
        // Room in proportion keeps the copying linear. It counts against the limit, so it is modest,
        // and never more than what the limit has left.
        let is_growing = self.placement(core.string).is_some();
        let left_of_limit = 4 * self.budget.limit.saturating_sub(self.last_alive.max(length / 4));
        let room = if is_growing { (length / 16).min(left_of_limit / 4) } else { 0 };
        let size = UNITS + (length + 2 * room).div_ceil(4);
        self.reserve(size - UNITS)?;
        let header = Header::new(Kind::Buffer, size as u64 - 1);
        let buffer = self.allocate(tag::OBJECT, [header.0, room as u64, (room + length) as u64]);
        self.words.resize(buffer.index() + size, 0);
        Ok(Placement { buffer, start: room })
    }

    /// Writes a string to its offset, counted in units from address 0. This calls itself only for
    /// the shorter half, so it is never deep.
    fn write_units(&mut self, mut piece: Piece) {
        while !self.write_if_flat(piece) {
            let [longer, shorter] = self.halves_by_length(piece);
            if !self.write_if_flat(shorter) {
                self.write_units(shorter);
            }
            piece = longer;
        }
    }

    #[inline(always)]
    fn write_if_flat(&mut self, Piece { string, offset }: Piece) -> bool {
        if string.tag() == tag::LITERAL {
            let all: &mut [u16] = bytemuck::cast_slice_mut(&mut self.words);
            match *self.literals.units(string) {
                [unit] => all[offset] = unit,
                ref units => all[offset..offset + units.len()].copy_from_slice(units),
            }
            return true;
        }
        let Some(extent) = self.extent(string) else { return false };
        // A core in its own buffer is where it belongs already.
        if extent.start != offset {
            let all: &mut [u16] = bytemuck::cast_slice_mut(&mut self.words);
            all.copy_within(extent, offset);
        }
        true
    }
}
