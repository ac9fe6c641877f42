//! The strings written in the code. Each is stored once, outside the heap, and is never collected.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::value::{Value, tag};

const ASCII: u16 = 128;

#[derive(Clone, Debug)]
pub(crate) struct Literals {
    /// By the index of a value.
    strings: Vec<Arc<[u16]>>,
    values: FxHashMap<Arc<[u16]>, Value>,
}

impl Literals {
    /// Each ASCII character comes first, so that its code is its index.
    pub(super) fn new() -> Literals {
        let mut literals = Literals { strings: Vec::new(), values: FxHashMap::default() };
        for unit in 0..ASCII {
            literals.intern(&[unit]);
        }
        literals
    }

    pub(super) fn units(&self, literal: Value) -> &[u16] {
        &self.strings[literal.index()]
    }

    /// There are few enough characters to intern them all, which makes them quick to compare.
    pub(crate) fn character(&mut self, unit: u16) -> Value {
        if unit < ASCII { Value::tagged(tag::LITERAL, unit.into()) } else { self.intern(&[unit]) }
    }

    #[inline(never)]
    pub(crate) fn intern(&mut self, units: &[u16]) -> Value {
        if let Some(&known) = self.values.get(units) {
            return known;
        }
        let value = Value::tagged(tag::LITERAL, self.strings.len());
        let units: Arc<[u16]> = Arc::from(units);
        self.strings.push(Arc::clone(&units));
        self.values.insert(units, value);
        value
    }

    pub(crate) fn intern_str(&mut self, text: &str) -> Value {
        self.intern(&text.encode_utf16().collect::<Vec<u16>>())
    }
}
