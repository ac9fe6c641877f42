//! Work on all cores, with the results in order.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};

/// How many items a thread may be dealt before its results are wanted. Each may hold a whole file.
const MOST_AHEAD: usize = 8;

/// The way to a thread, and back.
struct Worker<Item, Outcome> {
    items: Sender<Item>,
    outcomes: Receiver<Outcome>,
}

/// Calls `take` with what `work` gives for each item, in the order of the items, until it fails.
///
/// The items are dealt to the threads like cards, and the results are gathered in the same round.
/// This thread makes the next items and takes the results while the others work.
pub(crate) fn in_order<Item: Send, Outcome: Send, Error>(
    items: impl Iterator<Item = Item>,
    work: impl Fn(Item) -> Outcome + Sync,
    mut take: impl FnMut(Outcome) -> Result<(), Error>,
) -> Result<(), Error> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let threads = cores.min(items.size_hint().1.unwrap_or(usize::MAX));
    thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).filter_map(|_| start(scope, &work)).collect();
        if workers.is_empty() {
            return items.map(&work).try_for_each(take);
        }
        let mut dealing = items.fuse().zip(workers.iter().cycle());
        let mut owing = VecDeque::new();
        loop {
            for (item, worker) in dealing.by_ref().take(MOST_AHEAD * workers.len() - owing.len()) {
                // If that thread has panicked, its missing result ends the loop below.
                _ = worker.items.send(item);
                owing.push_back(worker);
            }
            let Some(worker) = owing.pop_front() else { return Ok(()) };
            // The scope passes a panic on.
            let Ok(outcome) = worker.outcomes.recv() else { return Ok(()) };
            take(outcome)?;
        }
    })
}

/// `None` if the system grants no thread. The thread ends when the worker is dropped.
fn start<'scope, Item: Send + 'scope, Outcome: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: &'scope (impl Fn(Item) -> Outcome + Sync),
) -> Option<Worker<Item, Outcome>> {
    let (items, dealt) = mpsc::channel();
    let (done, outcomes) = mpsc::channel();
    let serve = move || dealt.into_iter().try_for_each(|item| done.send(work(item)).ok());
    thread::Builder::new().spawn_scoped(scope, serve).ok()?;
    Some(Worker { items, outcomes })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_result_comes_once_and_in_order() {
        for count in [0, 1, 2, 3, 1_000] {
            let mut results = Vec::new();
            let take = |result| {
                results.push(result);
                Ok::<(), ()>(())
            };
            assert_eq!(in_order(0..count, |item| item, take), Ok(()));
            assert_eq!(results, Vec::from_iter(0..count));
        }
    }

    #[test]
    fn a_failure_ends_even_endless_work() {
        let take = |result| if result < 100 { Ok(()) } else { Err(result) };
        assert_eq!(in_order(0_u64.., |item| item, take), Err(100));
    }
}
