//! The loop between the client and tower-lsp's service.
//!
//! tower-lsp's own loop stops at the first malformed frame, has no size limit, dies of a panic and
//! outlives `exit`. This one also fixes the order of work: each message is handled before the next
//! is looked at, and diagnostics are made only while no message waits. So a burst of edits is
//! analysed once, without a timer. Only a search among all the files, and a request that waits for
//! a run, are answered out of turn.

use std::collections::{HashSet, VecDeque};
use std::future::ready;
use std::io::{self, Read, Write};
use std::panic::AssertUnwindSafe;
use std::thread;

use files::Disk;
use futures_util::future::BoxFuture;
use futures_util::stream::FuturesUnordered;
use futures_util::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::Value;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::Decoder;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types::notification::{LogMessage, Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{LogMessageParams, MessageType};
use tower_lsp::{ClientSocket, LspService};
use tower_service::Service;
use wire::{Codec, Malformed};

use crate::backend::Backend;
use crate::convert::error;
use crate::corrections::{self, Spellings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// `exit` came after `shutdown`, or the client went away.
    Orderly,
    ExitWithoutShutdown,
}

/// Serves until `exit` or the end of the input. The caller then ends the process, since a thread
/// may still be waiting for input.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write,
    disk: Disk,
) -> io::Result<Ending> {
    let (sender, receiver) = unbounded_channel();
    thread::Builder::new().spawn(move || read(input, &sender))?;
    let (service, socket) = Backend::service(disk);
    let connection = Connection {
        inbox: Inbox { receiver, queue: VecDeque::new(), cancelled: HashSet::new() },
        service,
        socket,
        running: FuturesUnordered::new(),
        output,
        spellings: Spellings::default(),
        shut_down: false,
    };
    // To be fair to other tasks, tokio now and then pretends that a full channel is empty. We would
    // take that for a pause in the typing, and analyse in the middle of a burst.
    let run = tokio::task::unconstrained(connection.run());
    tokio::runtime::Builder::new_current_thread().enable_time().build()?.block_on(run)
}

type Incoming = Result<Value, Malformed>;

/// Messages that came together are handed over together, which keeps a burst whole.
fn read(mut input: impl Read, sender: &UnboundedSender<Vec<Incoming>>) {
    let mut codec = Codec::default();
    let mut buffer = BytesMut::new();
    let mut chunk = vec![0; 64 << 10];
    loop {
        match input.read(&mut chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Ok(0) | Err(_) => return,
            Ok(count) => buffer.extend_from_slice(&chunk[..count]),
        }
        let burst: Vec<_> = std::iter::from_fn(|| codec.decode(&mut buffer).ok()?).collect();
        if !burst.is_empty() && sender.send(burst).is_err() {
            return;
        }
    }
}

struct Inbox {
    receiver: UnboundedReceiver<Vec<Incoming>>,
    queue: VecDeque<Incoming>,
    /// The ids that the cancellations in the queue name, so that those requests are never begun.
    cancelled: HashSet<Id>,
}

impl Inbox {
    async fn next(&mut self) -> Option<Incoming> {
        if self.queue.is_empty() {
            let burst = self.receiver.recv().await?;
            self.add(burst);
        }
        while let Ok(burst) = self.receiver.try_recv() {
            self.add(burst);
        }
        let message = self.queue.pop_front()?;
        if let Some(id) = cancelled_id(&message) {
            self.cancelled.remove(&id);
        }
        Some(message)
    }

    fn add(&mut self, burst: Vec<Incoming>) {
        self.cancelled.extend(burst.iter().filter_map(cancelled_id));
        self.queue.extend(burst);
    }
}

fn cancelled_id(message: &Incoming) -> Option<Id> {
    let message = message.as_ref().ok().filter(|it| it["method"] == "$/cancelRequest")?;
    serde_json::from_value(message["params"]["id"].clone()).ok()
}

struct Connection<W> {
    inbox: Inbox,
    service: LspService<Backend>,
    /// What handlers say to the client, and the way back for its responses.
    socket: ClientSocket,
    /// A handler stays here for longer than one poll only while it waits for the client, a search or a run.
    running: FuturesUnordered<BoxFuture<'static, Option<Response>>>,
    output: W,
    spellings: Spellings,
    shut_down: bool,
}

impl<W: Write> Connection<W> {
    async fn run(mut self) -> io::Result<Ending> {
        loop {
            let unchecked = self.service.inner().has_unchecked();
            tokio::select! {
                biased;
                // The answer to a request that came after `shutdown` would meet a closed pipe.
                Some(request) = self.socket.next(), if !self.shut_down => self.write(request)?,
                Some(response) = self.running.next() => {
                    if let Some(response) = response {
                        self.write(response)?;
                    }
                }
                message = self.inbox.next() => match message {
                    None => return self.finish_work().await.map(|()| Ending::Orderly),
                    Some(Ok(message)) if message["method"] == "exit" => return Ok(self.exit()),
                    Some(Ok(message)) => self.receive(message).await?,
                    Some(Err(why)) => self.refuse(Id::Null, ErrorCode::ParseError, why)?,
                },
                () = ready(()), if unchecked => self.check()?,
                () = self.service.inner().attend_to_runs(), if !unchecked => {}
            }
        }
    }

    fn exit(&self) -> Ending {
        if self.shut_down { Ending::Orderly } else { Ending::ExitWithoutShutdown }
    }

    async fn receive(&mut self, mut message: Value) -> io::Result<()> {
        let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
        if message.get("method").is_none()
            && message.get("result").or(message.get("error")).is_some()
        {
            // Even a response that cannot be read must end the wait for it.
            let failed = |_| Response::from_error(id.unwrap_or_default(), Error::parse_error());
            _ = self.socket.send(serde_json::from_value(message).unwrap_or_else(failed)).await;
            return Ok(());
        }
        if let Some(complaint) = corrections::correct(&mut message) {
            let params = LogMessageParams { typ: MessageType::ERROR, message: complaint };
            return self.notify::<LogMessage>(params);
        }
        self.spellings.learn(&message);
        let has_method = message["method"].is_string();
        match serde_json::from_value(message) {
            Ok(request) if has_method => self.start(request).await,
            _ => {
                let why = "A message is not a JSON-RPC 2.0 request, notification or response.";
                self.refuse(id.unwrap_or_default(), ErrorCode::InvalidRequest, why)
            }
        }
    }

    async fn start(&mut self, request: Request) -> io::Result<()> {
        let id = request.id().cloned();
        if request.method() == "shutdown" {
            self.finish_work().await?;
            self.shut_down |= id.is_some() && self.service.inner().is_initialized();
        } else if let Some(id) = id.clone().filter(|id| self.inbox.cancelled.contains(id)) {
            return self.write(Response::from_error(id, Error::request_cancelled()));
        }
        let handler = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        self.running.push(Box::pin(handler.map(|outcome| match outcome {
            Ok(Ok(Some(response))) => Some(response),
            // tower-lsp leaves an unknown request unanswered if its name starts with `$/`.
            Ok(_) => Some(Response::from_error(id?, Error::method_not_found())),
            Err(_) => {
                let why = "This request ran into a bug in sourcescope.";
                Some(Response::from_error(id?, error(ErrorCode::InternalError, why)))
            }
        })));
        Ok(())
    }

    fn check(&mut self) -> io::Result<()> {
        let Some(params) = self.service.inner().check() else { return Ok(()) };
        self.notify::<PublishDiagnostics>(params)
    }

    /// A client that sends a whole conversation at once still gets its answers and its diagnostics.
    async fn finish_work(&mut self) -> io::Result<()> {
        self.service.inner().stop_runs();
        loop {
            let backend = self.service.inner();
            if backend.has_unchecked() {
                self.check()?;
            } else if !backend.is_searching() && !backend.owes_results() {
                return Ok(());
            } else if let Some(response) = self.running.next().await.expect("a handler waits") {
                self.write(response)?;
            }
        }
    }

    /// This writes the JSON directly. tower-lsp would first build a `Value`, and for a file with
    /// many diagnostics that takes longer than the analysis.
    fn notify<N: Notification>(&mut self, params: N::Params) -> io::Result<()> {
        #[derive(Serialize)]
        struct Message<P> {
            jsonrpc: &'static str,
            method: &'static str,
            params: P,
        }
        self.write(Message { jsonrpc: "2.0", method: N::METHOD, params })
    }

    fn refuse(&mut self, id: Id, code: ErrorCode, why: impl ToString) -> io::Result<()> {
        self.write(Response::from_error(id, error(code, why)))
    }

    fn write(&mut self, message: impl Serialize) -> io::Result<()> {
        let body = self.spellings.to_json(&message)?;
        self.output.write_all(&[wire::header(&body).as_bytes(), &body].concat())?;
        self.output.flush()
    }
}
