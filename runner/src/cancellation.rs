//! Stopping runs from another thread.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

use evaluator::Interrupt;

/// Its clones are all one. Any number of runs may heed it, at once or one after another.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    is_cancelled: bool,
    /// Those of the runs that are going on.
    interrupts: HashMap<u64, Interrupt>,
    next_key: u64,
}

/// For as long as this lives, cancelling raises a run's interrupt.
pub(crate) struct Subscription {
    cancellation: Cancellation,
    key: u64,
}

impl Cancellation {
    /// Stops the runs that are going on, and those that begin later.
    pub fn cancel(&self) {
        let mut state = self.state();
        state.is_cancelled = true;
        state.interrupts.values().for_each(Interrupt::raise);
    }

    /// Lets the runs that begin from now on take their course.
    pub fn reset(&self) {
        self.state().is_cancelled = false;
    }

    pub fn is_cancelled(&self) -> bool {
        self.state().is_cancelled
    }

    pub(crate) fn subscribe(&self, interrupt: Interrupt) -> Subscription {
        let mut state = self.state();
        if state.is_cancelled {
            interrupt.raise();
        }
        let key = state.next_key;
        state.next_key += 1;
        state.interrupts.insert(key, interrupt);
        Subscription { cancellation: self.clone(), key }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().expect("nothing panics while it holds the lock")
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        self.cancellation.state().interrupts.remove(&self.key);
    }
}
