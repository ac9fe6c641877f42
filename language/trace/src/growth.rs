//! Builds the tree as calls begin and end, and folds it to keep it small.
//!
//! The first calls of a large tree are all in one corner of it, but its shape is seen at the top. So
//! the tree has a limit on its levels and one on the length of its rows. Whenever it has too many
//! calls, one limit is lowered and the calls beyond it go. The limits never rise again, so a long
//! run soon comes to record next to nothing, and only counts.

use crate::tree::{Row, TracedCall};

/// How large a tree may be.
#[derive(Clone, Copy)]
pub struct Size {
    pub calls: usize,
    /// What reads a tree may recurse, so this should be small.
    pub levels: usize,
    /// The most calls in any row but the program's own.
    pub inner_row: usize,
}

pub(crate) struct Growth {
    size: Size,
    most_levels: usize,
    longest_row: usize,
    /// The calls of the top level that have ended.
    top: Row,
    /// The pending calls that are shown, from the outermost. They join their rows when they end.
    open: Vec<Open>,
    /// How many calls are pending, shown or not.
    level: usize,
    /// How many calls have begun.
    total: u64,
    shown: usize,
}

struct Open {
    call: TracedCall,
    /// What the total was once it had begun.
    total_before: u64,
}

/// What is measured of a tree to fold it.
#[derive(Default)]
struct Extent {
    calls: usize,
    levels: usize,
    longest_row: usize,
}

impl Growth {
    pub(crate) fn new(size: Size) -> Growth {
        Growth {
            size,
            most_levels: size.levels,
            longest_row: size.calls,
            top: Row::default(),
            open: Vec::new(),
            level: 0,
            total: 0,
            shown: 0,
        }
    }

    /// Whether a call that began now would be shown.
    pub(crate) fn has_room(&self) -> bool {
        self.level == self.open.len()
            && self.level < self.most_levels
            && self.row(self.level).calls.len() < self.room_in_row(self.level)
    }

    /// Takes the call if there [is room](Self::has_room) for it, and otherwise `None`.
    pub(crate) fn begin(&mut self, call: Option<TracedCall>) {
        self.total += 1;
        if let Some(mut call) = call {
            let before = self.row(self.level).calls.last();
            call.is_tail = before.is_some_and(|before| before.waits_at == call.waits_at);
            self.open.push(Open { call, total_before: self.total });
            self.shown += 1;
        }
        self.level += 1;
        while self.shown > self.size.calls {
            self.fold();
        }
    }

    /// Ends the innermost call, which has returned or given up its place.
    pub(crate) fn end(&mut self) {
        self.level -= 1;
        if self.open.len() > self.level {
            let Open { mut call, total_before } = self.open.pop().expect("there is one");
            call.inside.total = self.total - total_before;
            self.row_mut(self.level).calls.push(call);
        }
    }

    /// Gives their result to the calls that have ended at a depth of the machine.
    pub(crate) fn settle(&mut self, depth: usize, result: Option<&str>) {
        if self.level > self.open.len() {
            return;
        }
        for call in &mut self.row_mut(self.level).calls {
            if call.waits_at == Some(depth) {
                call.waits_at = None;
                call.result = result.map(str::to_owned);
            }
        }
    }

    pub(crate) fn finish(mut self) -> Row {
        while self.level > 0 {
            self.end();
        }
        Row { total: self.total, ..self.top }
    }

    fn row(&self, level: usize) -> &Row {
        if level == 0 { &self.top } else { &self.open[level - 1].call.inside }
    }

    fn row_mut(&mut self, level: usize) -> &mut Row {
        if level == 0 { &mut self.top } else { &mut self.open[level - 1].call.inside }
    }

    fn room_in_row(&self, level: usize) -> usize {
        if level == 0 { self.longest_row } else { self.longest_row.min(self.size.inner_row) }
    }
}

// Folding.
impl Growth {
    /// Lowers one limit. Short rows are kept whole, since they may be a student's several tests.
    fn fold(&mut self) {
        let Extent { levels, longest_row, .. } = self.extent();
        if longest_row > levels.max(self.size.calls / 10) {
            self.longest_row = longest_row - 1;
        } else {
            self.most_levels = levels - 1;
        }
        self.open.truncate(self.most_levels);
        let mut level = 0;
        while level <= self.open.len() {
            let mut row = std::mem::take(self.row_mut(level));
            self.cut(&mut row, level);
            // An open call is the last of its row.
            if row.calls.len() >= self.longest_row {
                self.open.truncate(level);
            }
            *self.row_mut(level) = row;
            level += 1;
        }
        self.shown = self.extent().calls;
    }

    fn cut(&self, row: &mut Row, level: usize) {
        row.calls.truncate(if level < self.most_levels { self.longest_row } else { 0 });
        for call in &mut row.calls {
            self.cut(&mut call.inside, level + 1);
        }
    }

    fn extent(&self) -> Extent {
        let mut extent = Extent { calls: self.open.len(), levels: self.open.len(), longest_row: 0 };
        for level in 0..=self.open.len() {
            let row = self.row(level);
            let length = row.calls.len() + usize::from(level < self.open.len());
            extent.longest_row = extent.longest_row.max(length);
            extent.add(row, level);
        }
        extent
    }
}

impl Extent {
    fn add(&mut self, row: &Row, level: usize) {
        self.calls += row.calls.len();
        self.longest_row = self.longest_row.max(row.calls.len());
        for call in &row.calls {
            self.levels = self.levels.max(level + 1);
            self.add(&call.inside, level + 1);
        }
    }
}
