//! What a trial has overwritten in the heap, so that it can be put back.

#[derive(Debug, Default)]
pub(super) struct Journal {
    /// The objects below this address were there before the trial. It is 0 outside a trial.
    watermark: usize,
    /// Oldest first.
    overwritten: Vec<Overwritten>,
}

#[derive(Debug)]
struct Overwritten {
    address: usize,
    word: u64,
}

impl Journal {
    pub(super) fn open(&mut self, watermark: usize) {
        assert!(!self.is_open(), "one trial cannot begin inside another");
        assert!(watermark > 0, "the heap always has the library's frame");
        self.watermark = watermark;
    }

    pub(super) fn is_open(&self) -> bool {
        self.watermark > 0
    }

    pub(super) fn watermark(&self) -> usize {
        self.watermark
    }

    /// A word below the watermark is about to be overwritten.
    #[inline(never)]
    pub(super) fn note(&mut self, address: usize, words: &[u64]) {
        self.overwritten.push(Overwritten { address, word: words[address] });
    }

    /// The memory that the journal itself takes.
    pub(super) fn words(&self) -> usize {
        2 * self.overwritten.len()
    }

    pub(super) fn undo(&self, words: &mut [u64]) {
        for &Overwritten { address, word } in self.overwritten.iter().rev() {
            words[address] = word;
        }
    }

    pub(super) fn close(&mut self) {
        *self = Journal::default();
    }
}
