//! Work on all cores, with the results in order.

use std::num::NonZero;
use std::sync::mpsc;
use std::thread;

/// How many results a thread may have ready before they are wanted. Each may hold a whole file.
const MOST_AHEAD: usize = 16;

/// Calls `take` with what `work` gives for each item, in the order of the items.
///
/// The items are dealt to the threads like cards, and the results are gathered in the same round.
pub(crate) fn in_order<Item: Sync, Outcome: Send>(
    items: &[Item],
    work: impl Fn(&Item) -> Outcome + Sync,
    mut take: impl FnMut(Outcome),
) {
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(items.len());
    let work = &work;
    thread::scope(|scope| {
        let mut receivers = Vec::new();
        for first in 0..threads {
            let (sender, receiver) = mpsc::sync_channel(MOST_AHEAD);
            let mut hand = items.iter().skip(first).step_by(threads);
            let play = move || hand.try_for_each(|item| sender.send(work(item)).ok());
            // Where the system grants no thread, this one does that share of the work itself.
            let is_started = thread::Builder::new().spawn_scoped(scope, play).is_ok();
            receivers.push(is_started.then_some(receiver));
        }
        for (item, receiver) in items.iter().zip(receivers.iter().cycle()) {
            match receiver.as_ref().map(mpsc::Receiver::recv) {
                None => take(work(item)),
                Some(Ok(outcome)) => take(outcome),
                // That thread has panicked, and the scope passes the panic on.
                Some(Err(_)) => break,
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_result_comes_once_and_in_order() {
        for count in [0, 1, 2, 3, 1_000] {
            let items: Vec<u32> = (0..count).collect();
            let mut results = Vec::new();
            in_order(&items, |&item| item, |result| results.push(result));
            assert_eq!(results, items);
        }
    }
}
