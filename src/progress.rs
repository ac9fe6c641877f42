//! A line on the terminal that counts the files that are done.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// Work that is done sooner shows nothing.
const BETWEEN_UPDATES: Duration = Duration::from_millis(100);

/// It writes to standard error, and only if that is a terminal.
pub(crate) struct Progress {
    is_wanted: bool,
    done: usize,
    total: usize,
    last_update: Instant,
    /// How long the line is that the terminal now shows.
    shown: usize,
}

impl Progress {
    pub(crate) fn new(total: usize) -> Progress {
        let is_wanted = io::stderr().is_terminal();
        Progress { is_wanted, done: 0, total, last_update: Instant::now(), shown: 0 }
    }

    pub(crate) fn advance(&mut self) {
        self.done += 1;
        if self.is_wanted && self.last_update.elapsed() >= BETWEEN_UPDATES {
            let line = format!("Checking: {} of {} files", self.done, self.total);
            _ = write!(io::stderr(), "\r{line}");
            self.shown = line.len();
            self.last_update = Instant::now();
        }
    }

    /// Makes way for other output. Spaces do that even on a console that knows no escape codes.
    pub(crate) fn hide(&mut self) {
        if self.shown > 0 {
            _ = write!(io::stderr(), "\r{}\r", " ".repeat(self.shown));
            self.shown = 0;
        }
    }
}
