//! A line on the terminal that says how far a long rendering is.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// Quicker work shows nothing, so that the screen does not flicker.
const PATIENCE: Duration = Duration::from_millis(300);
const WIDTH: usize = 20;

/// It is wiped when it is dropped.
pub(super) struct Bar {
    began: Instant,
    is_terminal: bool,
    /// The percentage that is on the screen.
    shown: Cell<Option<usize>>,
}

impl Bar {
    pub(super) fn new() -> Bar {
        Bar {
            began: Instant::now(),
            is_terminal: io::stderr().is_terminal(),
            shown: Cell::new(None),
        }
    }

    pub(super) fn show(&self, activity: &str, share: f64) {
        let percent = ((share * 100.0) as usize).min(100);
        if self.is_terminal && self.shown.get() != Some(percent) && self.began.elapsed() >= PATIENCE
        {
            self.shown.set(Some(percent));
            let done = "#".repeat(percent * WIDTH / 100);
            write(&format!("\r{activity:<9} [{done:<WIDTH$}] {percent:>3}%"));
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.shown.get().is_some() {
            write(&format!("\r{}\r", " ".repeat(WIDTH + 17)));
        }
    }
}

fn write(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}
