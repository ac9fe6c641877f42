//! Letting the program run, and telling the client what happens.

use analysis::Document;
use dap::events::{Event, ExitedEventBody, StoppedEventBody};
use dap::types::{OutputEventCategory, SteppingGranularity, StoppedEventReason};
use debugger::{Debugger, Granularity, Reason};
use evaluator::Failure;
use serde::Deserialize;

use crate::client::{Answer, THREAD};
use crate::launch::describe;
use crate::session::Session;

/// After this many, displays share events, so that an endless loop does not swamp the editor.
const SEPARATE_DISPLAYS: usize = 1000;
/// The client hears from the program at least once for this many bytes of output.
const LONGEST_BATCH: usize = 1 << 16;

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Stepping {
    #[default]
    Component,
    Statement,
}

/// The arguments of `sourcescope/stepping`.
#[derive(Deserialize)]
pub(crate) struct SteppingArguments {
    stepping: Stepping,
}

impl Session {
    pub(crate) fn set_stepping(&mut self, arguments: SteppingArguments) -> Answer {
        self.launch.as_mut().ok_or("No program has been launched.")?.stepping = arguments.stepping;
        Ok(None)
    }

    pub(crate) fn granularity(&self, asked: Option<SteppingGranularity>) -> Granularity {
        match (asked, self.launch.as_ref().map(|launch| launch.stepping)) {
            (Some(SteppingGranularity::Instruction), _) => Granularity::Component,
            (Some(_), _) | (None, Some(Stepping::Statement)) => Granularity::Statement,
            (None, _) => Granularity::Component,
        }
    }

    /// Runs the program for one slice.
    pub(crate) fn proceed(&mut self) {
        let mut batch = 0;
        while batch < LONGEST_BATCH
            && let Some(event) = self.debugger.as_mut().and_then(Debugger::proceed)
        {
            match event {
                debugger::Event::Output(text) => {
                    batch += text.len();
                    self.display(text);
                }
                debugger::Event::Draw(drawing) => {
                    batch += drawing.len();
                    self.client.print(OutputEventCategory::Console, drawing);
                }
                debugger::Event::Log(line) => {
                    batch += line.len();
                    self.client.print(OutputEventCategory::Console, line + "\n");
                }
                debugger::Event::Prompt(question) => {
                    let question = format!("{question}\n(Type the answer in the debug console.)\n");
                    self.client.print(OutputEventCategory::Console, question);
                }
                debugger::Event::Stopped(reason) => self.announce(reason),
                debugger::Event::Ended(result) => self.end(result),
            }
        }
    }

    fn display(&mut self, text: String) {
        self.displays += 1;
        if self.displays > SEPARATE_DISPLAYS {
            self.client.print_more(text);
        } else {
            self.client.print(OutputEventCategory::Stdout, text);
        }
    }

    fn announce(&mut self, reason: Reason) {
        let failure = self.debugger.as_ref().and_then(Debugger::failure);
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
            Reason::Pause => StoppedEventReason::Pause,
            Reason::Restart => StoppedEventReason::String("restart".to_owned()),
            Reason::Error => StoppedEventReason::Exception,
            Reason::DebuggerStatement => {
                stopped.description = Some("Paused on a debugger statement".to_owned());
                StoppedEventReason::Breakpoint
            }
            Reason::Breakpoints(ids) => {
                stopped.hit_breakpoint_ids = Some(ids.iter().map(|&id| id.into()).collect());
                self.breakpoints.reason_to_stop(&ids)
            }
        };
        self.client.tell(Event::Stopped(stopped));
    }

    fn end(&mut self, result: Result<String, Box<Failure>>) {
        let exit_code = result.is_err().into();
        match result {
            Ok(value) => self.client.print(OutputEventCategory::Stdout, value + "\n"),
            Err(failure) => {
                let calls: String =
                    failure.trace().iter().map(|call| format!("    {call}\n")).collect();
                let error =
                    describe(&Document::Module(failure.module.clone()), &failure.diagnostic);
                self.client.print(OutputEventCategory::Stderr, format!("{error}\n{calls}"));
            }
        }
        self.debugger = None;
        self.client.tell(Event::Exited(ExitedEventBody { exit_code }));
        self.client.tell(Event::Terminated(None));
    }
}
