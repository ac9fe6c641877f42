//! Strings of UTF-16 units. Joining makes a rope, which is flattened when it is first searched or
//! compared, so that building a string piece by piece takes linear time at either end.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Header, Heap, Kind};
use crate::failure::Fault;
use crate::value::{Value, tag};

/// A shorter result is copied at once, which costs no more than a rope's node.
const SHORTEST_ROPE: usize = 24;
const ASCII: u16 = 128;

/// The strings written in the code. They are never collected.
#[derive(Debug)]
pub(crate) struct Literals {
    units: Vec<Arc<[u16]>>,
    values: FxHashMap<Arc<[u16]>, Value>,
}

impl Literals {
    /// Each ASCII character is the literal of its own number.
    pub(super) fn new() -> Literals {
        let mut literals = Literals { units: Vec::new(), values: FxHashMap::default() };
        for unit in 0..ASCII {
            literals.intern(&[unit]);
        }
        literals
    }

    /// There are few enough characters to intern them all, which makes them quick to compare.
    pub(crate) fn character(&mut self, unit: u16) -> Value {
        if unit < ASCII { Value::tagged(tag::LITERAL, unit.into()) } else { self.intern(&[unit]) }
    }

    pub(crate) fn intern(&mut self, units: &[u16]) -> Value {
        self.values.get(units).copied().unwrap_or_else(|| {
            let (value, units) = (Value::tagged(tag::LITERAL, self.units.len()), Arc::from(units));
            self.units.push(Arc::clone(&units));
            self.values.insert(units, value);
            value
        })
    }

    pub(crate) fn intern_str(&mut self, text: &str) -> Value {
        self.intern(&text.encode_utf16().collect::<Vec<u16>>())
    }
}

impl Heap {
    pub(crate) fn string(&mut self, text: &str) -> Value {
        self.string_of(&text.encode_utf16().collect::<Vec<u16>>())
    }

    pub(crate) fn string_of(&mut self, units: &[u16]) -> Value {
        let string = self.allocate(tag::STRING, [Header::new(Kind::Text, units.len() as u64).0]);
        let words = &mut self.objects.words;
        words.resize(words.len() + units.len().div_ceil(4), 0);
        bytemuck::cast_slice_mut(&mut words[string.index() + 1..])[..units.len()]
            .copy_from_slice(units);
        string
    }

    pub(crate) fn string_length(&self, string: Value) -> usize {
        match string.tag() {
            tag::LITERAL => self.literals.units[string.index()].len(),
            _ => self.header(string).payload() as usize,
        }
    }

    pub(crate) fn join(&mut self, left: Value, right: Value) -> Result<Value, Fault> {
        let (left_length, right_length) = (self.string_length(left), self.string_length(right));
        let length = left_length + right_length;
        self.afford(length / 4)?;
        Ok(if left_length == 0 || right_length == 0 {
            if left_length == 0 { right } else { left }
        } else if length < SHORTEST_ROPE {
            let mut units = [0; SHORTEST_ROPE];
            units[..left_length].copy_from_slice(self.flat(left).unwrap_or_default());
            units[left_length..length].copy_from_slice(self.flat(right).unwrap_or_default());
            self.string_of(&units[..length])
        } else {
            self.allocate(tag::STRING, [Header::new(Kind::Rope, length as u64).0, left.0, right.0])
        })
    }

    /// The units, if they lie in one piece. A flattened rope has that piece on the left, and `null`.
    fn flat(&self, string: Value) -> Option<&[u16]> {
        if string.tag() == tag::LITERAL {
            return Some(&self.literals.units[string.index()]);
        }
        let text = match self.header(string) {
            header if header.is(Kind::Text) => string,
            _ if self.field(string, 2) == Value::NULL => self.field(string, 1),
            _ => return None,
        };
        Some(
            &bytemuck::cast_slice(&self.objects.words[text.index() + 1..])
                [..self.string_length(text)],
        )
    }

    /// The string from left to right, without changing it.
    pub(crate) fn pieces(&self, string: Value) -> impl Iterator<Item = &[u16]> {
        let (mut next, mut later) = (Some(string), Vec::new());
        std::iter::from_fn(move || {
            let mut string = next.take().or_else(|| later.pop())?;
            loop {
                if let Some(units) = self.flat(string) {
                    return Some(units);
                }
                later.push(self.field(string, 2));
                string = self.field(string, 1);
            }
        })
    }

    pub(crate) fn units(&mut self, string: Value) -> &[u16] {
        if self.flat(string).is_none() {
            let mut units = Vec::with_capacity(self.string_length(string));
            self.pieces(string).for_each(|piece| units.extend_from_slice(piece));
            let text = self.string_of(&units);
            self.set_field(string, 1, text);
            self.set_field(string, 2, Value::NULL);
        }
        self.flat(string).unwrap_or_default()
    }

    pub(crate) fn compare_strings(&mut self, left: Value, right: Value) -> Ordering {
        self.units(left);
        self.units(right);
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
