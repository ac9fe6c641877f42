//! Telling a search for an origin that one cell has been assigned.
//!
//! Every assignment already asks whether a trial must hear of it. A watch makes the answer yes for
//! all addresses, so it costs nothing while there is none.

use super::Heap;
use super::header::{FRAME_VALUES, Header, Kind};
use crate::cell::Cell;
use crate::ids::LayoutId;
use crate::value::{Value, tag};

#[derive(Debug)]
pub(super) struct Watch {
    cell: Cell,
    /// That of its field, in a frame, a pair or the storage of an array.
    offset: usize,
    has_news: bool,
}

impl Heap {
    /// The cell is one of the heap. No trial may begin while it is watched.
    pub(crate) fn watch(&mut self, cell: Option<Cell>) {
        assert!(!self.is_in_trial());
        self.watch = cell.map(|cell| {
            let offset = match cell {
                Cell::Element { index, .. } => 1 + index as usize,
                Cell::Binding { slot, .. } => FRAME_VALUES + slot as usize,
                Cell::Stack(_) | Cell::ProgramValue => unreachable!("{cell:?} is not on the heap"),
            };
            Watch { cell, offset, has_news: false }
        });
        self.noticed_below = if cell.is_some() { usize::MAX } else { 0 };
    }

    /// Whether the cell has been assigned since this was last asked.
    pub(crate) fn take_news_of_assignment(&mut self) -> bool {
        std::mem::take(&mut self.watch.as_mut().expect("a cell is watched").has_news)
    }

    /// `owner` is the frame, the pair or the array of which a name or an element is being assigned.
    #[inline(always)]
    pub(super) fn tell_watch(&mut self, owner: Value, offset: usize) {
        if self.watch.as_ref().is_some_and(|watch| watch.offset == offset) {
            self.tell_watch_of(owner);
        }
    }

    #[inline(never)]
    fn tell_watch_of(&mut self, owner: Value) {
        let Some(Watch { cell, .. }) = self.watch else { return };
        let is_watched = match cell {
            Cell::Element { serial, .. } => owner.is_array() && self.serial(owner) == serial,
            Cell::Binding { layout, label, .. } => {
                owner.tag() == tag::OBJECT
                    && self.layout(owner) == layout
                    && self.label(owner) == label
            }
            Cell::Stack(_) | Cell::ProgramValue => false,
        };
        if is_watched && let Some(watch) = &mut self.watch {
            watch.has_news = true;
        }
    }

    /// All the frames that have a layout, whether or not anything reaches them.
    pub(crate) fn frames_with(&self, layout: LayoutId) -> impl Iterator<Item = Value> {
        let next = |&address: &usize| {
            Some(address + Header(self.words[address]).size()).filter(|&it| it < self.words.len())
        };
        let objects = std::iter::successors(Some(0), next).map(|it| Value::tagged(tag::OBJECT, it));
        objects.filter(move |&it| self.header(it).is(Kind::Frame) && self.layout(it) == layout)
    }
}
