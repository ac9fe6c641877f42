//! Saving the heap in pages, so that snapshots share all that has not changed between them.
//!
//! The heap knows, for each of its pages, which saved page still has the same words. Saving copies
//! only the pages that have none, and restoring copies only those that have another. So both take
//! time in proportion to what has changed, and hardly any for the rest.

use std::sync::{Arc, Weak};

use super::Heap;

/// In words.
const PAGE: usize = 2048;

/// The words are in an allocation of their own, which a weak reference does not keep.
type Page = Vec<u64>;

#[derive(Debug)]
pub(crate) struct SavedHeap {
    pages: Vec<Arc<Page>>,
    serial: u64,
}

/// The pages as they were last saved or restored.
#[derive(Debug, Default)]
pub(super) struct Copies {
    pages: Vec<Weak<Page>>,
    /// By page, whether the heap has been written to there since.
    is_outdated: Vec<bool>,
}

impl Copies {
    fn of(saved: &SavedHeap) -> Copies {
        let pages = saved.pages.iter().map(Arc::downgrade).collect();
        Copies { pages, is_outdated: vec![false; saved.pages.len()] }
    }

    #[inline(always)]
    pub(super) fn outdate(&mut self, address: usize) {
        if let Some(is_outdated) = self.is_outdated.get_mut(address / PAGE) {
            *is_outdated = true;
        }
    }

    pub(super) fn outdate_between(&mut self, first: usize, last: usize) {
        for page in first / PAGE..=last / PAGE {
            self.outdate(page * PAGE);
        }
    }

    pub(super) fn outdate_from(&mut self, address: usize) {
        self.is_outdated.truncate(address / PAGE);
    }

    /// The saved page that has the same words as that of the heap.
    fn current(&self, page: usize) -> Option<Arc<Page>> {
        let is_outdated = *self.is_outdated.get(page)?;
        if is_outdated { None } else { self.pages[page].upgrade() }
    }

    /// The same, unless the heap has grown into the page since.
    fn whole(&self, page: usize, words: &[u64]) -> Option<Arc<Page>> {
        self.current(page).filter(|copy| copy.len() == words.len())
    }
}

impl SavedHeap {
    /// What it takes, apart from the pages that it shares with another.
    pub(crate) fn bytes_beyond(&self, other: Option<&SavedHeap>) -> usize {
        let others = other.map_or(&[][..], |other| &other.pages);
        let mut bytes = size_of_val(&*self.pages);
        for (index, page) in self.pages.iter().enumerate() {
            if !others.get(index).is_some_and(|other| Arc::ptr_eq(page, other)) {
                bytes += 8 * page.len();
            }
        }
        bytes
    }
}

impl Heap {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.words)
    }

    /// How many of those [`save`](Self::save) would copy.
    pub(crate) fn unsaved_bytes(&self) -> usize {
        let pages = self.words.chunks(PAGE).enumerate();
        let unsaved = pages.filter(|&(page, words)| self.copies.whole(page, words).is_none());
        unsaved.map(|(_, words)| size_of_val(words)).sum()
    }

    pub(crate) fn save(&mut self) -> SavedHeap {
        self.make_all_old();
        let pages = self.words.chunks(PAGE).enumerate().map(|(page, words)| {
            self.copies.whole(page, words).unwrap_or_else(|| Arc::new(words.to_vec()))
        });
        let saved = SavedHeap { pages: pages.collect(), serial: self.serial };
        self.copies = Copies::of(&saved);
        saved
    }

    /// `outside` is the words in use by the stack and the pending calls.
    pub(crate) fn restore(&mut self, saved: &SavedHeap, outside: usize) {
        let length: usize = saved.pages.iter().map(|page| page.len()).sum();
        self.words.reserve_exact(length.saturating_sub(self.words.len()));
        self.words.resize(length, 0);
        for (index, (words, page)) in self.words.chunks_mut(PAGE).zip(&saved.pages).enumerate() {
            if !self.copies.current(index).is_some_and(|copy| Arc::ptr_eq(&copy, page)) {
                words.copy_from_slice(page);
            }
        }
        self.copies = Copies::of(saved);
        self.serial = saved.serial;
        self.make_all_old();
        self.threshold = 0;
        // Taking it all to be alive spares a short replay the time of a full collection.
        self.last_alive = (length + outside).min(self.budget.limit);
    }
}
