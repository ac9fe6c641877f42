//! A thread for one kind of request that a panel sends unasked, so that no other waits behind it.

use std::collections::VecDeque;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use evaluator::Interrupt;

use crate::client::{Answer, BUG, CANCELLED, Client};
use crate::inbox::{Mailer, Message};

/// The session waits this long for a job, so that most responses come in the order of the requests.
const SHORT_WAIT: Duration = Duration::from_millis(15);

/// The part of a request's work that needs nothing of the session.
pub(crate) type Job = Box<dyn FnOnce(&Signals) -> Answer + Send>;

/// What a job is told while it runs.
#[derive(Clone, Default)]
pub(crate) struct Signals {
    /// Its time is up, or its request has been cancelled.
    pub(crate) interrupt: Interrupt,
    is_cancelled: Arc<AtomicBool>,
}

impl Signals {
    pub(crate) fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::SeqCst)
    }

    fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::SeqCst);
        self.interrupt.raise();
    }
}

pub(crate) struct Worker {
    command: &'static str,
    orders: Sender<Order>,
    /// The requests that have not been answered, oldest first.
    open: VecDeque<OpenRequest>,
}

struct Order {
    job: Job,
    signals: Signals,
    answer: Sender<Answer>,
}

struct OpenRequest {
    seq: i64,
    signals: Signals,
    answer: Receiver<Answer>,
}

impl Worker {
    /// Each job is interrupted when it has run for `time_limit`.
    pub(crate) fn spawn(command: &'static str, time_limit: Duration, mailer: Mailer) -> Worker {
        let (orders, received) = mpsc::channel();
        thread::spawn(move || {
            for Order { job, signals, answer } in received {
                if signals.is_cancelled() {
                    continue;
                }
                let interrupt = signals.interrupt.clone();
                mailer.after(time_limit, move || interrupt.raise());
                let result = catch_unwind(AssertUnwindSafe(|| job(&signals)));
                // It fails if the request has been cancelled meanwhile.
                _ = answer.send(result.unwrap_or_else(|_| Err(BUG.to_owned())));
                mailer.post(Message::Wake);
            }
        });
        Worker { command, orders, open: VecDeque::new() }
    }

    pub(crate) fn start(&mut self, seq: i64, job: Job, client: &mut Client) -> io::Result<()> {
        let signals = Signals::default();
        let (sender, answer) = mpsc::channel();
        let order = Order { job, signals: signals.clone(), answer: sender };
        self.orders.send(order).expect("the thread lives as long as its worker");
        if self.open.is_empty()
            && let Ok(answer) = answer.recv_timeout(SHORT_WAIT)
        {
            return client.respond(seq, self.command, answer);
        }
        self.open.push_back(OpenRequest { seq, signals, answer });
        Ok(())
    }

    /// Sends the responses that are ready.
    pub(crate) fn deliver(&mut self, client: &mut Client) -> io::Result<()> {
        while let Some(request) = self.open.front()
            && let Ok(answer) = request.answer.try_recv()
        {
            client.respond(request.seq, self.command, answer)?;
            self.open.pop_front();
        }
        Ok(())
    }

    /// Refuses the open requests whose numbers are chosen.
    pub(crate) fn cancel(
        &mut self,
        is_chosen: impl Fn(i64) -> bool,
        client: &mut Client,
    ) -> io::Result<()> {
        for request in std::mem::take(&mut self.open) {
            if is_chosen(request.seq) {
                request.signals.cancel();
                client.respond(request.seq, self.command, Err(CANCELLED.to_owned()))?;
            } else {
                self.open.push_back(request);
            }
        }
        Ok(())
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.open.is_empty()
    }
}
