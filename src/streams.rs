//! Standard output and standard error, for a command that has a time limit.
//!
//! A write to a pipe that nobody reads waits for ever, and cannot be interrupted. So these streams
//! let another thread see that a write is stuck, and that thread can then end the process.

use std::io::{self, Stderr, Stdout, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use anstream::AutoStream;

/// How long one write may take before it counts as stuck.
const PATIENCE: Duration = Duration::from_secs(1);
/// A long text is written in pieces, so that a reader who is only slow is seen to be reading.
const LONGEST_WRITE: usize = 16 << 10;

/// Counts the beginnings and the ends of writes, so it is odd during one. Only one thread writes.
static EVENTS: AtomicU64 = AtomicU64::new(0);

pub(crate) struct Watched<W>(pub(crate) W);

pub(crate) fn stdout() -> Watched<Stdout> {
    Watched(io::stdout())
}

/// Colours are left out unless it is a terminal that wants them.
pub(crate) fn stderr() -> Watched<AutoStream<Stderr>> {
    Watched(anstream::stderr())
}

/// Returns only once a write is stuck.
pub(crate) fn wait_until_stuck() {
    loop {
        let before = EVENTS.load(Ordering::Relaxed);
        thread::sleep(PATIENCE);
        if before % 2 == 1 && EVENTS.load(Ordering::Relaxed) == before {
            return;
        }
    }
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(LONGEST_WRITE)];
        counted(|| self.0.write_all(piece))?;
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        counted(|| self.0.flush())
    }
}

fn counted(write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    EVENTS.fetch_add(1, Ordering::Relaxed);
    let result = write();
    EVENTS.fetch_add(1, Ordering::Relaxed);
    result
}
