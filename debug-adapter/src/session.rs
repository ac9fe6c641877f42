//! One conversation with a client: taking turns between its requests and the program.

mod requests;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use dap::events::{Event, ThreadEventBody};
use dap::types::{OutputEventCategory, ThreadEventReason};
use serde_json::Value;
use wire::Malformed;

use crate::breakpoints::Breakpoints;
use crate::client::{BUG, CANCELLED, Client, THREAD};
use crate::corrections;
use crate::gallery::Gallery;
use crate::inbox::{Inbox, Message};
use crate::launch::{Launch, Launcher};
use crate::origins::{ORIGIN, Origins};
use crate::run::Run;
use crate::sources::Sources;
use crate::worker::Worker;
use requests::{DIAGRAM, TIMELINE};

/// For a survey whose few ticks take long. The timeline then ends where that has got to.
const LONGEST_SURVEY: Duration = Duration::from_secs(1);
/// For repeating a run, to find its unreachable frames.
const LONGEST_RERUN: Duration = Duration::from_secs(5);

pub(crate) struct Session {
    client: Client,
    inbox: Inbox,
    launcher: Launcher,
    sources: Sources,
    breakpoints: Breakpoints,
    gallery: Gallery,
    diagrams: Worker,
    timelines: Worker,
    origins: Origins,
    /// `None` before `launch`.
    launch: Option<Launch>,
    /// `None` before `launch`, and after the program has ended.
    run: Option<Run>,
    is_initialized: bool,
    is_configured: bool,
    is_thread_announced: bool,
    /// The program has just been resumed. It goes first, so that a client that sends its next
    /// request without waiting finds a short step finished.
    has_turn: bool,
    /// The session ends once the workers' requests have been answered.
    is_over: bool,
}

impl Session {
    pub(crate) fn new(output: Box<dyn Write>, launcher: Launcher, inbox: Inbox) -> Session {
        Session {
            client: Client::new(output),
            launcher,
            sources: Sources::default(),
            breakpoints: Breakpoints::default(),
            gallery: Gallery::default(),
            diagrams: Worker::spawn(DIAGRAM, LONGEST_RERUN, inbox.mailer.clone()),
            timelines: Worker::spawn(TIMELINE, LONGEST_SURVEY, inbox.mailer.clone()),
            origins: Origins::default(),
            inbox,
            launch: None,
            run: None,
            is_initialized: false,
            is_configured: false,
            is_thread_announced: false,
            has_turn: false,
            is_over: false,
        }
    }

    pub(crate) fn serve(mut self) -> io::Result<()> {
        while !(self.is_over
            && self.diagrams.is_idle()
            && self.timelines.is_idle()
            && self.origins.is_idle())
        {
            let may_run = self.is_configured && !self.is_over;
            let next_turn = self.run.as_ref().filter(|_| may_run).and_then(Run::next_turn);
            let message = match next_turn {
                Some(_) if std::mem::take(&mut self.has_turn) => None,
                Some(delay) => self.inbox.take(delay),
                None => self.inbox.take(Duration::MAX),
            };
            match message {
                None => self.proceed(),
                Some(Message::FromClient(message)) => self.receive(message)?,
                Some(Message::EndOfInput) => self.is_over = true,
                Some(Message::Wake) => {
                    self.diagrams.deliver(&mut self.client)?;
                    self.timelines.deliver(&mut self.client)?;
                    self.origins.deliver(&mut self.client, &self.sources, &self.inbox.mailer)?;
                }
            }
            self.client.flush()?;
        }
        Ok(())
    }

    /// A broken invariant in the machine costs the run, whose state can no longer be trusted.
    fn proceed(&mut self) {
        let Session { run: Some(run), inbox, client, gallery, sources, breakpoints, .. } = self
        else {
            return;
        };
        // Some clients can pause only a thread that they have heard of, so it goes out first.
        if !std::mem::replace(&mut self.is_thread_announced, true) {
            let started = ThreadEventBody { reason: ThreadEventReason::Started, thread_id: THREAD };
            client.tell(Event::Thread(started));
            self.has_turn = true;
            return;
        }
        let proceed = || run.proceed(inbox, client, gallery, sources, breakpoints);
        let has_ended = catch_unwind(AssertUnwindSafe(proceed));
        if has_ended.is_err() {
            run.come_to_rest(client);
            let apology = "The run has ended, because it ran into a bug in sourcescope.\n";
            client.print(OutputEventCategory::Stderr, apology.to_owned());
        }
        if has_ended.unwrap_or(true) {
            self.run = None;
            self.client.tell(Event::Terminated(None));
        }
    }

    fn receive(&mut self, message: Result<Value, Malformed>) -> io::Result<()> {
        let mut message = match message {
            Ok(message) => message,
            Err(malformed) => return self.complain(&malformed.to_string()),
        };
        let Some(seq) = message["seq"].as_i64() else {
            return self.complain("A message has no `seq`, so it cannot be answered.");
        };
        if message["type"] == "response" || message["type"] == "event" {
            return self.complain("A message is not a request.");
        }
        let command = message["command"].as_str().unwrap_or_default().to_owned();
        self.inbox.begin_request(seq);
        self.attend_to(seq, &command, corrections::arguments(&mut message))
    }

    fn attend_to(&mut self, seq: i64, command: &str, arguments: Value) -> io::Result<()> {
        let answer = match command {
            _ if !self.is_initialized && !matches!(command, "initialize" | "disconnect") => {
                Err("The first request must be `initialize`.".to_owned())
            }
            _ if self.inbox.is_cancelled(seq) => Err(CANCELLED.to_owned()),
            DIAGRAM => match guarded(|| self.diagram_job(arguments)) {
                Ok(job) => return self.diagrams.start(seq, job, &mut self.client),
                Err(why) => Err(why),
            },
            TIMELINE => match guarded(|| self.timeline_job()) {
                Ok(job) => return self.timelines.start(seq, job, &mut self.client),
                Err(why) => Err(why),
            },
            ORIGIN => match guarded(|| self.start_search(seq, arguments)) {
                Ok(search) => {
                    return self.origins.adopt(search, &mut self.client, &self.inbox.mailer);
                }
                Err(why) => Err(why),
            },
            "cancel" => {
                self.origins.cancel_by_report(&arguments["progressId"], &mut self.client)?;
                self.cancel_jobs(|open| arguments["requestId"] == open)?;
                Ok(None)
            }
            "disconnect" => {
                self.cancel_jobs(|_| true)?;
                self.abandon_run();
                self.is_over = true;
                Ok(None)
            }
            _ => match guarded(|| self.answer(command, arguments)) {
                Err(_) if self.inbox.is_cancelled(seq) => Err(CANCELLED.to_owned()),
                answer => answer,
            },
        };
        self.client.respond(seq, command, answer)
    }

    fn cancel_jobs(&mut self, is_chosen: impl Fn(i64) -> bool) -> io::Result<()> {
        self.diagrams.cancel(&is_chosen, &mut self.client)?;
        self.origins.cancel(&is_chosen, &mut self.client)?;
        self.timelines.cancel(&is_chosen, &mut self.client)
    }

    fn complain(&mut self, complaint: &str) -> io::Result<()> {
        self.client.print(OutputEventCategory::Console, format!("{complaint}\n"));
        self.client.flush()
    }
}

/// A broken invariant costs one request.
fn guarded<T>(handler: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(handler)).unwrap_or_else(|_| Err(BUG.to_owned()))
}
