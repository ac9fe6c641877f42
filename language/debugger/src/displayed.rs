//! What the program has displayed, and when, so that a user can go to that moment.

use std::collections::VecDeque;

use crate::moment::{Bookmark, Moment};

/// Of a flood, so many lines are kept from its beginning, and as many from its end.
const MOST_FROM_EACH_END: usize = 1000;
/// In characters.
const LONGEST_TEXT: usize = 100;

/// What one call of `display` has printed.
#[derive(Clone, Debug)]
pub struct DisplayedLine {
    /// It counts those calls, from 1.
    pub number: u64,
    /// Its beginning, in one line.
    pub text: String,
    /// Just after the call.
    pub bookmark: Bookmark,
}

#[derive(Default)]
pub(crate) struct Displayed {
    /// Oldest first.
    pub(crate) lines: VecDeque<DisplayedLine>,
}

impl Displayed {
    pub(crate) fn add(&mut self, text: &str, tick: u64) {
        let number = self.lines.back().map_or(1, |last| last.number + 1);
        if self.lines.len() == 2 * MOST_FROM_EACH_END {
            self.lines.remove(MOST_FROM_EACH_END);
        }
        let characters = text.trim_end().chars().map(|c| if c.is_control() { ' ' } else { c });
        let text = syntax::shortened(characters, LONGEST_TEXT);
        self.lines.push_back(DisplayedLine {
            number,
            text,
            bookmark: Bookmark(Moment::start_of(tick)),
        });
    }

    pub(crate) fn forget_after(&mut self, moment: Moment) {
        self.lines.retain(|line| line.bookmark.0 <= moment);
    }
}
