//! Strings of UTF-16 units, as JavaScript has them.
//!
//! Joining two strings copies neither. It makes a *rope*, which only points to the two. A rope is
//! flattened into one piece when it is first searched or compared. So building a string piece by
//! piece takes linear time, at either end.

use std::cmp::Ordering;

use super::Heap;
use super::header::{Header, Kind};
use crate::fault::Fault;
use crate::value::{Value, tag};

/// A shorter result is copied at once, which costs no more than a rope's node.
const SHORTEST_ROPE: usize = 24;
/// The offsets of a rope's fields. A flattened one has its piece on the left, and `null`.
const LEFT: usize = 1;
const RIGHT: usize = 2;

impl Heap {
    pub(crate) fn string(&mut self, text: &str) -> Value {
        self.string_of(&text.encode_utf16().collect::<Vec<u16>>())
    }

    pub(crate) fn string_of(&mut self, units: &[u16]) -> Value {
        let string = self.allocate(tag::STRING, [Header::new(Kind::Text, units.len() as u64).0]);
        let words = &mut self.objects.words;
        words.resize(words.len() + units.len().div_ceil(4), 0);
        let room: &mut [u16] = bytemuck::cast_slice_mut(&mut words[string.index() + 1..]);
        room[..units.len()].copy_from_slice(units);
        string
    }

    pub(crate) fn string_length(&self, string: Value) -> usize {
        debug_assert!(string.is_string());
        match string.tag() {
            tag::LITERAL => self.literals.units(string).len(),
            _ => self.header(string).payload() as usize,
        }
    }

    pub(crate) fn join(&mut self, left: Value, right: Value) -> Result<Value, Fault> {
        let left_length = self.string_length(left);
        let length = left_length + self.string_length(right);
        self.afford(length / 4)?;
        if left_length == 0 {
            return Ok(right);
        }
        if left_length == length {
            return Ok(left);
        }
        if length >= SHORTEST_ROPE {
            let header = Header::new(Kind::Rope, length as u64);
            return Ok(self.allocate(tag::STRING, [header.0, left.0, right.0]));
        }
        let mut units = [0; SHORTEST_ROPE];
        units[..left_length].copy_from_slice(self.flat(left).expect("no rope is so short"));
        units[left_length..length].copy_from_slice(self.flat(right).expect("no rope is so short"));
        Ok(self.string_of(&units[..length]))
    }

    /// The units, if they lie in one piece.
    fn flat(&self, string: Value) -> Option<&[u16]> {
        if string.tag() == tag::LITERAL {
            return Some(self.literals.units(string));
        }
        let text = if self.header(string).is(Kind::Text) {
            string
        } else if self.field(string, RIGHT) == Value::NULL {
            self.field(string, LEFT)
        } else {
            return None;
        };
        let from_start: &[u16] = bytemuck::cast_slice(&self.objects.words[text.index() + 1..]);
        Some(&from_start[..self.string_length(text)])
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

    fn flatten(&mut self, string: Value) {
        if self.flat(string).is_some() {
            return;
        }
        let mut units = Vec::with_capacity(self.string_length(string));
        for piece in self.pieces(string) {
            units.extend_from_slice(piece);
        }
        let text = self.string_of(&units);
        self.set_field(string, LEFT, text);
        self.set_field(string, RIGHT, Value::NULL);
    }

    pub(crate) fn units(&mut self, string: Value) -> &[u16] {
        self.flatten(string);
        self.flat(string).expect("it has just been flattened")
    }

    pub(crate) fn compare_strings(&mut self, left: Value, right: Value) -> Ordering {
        self.flatten(left);
        self.flatten(right);
        self.flat(left).cmp(&self.flat(right))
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
