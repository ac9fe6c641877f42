//! What the session's thread is to attend to next, and how other threads get its attention.
//!
//! That thread looks at its inbox between two slices of the program. A slice is a number of ticks,
//! and usually takes less than a millisecond. But one tick may print a value of any size, and going
//! back may replay seconds of the run. So a message that has waited too long interrupts the
//! machine, which afterwards goes on as if nothing had happened. An urgent one does so at once.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use evaluator::Interrupt;
use rustc_hash::FxHashSet;
use serde_json::Value;
use tokio::runtime::Handle;
use tokio::time::sleep;
use wire::Malformed;

/// How long the program may keep a message waiting.
const PATIENCE: Duration = Duration::from_millis(40);
/// How often a message that waits looks at the time.
const POLLING: Duration = Duration::from_millis(10);

pub(crate) enum Message {
    FromClient(Result<Value, Malformed>),
    EndOfInput,
    /// A time has come, or a job is done.
    Wake,
}

impl Message {
    /// Whether it must get through, whatever the machine is busy with.
    fn is_urgent(&self) -> bool {
        let Message::FromClient(Ok(request)) = self else { return false };
        matches!(
            request["command"].as_str(),
            Some("pause" | "restart" | "terminate" | "disconnect")
        )
    }

    /// The number of the request that it cancels.
    fn cancels(&self) -> Option<i64> {
        let Message::FromClient(Ok(request)) = self else { return None };
        request["arguments"]["requestId"].as_i64().filter(|_| request["command"] == "cancel")
    }
}

/// The end of the inbox that any thread can post to.
#[derive(Clone)]
pub(crate) struct Mailer {
    sender: Sender<Message>,
    shared: Arc<Mutex<Shared>>,
    /// That of the machine which runs the program.
    interrupt: Interrupt,
    /// It keeps the timers.
    runtime: Handle,
}

/// The session's end.
pub(crate) struct Inbox {
    receiver: Receiver<Message>,
    pub(crate) mailer: Mailer,
    /// The tick at which the program's last turn was interrupted, if it was.
    interrupted_at: Option<u64>,
    patience: Duration,
}

#[derive(Default)]
struct Shared {
    work: Work,
    posted: u64,
    taken: u64,
    /// How many urgent messages are waiting.
    urgent: usize,
    /// The requests for which a `cancel` is waiting.
    cancelled: FxHashSet<i64>,
}

/// What the session's thread is doing.
#[derive(Clone, Copy, Default, PartialEq)]
enum Work {
    /// Something, such as the program, that any message may interrupt from this time on.
    Yielding(Instant),
    /// Answering the request of this number.
    Request(i64),
    #[default]
    Other,
}

impl Mailer {
    pub(crate) fn post(&self, message: Message) {
        let mut shared = self.shared();
        if message.is_urgent() {
            shared.urgent += 1;
            self.interrupt.raise();
        }
        if let Some(seq) = message.cancels() {
            shared.cancelled.insert(seq);
            if shared.work == Work::Request(seq) {
                self.interrupt.raise();
            }
        }
        shared.posted += 1;
        // It fails only if the session is over.
        _ = self.sender.send(message);
        self.runtime.spawn(self.clone().insist(shared.posted));
    }

    /// Sees to it that the program does not keep the message of this number waiting.
    async fn insist(self, number: u64) {
        loop {
            sleep(POLLING).await;
            let shared = self.shared();
            if shared.taken >= number {
                return;
            }
            if matches!(shared.work, Work::Yielding(time) if time <= Instant::now()) {
                self.interrupt.raise();
            }
        }
    }

    pub(crate) fn wake_after(&self, delay: Duration) {
        let mailer = self.clone();
        self.after(delay, move || mailer.post(Message::Wake));
    }

    pub(crate) fn after(&self, delay: Duration, action: impl FnOnce() + Send + 'static) {
        self.runtime.spawn(async move {
            sleep(delay).await;
            action();
        });
    }

    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().expect("nothing that holds this lock can panic")
    }
}

impl Inbox {
    pub(crate) fn new(interrupt: Interrupt, runtime: Handle) -> Inbox {
        let (sender, receiver) = mpsc::channel();
        let mailer = Mailer { sender, shared: Arc::default(), interrupt, runtime };
        Inbox { receiver, mailer, interrupted_at: None, patience: PATIENCE }
    }

    /// The oldest message, unless none has come within that time.
    pub(crate) fn take(&mut self, wait: Duration) -> Option<Message> {
        let message = self.receiver.recv_timeout(wait).ok()?;
        let mut shared = self.mailer.shared();
        shared.taken += 1;
        shared.urgent -= usize::from(message.is_urgent());
        if let Some(seq) = message.cancels() {
            shared.cancelled.remove(&seq);
        }
        Some(message)
    }

    /// From now on, a `cancel` for this request interrupts the machine.
    pub(crate) fn begin_request(&self, seq: i64) {
        self.turn_to(Work::Request(seq));
    }

    pub(crate) fn is_cancelled(&self, seq: i64) -> bool {
        self.mailer.shared().cancelled.contains(&seq)
    }

    /// For work of a request that nobody has asked for, and that can make do with less time. From
    /// now on, any message may interrupt it.
    pub(crate) fn give_way(&self) {
        self.turn_to(Work::Yielding(Instant::now() + PATIENCE));
    }

    /// Until [`end_turn`](Self::end_turn), any message may interrupt the machine.
    pub(crate) fn begin_turn(&self) {
        self.turn_to(Work::Yielding(Instant::now() + self.patience));
    }

    /// `tick` is how far the program has come.
    pub(crate) fn end_turn(&mut self, tick: u64) {
        let interrupted_at = self.mailer.interrupt.is_raised().then_some(tick);
        // An interrupted call of the library starts again. If a client asks more often than one
        // call takes, the program gets ever longer turns, or that call would never be finished.
        let is_stuck = interrupted_at.is_some() && interrupted_at == self.interrupted_at;
        self.patience = if is_stuck { self.patience.saturating_mul(2) } else { PATIENCE };
        self.interrupted_at = interrupted_at;
        self.turn_to(Work::Other);
    }

    /// An interrupt was meant for the work before, unless an urgent message is still waiting.
    fn turn_to(&self, work: Work) {
        let mut shared = self.mailer.shared();
        shared.work = work;
        if shared.urgent == 0 {
            self.mailer.interrupt.clear();
        }
    }
}
