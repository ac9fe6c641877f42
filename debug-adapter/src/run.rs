//! One run of the program: letting it go on, and telling the client what happens.

use std::time::{Duration, Instant};

use dap::events::{Event, ExitedEventBody, StoppedEventBody};
use dap::types::StoppedEventReason;
use debugger::{Debugger, Figure, LONG_RUN, Motion, Reason, StackFrame};
use evaluator::{Failure, Output};

use crate::breakpoints::Breakpoints;
use crate::client::{Client, Link, THREAD};
use crate::gallery::Gallery;
use crate::handles::Handles;
use crate::inbox::Inbox;
use crate::launch::Launch;
use crate::output::Printer;
use crate::progress::ProgressReport;
use crate::reports;
use crate::sources::Sources;
use crate::stopped::Stopped;
use crate::throttle::Author;

/// However much the program has to say, its turn ends after this long, or this many bytes.
const LONGEST_TURN: Duration = Duration::from_millis(25);
const LONGEST_BATCH: usize = 1 << 16;

pub(crate) struct Run {
    pub(crate) debugger: Debugger,
    handles: Handles,
    printer: Printer,
    /// The launch option `reportRunning`.
    reports_running: bool,
    reminder: Reminder,
    /// What the client was told when the program last stopped.
    last_stop: Option<Event>,
    /// While the program samples a curve, a wave or an animation.
    sampling: Option<ProgressReport>,
}

/// When to say that the program is still running, which is done once each time that it sets off.
enum Reminder {
    NotSet,
    DueAt(Instant),
    Given,
}

impl Run {
    /// The references go on from those of the run before, so that a stale one is refused.
    pub(crate) fn new(debugger: Debugger, launch: &Launch, before: Option<Run>) -> Run {
        let mut handles = before.map(|before| before.handles).unwrap_or_default();
        handles.clear();
        Run {
            debugger,
            handles,
            printer: Printer::new(launch.throttle_output == Some(true)),
            reports_running: launch.report_running == Some(true),
            reminder: Reminder::NotSet,
            last_stop: None,
            sampling: None,
        }
    }

    /// How long it is until the program has something to do, or `None` if it waits for the user.
    pub(crate) fn next_turn(&self) -> Option<Duration> {
        // A pause does not wait for the editor to catch up.
        let delay = if self.debugger.is_pausing() { Duration::ZERO } else { self.printer.delay() };
        self.debugger.is_busy().then_some(delay)
    }

    pub(crate) fn stopped<'a>(
        &'a mut self,
        client: &'a mut Client,
        gallery: &'a mut Gallery,
        sources: &'a Sources,
    ) -> Result<Stopped<'a>, String> {
        if !self.debugger.is_stopped() {
            return Err("The program is running. Pause it first.".to_owned());
        }
        Ok(Stopped {
            debugger: &mut self.debugger,
            handles: &mut self.handles,
            printer: &mut self.printer,
            client,
            gallery,
            sources,
        })
    }

    pub(crate) fn resume(&mut self, motion: Motion) {
        self.debugger.resume(motion);
        self.handles.clear();
        self.printer.resume();
    }

    /// For a client that has taken the program to be running. Does nothing if it is.
    pub(crate) fn repeat_stop(&self, client: &mut Client) {
        if let Some(stop) = self.last_stop.clone().filter(|_| self.debugger.is_stopped()) {
            client.tell(stop);
        }
    }

    /// Gives the program one turn, and says whether it has ended.
    pub(crate) fn proceed(
        &mut self,
        inbox: &mut Inbox,
        client: &mut Client,
        gallery: &mut Gallery,
        sources: &Sources,
        breakpoints: &Breakpoints,
    ) -> bool {
        let interrupt = self.debugger.machine().options().interrupt.clone();
        gallery.announce(self.debugger.media_so_far(), &interrupt, client);
        self.report_sampling(client);
        self.printer.release_if_calm(client);
        let began = Instant::now();
        let mut batch = 0;
        while let Some(event) = self.next_event(inbox) {
            match event {
                debugger::Event::Output(Output::Text(text)) => {
                    batch += text.len();
                    let link = |client: &Client| {
                        link(
                            &self.debugger,
                            self.debugger.stack().source_of_output(),
                            client,
                            sources,
                        )
                    };
                    self.printer.print_linked(Author::Program, text, link, client);
                }
                debugger::Event::Output(Output::Media(media)) => {
                    self.add_figure(Figure::Media(media), client, gallery, sources);
                    break;
                }
                debugger::Event::Draw { drawing, is_to_save } => {
                    let text = drawing.text();
                    batch += text.len();
                    let link = |client: &Client| {
                        link(
                            &self.debugger,
                            self.debugger.stack().source_of_output(),
                            client,
                            sources,
                        )
                    };
                    self.printer.print_linked(Author::Debugger, text, link, client);
                    if is_to_save && gallery.is_open() {
                        self.add_figure(Figure::Drawing(drawing), client, gallery, sources);
                    } else if let Some(note) = gallery.pass_drawing_over() {
                        self.printer.print_more(Author::Debugger, note, client);
                    }
                }
                debugger::Event::Log(line) => {
                    batch += line.len();
                    let stack = self.debugger.stack();
                    let link = |client: &Client| {
                        link(&self.debugger, stack.frame(stack.top()), client, sources)
                    };
                    self.printer.print_linked(Author::Debugger, line + "\n", link, client);
                }
                debugger::Event::Prompt(question) => {
                    self.come_to_rest(client);
                    let question = format!("{question}\n(Type the answer in the debug console.)\n");
                    self.printer.print_apart(Author::Debugger, question, client);
                }
                debugger::Event::Stopped(reason) => {
                    self.come_to_rest(client);
                    gallery.take_back(self.debugger.media_so_far(), client);
                    gallery.announce(self.debugger.media_so_far(), &interrupt, client);
                    let stop = self.stopped_event(reason, breakpoints);
                    self.last_stop = Some(stop.clone());
                    client.tell(stop);
                }
                debugger::Event::Ended(result) => {
                    self.come_to_rest(client);
                    gallery.announce(self.debugger.media_so_far(), &interrupt, client);
                    self.report_end(result, client);
                    return true;
                }
            }
            let must_wait = self.next_turn().is_none_or(|delay| !delay.is_zero());
            if must_wait || batch >= LONGEST_BATCH || began.elapsed() >= LONGEST_TURN {
                break;
            }
        }
        if let Reminder::DueAt(time) = self.reminder
            && time <= Instant::now()
        {
            self.reminder = Reminder::Given;
            reports::still_running(self.debugger.machine(), client, sources);
        }
        false
    }

    fn add_figure(
        &mut self,
        figure: Figure,
        client: &mut Client,
        gallery: &mut Gallery,
        sources: &Sources,
    ) {
        self.end_sampling(client);
        let count = self.debugger.media_so_far();
        gallery.add(figure, count, self.debugger.machine(), client, sources);
        self.printer.count_media();
    }

    fn next_event(&mut self, inbox: &mut Inbox) -> Option<debugger::Event> {
        if self.reports_running && matches!(self.reminder, Reminder::NotSet) {
            self.reminder = Reminder::DueAt(Instant::now() + LONG_RUN);
            inbox.mailer.wake_after(LONG_RUN);
        }
        inbox.begin_turn();
        let event = self.debugger.proceed();
        inbox.end_turn(self.debugger.machine().tick());
        event
    }

    /// Winds up what is said only while the program runs.
    pub(crate) fn come_to_rest(&mut self, client: &mut Client) {
        self.end_sampling(client);
        self.printer.release(client);
        self.reminder = Reminder::NotSet;
    }

    /// The user has ended the run.
    pub(crate) fn abandon(mut self, client: &mut Client, sources: &Sources) {
        self.come_to_rest(client);
        if self.reports_running && !self.debugger.is_stopped() {
            reports::stopped(self.debugger.machine(), client, sources);
        }
    }

    fn report_end(&mut self, result: Result<String, Box<Failure>>, client: &mut Client) {
        let exit_code = result.is_err().into();
        match result {
            Ok(value) => self.printer.print_apart(Author::Program, value + "\n", client),
            Err(failure) => reports::failed(&failure, client),
        }
        client.tell(Event::Exited(ExitedEventBody { exit_code }));
    }

    fn report_sampling(&mut self, client: &mut Client) {
        match self.debugger.machine().progress() {
            Some(share) => {
                self.sampling
                    .get_or_insert_with(|| ProgressReport::new("Computing"))
                    .update(share, client);
            }
            None => self.end_sampling(client),
        }
    }

    fn end_sampling(&mut self, client: &mut Client) {
        if let Some(report) = self.sampling.take() {
            report.end(client);
        }
    }

    fn stopped_event(&self, reason: Reason, breakpoints: &Breakpoints) -> Event {
        let failure = self.debugger.failure();
        let mut stopped = StoppedEventBody {
            reason: StoppedEventReason::Step,
            description: None,
            thread_id: Some(THREAD),
            preserve_focus_hint: None,
            text: failure.map(|failure| failure.diagnostic.message.clone()),
            all_threads_stopped: Some(true),
            hit_breakpoint_ids: None,
        };
        stopped.reason = match reason {
            Reason::Entry => StoppedEventReason::Entry,
            Reason::Step => StoppedEventReason::Step,
            Reason::End => {
                stopped.description = Some("Paused at the end of the program".to_owned());
                StoppedEventReason::Step
            }
            Reason::Finished => {
                stopped.description = Some("Finished".to_owned());
                stopped.text = Some(self.debugger.explain().next);
                StoppedEventReason::String("end".to_owned())
            }
            Reason::Pause => StoppedEventReason::Pause,
            Reason::Restart => StoppedEventReason::String("restart".to_owned()),
            Reason::Error => StoppedEventReason::Exception,
            Reason::DebuggerStatement => {
                stopped.description = Some("Paused on a debugger statement".to_owned());
                StoppedEventReason::Breakpoint
            }
            Reason::Breakpoints(ids) => {
                stopped.hit_breakpoint_ids = Some(ids.iter().map(|&id| id.into()).collect());
                breakpoints.reason_to_stop(&ids)
            }
        };
        Event::Stopped(stopped)
    }
}

fn link(debugger: &Debugger, frame: StackFrame, client: &Client, sources: &Sources) -> Link {
    let module = debugger.machine().bytecode().module(frame.unit);
    Link { source: sources.source(frame.unit), span: client.span(module, frame.range) }
}
