//! Where the inference keeps what it knows of each name and each function of a frame.

use rustc_hash::FxHashMap;

use super::value::FrameId;

/// Each function has one general frame, so all the general frames of a file can share the entries
/// of its top level. [`Inference::key`](super::state::Inference::key) sees to that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) frame: FrameId,
    /// That of a declaration, or of the scope of a function.
    pub(super) index: usize,
}

/// The file itself fills nearly all its entries, in about the order of its text. A vector is much
/// quicker for those than a hash map, above all in a long file. The other entries are few, since
/// they draw on the budget.
pub(super) struct Table<T> {
    own: Vec<Option<T>>,
    others: FxHashMap<Key, T>,
}

impl<T: Copy> Table<T> {
    pub(super) fn new(own_entries: usize) -> Table<T> {
        Table { own: vec![None; own_entries], others: FxHashMap::default() }
    }

    #[inline]
    pub(super) fn get(&self, key: Key) -> Option<T> {
        if key.frame == FrameId::OWN_PROGRAM {
            self.own[key.index]
        } else {
            self.others.get(&key).copied()
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, key: Key, entry: T) {
        if key.frame == FrameId::OWN_PROGRAM {
            self.own[key.index] = Some(entry);
        } else {
            self.others.insert(key, entry);
        }
    }
}
