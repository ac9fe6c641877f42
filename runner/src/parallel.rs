//! Work on all cores, with the results in order.
//!
//! Each thread takes its next item from one queue, so a slow item holds up only its own thread. The
//! results of later items then wait for their turn, and the memory that they hold has a bound.

use std::collections::HashMap;
use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

/// No more work is begun while the results that wait for their turn hold this much.
const MOST_BYTES_WAITING: usize = 64 << 20;
/// How many unfinished items there are for each thread, so that none finds the queue empty.
const QUEUED_PER_THREAD: usize = 8;

/// An item or a result, with its place in the order.
struct Numbered<T> {
    number: usize,
    value: T,
}

/// Calls `take` with what `work` gives for each item, in the order of the items, until it fails.
/// `bytes_of` says roughly how much memory a result holds.
///
/// This thread makes the items and takes the results while the others work.
pub fn in_order<Item: Send, Outcome: Send, Error>(
    items: impl Iterator<Item = Item>,
    work: impl Fn(Item) -> Outcome + Sync,
    bytes_of: impl Fn(&Outcome) -> usize,
    take: impl FnMut(Outcome) -> Result<(), Error>,
) -> Result<(), Error> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let threads = cores.min(items.size_hint().1.unwrap_or(usize::MAX));
    on_threads(threads, items, work, bytes_of, take)
}

fn on_threads<Item: Send, Outcome: Send, Error>(
    threads: usize,
    items: impl Iterator<Item = Item>,
    work: impl Fn(Item) -> Outcome + Sync,
    bytes_of: impl Fn(&Outcome) -> usize,
    mut take: impl FnMut(Outcome) -> Result<(), Error>,
) -> Result<(), Error> {
    let (queue, queued) = mpsc::channel();
    let queued = Mutex::new(queued);
    thread::scope(|scope| {
        // The threads end when these two are dropped, which must be before the scope waits for them.
        let queue = queue;
        let (finish, finished) = mpsc::channel();
        let mut started = 0;
        for _ in 0..threads {
            let (queued, work, finish) = (&queued, &work, finish.clone());
            let thread = thread::Builder::new();
            if thread.spawn_scoped(scope, move || serve(queued, work, &finish)).is_ok() {
                started += 1;
            }
        }
        if started == 0 {
            return items.map(&work).try_for_each(take);
        }

        let mut items = items.fuse().enumerate();
        let mut unfinished = 0;
        let mut waiting = HashMap::new();
        let mut bytes_waiting = 0;
        let mut next_to_take = 0;
        loop {
            while unfinished < QUEUED_PER_THREAD * started
                && bytes_waiting < MOST_BYTES_WAITING
                && let Some((number, value)) = items.next()
            {
                queue.send(Numbered { number, value }).expect("the queue outlives the scope");
                unfinished += 1;
            }
            if unfinished == 0 {
                return Ok(());
            }
            let Numbered { number, value } = finished.recv().expect("a sender is still here");
            let outcome = value.unwrap_or_else(|panic| resume_unwind(panic));
            unfinished -= 1;
            bytes_waiting += bytes_of(&outcome);
            waiting.insert(number, outcome);
            while let Some(outcome) = waiting.remove(&next_to_take) {
                next_to_take += 1;
                bytes_waiting -= bytes_of(&outcome);
                take(outcome)?;
            }
        }
    })
}

/// Works until the queue is closed, or nobody wants the results. A panic is passed on as a result.
fn serve<Item, Outcome>(
    queued: &Mutex<Receiver<Numbered<Item>>>,
    work: &impl Fn(Item) -> Outcome,
    finish: &Sender<Numbered<thread::Result<Outcome>>>,
) {
    loop {
        let next = queued.lock().expect("nothing panics while it holds the lock").recv();
        let Ok(Numbered { number, value: item }) = next else { return };
        let value = catch_unwind(AssertUnwindSafe(|| work(item)));
        if finish.send(Numbered { number, value }).is_err() {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::time::Duration;

    use super::*;

    fn ignore<T>(_: T) -> Result<(), ()> {
        Ok(())
    }

    #[test]
    fn each_result_comes_once_and_in_order() {
        for count in [0, 1, 2, 3, 1_000] {
            let mut results = Vec::new();
            let take = |result| {
                results.push(result);
                Ok::<(), ()>(())
            };
            assert_eq!(in_order(0..count, |item| item, |_| 8, take), Ok(()));
            assert_eq!(results, Vec::from_iter(0..count));
        }
    }

    #[test]
    fn a_failure_ends_even_endless_work() {
        let take = |result| if result < 100 { Ok(()) } else { Err(result) };
        assert_eq!(in_order(0_u64.., |item| item, |_| 8, take), Err(100));
    }

    #[test]
    fn a_slow_item_holds_up_no_other() {
        let (done, last_is_done) = mpsc::channel();
        let last_is_done = Mutex::new(last_is_done);
        let work = |item| match item {
            0 => last_is_done.lock().unwrap().recv_timeout(Duration::from_secs(60)).unwrap(),
            999 => done.send(()).unwrap(),
            _ => {}
        };
        assert_eq!(on_threads(2, 0..1000, work, |()| 8, ignore), Ok(()));
    }

    #[test]
    fn large_results_do_not_pile_up_behind_a_slow_item() {
        let begun = AtomicUsize::new(0);
        let work = |item| {
            begun.fetch_add(1, Ordering::Relaxed);
            if item == 0 {
                thread::sleep(Duration::from_millis(100));
            }
        };
        let first_only = |()| Err(begun.load(Ordering::Relaxed));
        let begun = on_threads(2, 0..1000, work, |()| MOST_BYTES_WAITING, first_only).unwrap_err();
        assert!(begun <= 2 * QUEUED_PER_THREAD, "{begun}");
    }

    #[test]
    #[should_panic(expected = "the fifth")]
    fn a_panic_is_passed_on() {
        _ = in_order(0..100, |item| assert!(item != 5, "the fifth"), |()| 8, ignore);
    }
}
