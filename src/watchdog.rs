//! Makes `--timeout` hold even when nobody reads the output.
//!
//! A write to a full pipe waits for ever, and nothing can interrupt it. So a command with a time
//! limit works on a thread of its own, and the main thread can return without it.

use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::report::plain_error;
use crate::status::Status;
use crate::streams;

/// How long one write may take, after the time limit, before it counts as stuck.
const PATIENCE: Duration = Duration::from_secs(1);
/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

pub(crate) fn watch(
    timeout: Duration,
    command: impl FnOnce() -> Status + Send + 'static,
) -> Status {
    let (end, ended) = mpsc::channel();
    let thread = thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(move || end.send(command())).expect("the system grants a thread");
    let mut wait = timeout;
    let mut earlier_write = None;
    loop {
        match ended.recv_timeout(wait) {
            Ok(status) => return status,
            Err(RecvTimeoutError::Disconnected) => return Status::Trouble,
            Err(RecvTimeoutError::Timeout) => {}
        }
        let write = streams::write_in_progress();
        if write.is_some() && write == earlier_write {
            return give_up(timeout);
        }
        earlier_write = write;
        wait = PATIENCE;
    }
}

/// Standard error may be what is stuck, so the last words get a thread and a moment.
fn give_up(timeout: Duration) -> Status {
    let seconds = timeout.as_secs_f64();
    let why = format!("The time limit of {seconds} s has passed, and nobody reads the output.");
    thread::spawn(move || writeln!(anstream::stderr(), "{}", plain_error(&why)));
    thread::sleep(Duration::from_millis(200));
    Status::Failure
}
