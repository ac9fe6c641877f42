//! Interrupting a run when its time is up.
//!
//! One call of the library can take long, and so can drawing or waiting for an answer. To look at
//! the clock between ticks would miss those, so a thread waits for the time instead.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use evaluator::Interrupt;

/// Once it has been dropped, it raises no interrupt.
pub(crate) struct Timer {
    began: Instant,
    limit: Duration,
    stop: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Timer {
    pub(crate) fn start(limit: Duration, interrupt: Interrupt) -> Timer {
        let began = Instant::now();
        let (stop, stopped) = mpsc::channel();
        let thread = thread::spawn(move || {
            if stopped.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                interrupt.raise();
            }
        });
        Timer { began, limit, stop, thread: Some(thread) }
    }

    pub(crate) fn is_up(&self) -> bool {
        self.began.elapsed() >= self.limit
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // If the time is up, the thread has gone and nobody receives this.
        _ = self.stop.send(());
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}
