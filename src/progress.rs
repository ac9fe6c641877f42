//! A line on the terminal that counts the files, submissions or steps that are done.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// Work that is done sooner shows nothing.
const BETWEEN_UPDATES: Duration = Duration::from_millis(100);

/// It writes to standard error, and only if that is a terminal.
pub(crate) struct Progress {
    verb: &'static str,
    noun: &'static str,
    is_wanted: bool,
    done: usize,
    total: usize,
    last_update: Instant,
    /// How long the line is that the terminal now shows.
    shown: usize,
}

impl Progress {
    pub(crate) fn new(total: usize) -> Progress {
        Progress::of("Checking", total, "files")
    }

    pub(crate) fn of(verb: &'static str, total: usize, noun: &'static str) -> Progress {
        let is_wanted = io::stderr().is_terminal();
        Progress { verb, noun, is_wanted, done: 0, total, last_update: Instant::now(), shown: 0 }
    }

    pub(crate) fn advance(&mut self) {
        self.done += 1;
        // The last few may be endless, and the line should then say how few they are.
        let is_near_end = self.shown > 0 && self.total - self.done < 10;
        if is_near_end || self.last_update.elapsed() >= BETWEEN_UPDATES {
            self.show();
        }
    }

    pub(crate) fn show(&mut self) {
        if self.is_wanted {
            let line = format!("{}: {} of {} {}", self.verb, self.done, self.total, self.noun);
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

impl Drop for Progress {
    fn drop(&mut self) {
        self.hide();
    }
}
