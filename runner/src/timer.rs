//! Interrupting a run when its time is up.
//!
//! One call of the library can take long, and so can drawing or waiting for an answer. To look at
//! the clock between ticks would miss those, so a thread waits for the time instead.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use evaluator::Interrupt;

/// Once it has been dropped, it raises no interrupt.
pub(crate) struct Timer {
    /// The thread raises the interrupt only while it holds this lock, so a restart is never late.
    began: Arc<Mutex<Instant>>,
    limit: Duration,
    interrupt: Interrupt,
    stop: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Timer {
    pub(crate) fn start(limit: Duration, interrupt: Interrupt) -> Timer {
        let began = Arc::new(Mutex::new(Instant::now()));
        let (stop, stopped) = mpsc::channel();
        let thread = thread::spawn({
            let (began, interrupt) = (began.clone(), interrupt.clone());
            move || {
                let mut wait = limit;
                while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                    let began = lock(&began);
                    wait = limit.saturating_sub(began.elapsed());
                    if wait.is_zero() {
                        interrupt.raise();
                        wait = limit;
                    }
                }
            }
        });
        Timer { began, limit, interrupt, stop, thread: Some(thread) }
    }

    /// Gives the whole time again, and takes the interrupt back. That is far quicker than to start
    /// another thread, which may take longer than a test does.
    pub(crate) fn restart(&self) {
        let mut began = lock(&self.began);
        *began = Instant::now();
        self.interrupt.clear();
    }

    pub(crate) fn is_up(&self) -> bool {
        lock(&self.began).elapsed() >= self.limit
    }
}

fn lock(began: &Mutex<Instant>) -> MutexGuard<'_, Instant> {
    began.lock().expect("nothing panics while it holds the lock")
}

impl Drop for Timer {
    fn drop(&mut self) {
        _ = self.stop.send(());
        if let Some(thread) = self.thread.take() {
            _ = thread.join();
        }
    }
}
