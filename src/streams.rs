//! The three standard streams.
//!
//! A write to a pipe that nobody reads waits for ever, and cannot be interrupted. So that a time
//! limit holds even then, another thread can see that a write is stuck.

use std::io::{self, BufRead, Read, Stderr, Stdout, Write};
use std::sync::atomic::{AtomicU64, Ordering};

use anstream::AutoStream;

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

/// A line of standard input, without its ending. `None` if there are no more.
pub(crate) fn read_line() -> Option<String> {
    let mut line = Vec::new();
    let mut input = io::stdin().lock().take(syntax::MAX_FILE_BYTES as u64 + 1);
    input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
    let line = String::from_utf8_lossy(&line);
    // PowerShell may put a byte-order mark before what it sends down a pipe.
    Some(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned())
}

/// A number that no other write has, if one is going on.
pub(crate) fn write_in_progress() -> Option<u64> {
    let events = EVENTS.load(Ordering::Relaxed);
    (events % 2 == 1).then_some(events)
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
