//! One run of the program: letting it go on, and telling the client what happens.

use analysis::Document;
use dap::events::{Event, ExitedEventBody, StoppedEventBody};
use dap::types::{OutputEventCategory, StoppedEventReason};
use debugger::{Debugger, Motion, Reason, StackFrame};
use evaluator::{Failure, Output};

use crate::breakpoints::Breakpoints;
use crate::client::{Client, Origin, THREAD};
use crate::gallery::Gallery;
use crate::handles::Handles;
use crate::launch::describe;
use crate::progress::Report;
use crate::sources::Sources;
use crate::stopped::Stopped;

/// After this many, displays share events and lose their links, so that an endless loop does not swamp the editor.
const SEPARATE_DISPLAYS: usize = 1000;
/// The client hears from the program at least once for this many bytes of output.
const LONGEST_BATCH: usize = 1 << 16;

pub(crate) struct Run {
    pub(crate) debugger: Debugger,
    handles: Handles,
    /// How often the program has displayed something since it was last resumed.
    displays: usize,
    /// What the client was told when the program last stopped.
    last_stop: Option<Event>,
    /// While the program samples a curve, a wave or an animation.
    sampling: Option<Report>,
}

impl Run {
    /// The references go on from those of the run before, so that a stale one is refused.
    pub(crate) fn new(debugger: Debugger, before: Option<Run>) -> Run {
        let mut handles = before.map(|before| before.handles).unwrap_or_default();
        handles.clear();
        Run { debugger, handles, displays: 0, last_stop: None, sampling: None }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.debugger.is_busy()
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
            client,
            gallery,
            sources,
        })
    }

    pub(crate) fn resume(&mut self, motion: Motion) {
        self.debugger.resume(motion);
        self.handles.clear();
        self.displays = 0;
    }

    /// For a client that has taken the program to be running. Does nothing if it is.
    pub(crate) fn repeat_stop(&self, client: &mut Client) {
        if let Some(stop) = self.last_stop.clone().filter(|_| self.debugger.is_stopped()) {
            client.tell(stop);
        }
    }

    /// Runs the program for one slice, and says whether it has ended.
    pub(crate) fn proceed(
        &mut self,
        client: &mut Client,
        gallery: &mut Gallery,
        sources: &Sources,
        breakpoints: &Breakpoints,
    ) -> bool {
        let interrupt = self.debugger.machine().options().interrupt.clone();
        gallery.announce(self.debugger.media_so_far(), &interrupt, client);
        self.report_sampling(client);
        let mut batch = 0;
        while batch < LONGEST_BATCH
            && let Some(event) = self.debugger.proceed()
        {
            match event {
                debugger::Event::Output(Output::Text(text)) => {
                    batch += text.len();
                    self.display(client, sources, text);
                }
                debugger::Event::Output(Output::Media(media)) => {
                    self.end_report(client);
                    let count = self.debugger.media_so_far();
                    gallery.add(media, count, self.debugger.machine(), client, sources);
                    break;
                }
                debugger::Event::Draw(drawing) => {
                    batch += drawing.len();
                    let origin =
                        self.origin(self.debugger.stack().source_of_output(), client, sources);
                    client.print_at(origin, OutputEventCategory::Console, drawing);
                }
                debugger::Event::Log(line) => {
                    batch += line.len();
                    let stack = self.debugger.stack();
                    let origin = self.origin(stack.frame(stack.top()), client, sources);
                    client.print_at(origin, OutputEventCategory::Console, line + "\n");
                }
                debugger::Event::Prompt(question) => {
                    let question = format!("{question}\n(Type the answer in the debug console.)\n");
                    client.print(OutputEventCategory::Console, question);
                }
                debugger::Event::Stopped(reason) => {
                    self.end_report(client);
                    gallery.take_back(self.debugger.media_so_far(), client);
                    gallery.announce(self.debugger.media_so_far(), &interrupt, client);
                    let stop = self.stopped_event(reason, breakpoints);
                    self.last_stop = Some(stop.clone());
                    client.tell(stop);
                }
                debugger::Event::Ended(result) => {
                    self.end_report(client);
                    gallery.announce(self.debugger.media_so_far(), &interrupt, client);
                    report_end(client, result);
                    return true;
                }
            }
        }
        false
    }

    fn report_sampling(&mut self, client: &mut Client) {
        match self.debugger.machine().progress() {
            Some(share) => {
                self.sampling.get_or_insert_with(|| Report::new("Computing")).update(share, client);
            }
            None => self.end_report(client),
        }
    }

    pub(crate) fn end_report(&mut self, client: &mut Client) {
        if let Some(report) = self.sampling.take() {
            report.end(client);
        }
    }

    fn display(&mut self, client: &mut Client, sources: &Sources, text: String) {
        self.displays += 1;
        if self.displays > SEPARATE_DISPLAYS {
            client.print_more(OutputEventCategory::Stdout, text);
        } else {
            let origin = self.origin(self.debugger.stack().source_of_output(), client, sources);
            client.print_at(origin, OutputEventCategory::Stdout, text);
        }
    }

    fn origin(&self, frame: StackFrame, client: &Client, sources: &Sources) -> Origin {
        let module = self.debugger.machine().bytecode().module(frame.unit);
        Origin { source: sources.source(frame.unit), span: client.span(module, frame.range) }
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

fn report_end(client: &mut Client, result: Result<String, Box<Failure>>) {
    let exit_code = result.is_err().into();
    match result {
        Ok(value) => client.print(OutputEventCategory::Stdout, value + "\n"),
        Err(failure) => {
            let error = describe(&Document::Module(failure.module.clone()), &failure.diagnostic);
            let calls: String =
                failure.trace().iter().map(|call| format!("    {call}\n")).collect();
            client.print(OutputEventCategory::Stderr, format!("{error}\n{calls}"));
        }
    }
    client.tell(Event::Exited(ExitedEventBody { exit_code }));
}
