//! The references by which a client opens scopes and variables.

use debugger::{Activation, Container};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(crate) struct Handle {
    pub(crate) container: Container,
    /// Where it was first found. Expressions for its members are evaluated there.
    pub(crate) call: Activation,
    /// An expression for it.
    pub(crate) path: Option<String>,
    /// How many members come before those that it stands for.
    pub(crate) skipped: usize,
}

/// The references given out since the program last stopped. The same pair always gets the same one.
#[derive(Default)]
pub(crate) struct Handles {
    all: Vec<Handle>,
    known: FxHashMap<(Container, usize), i64>,
    /// Numbering goes on from one stop to the next, so that a stale reference is refused.
    earlier: i64,
}

impl Handles {
    pub(crate) fn clear(&mut self) {
        self.earlier = (self.earlier + self.all.len() as i64) % (1 << 30);
        self.all.clear();
        self.known.clear();
    }

    pub(crate) fn get(&self, reference: i64) -> Result<&Handle, String> {
        let index = usize::try_from(reference.saturating_sub(self.earlier + 1)).ok();
        let handle = index.and_then(|index| self.all.get(index));
        handle.ok_or_else(|| "That value is from an earlier stop. Choose it again.".to_owned())
    }

    pub(crate) fn add(&mut self, handle: Handle) -> i64 {
        *self.known.entry((handle.container, handle.skipped)).or_insert_with(|| {
            self.all.push(handle);
            self.earlier + self.all.len() as i64
        })
    }
}
