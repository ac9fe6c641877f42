//! One conversation with a client: its state, and which handler takes which request.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, TryRecvError};

use dap::events::Event;
use dap::requests::{Command, InitializeArguments, PathFormat};
use dap::responses::{ContinueResponse, ResponseBody, ThreadsResponse};
use dap::types::{Capabilities, ExceptionBreakpointsFilter, OutputEventCategory, Thread};
use debugger::{Debugger, Motion};
use evaluator::Interrupt;
use serde_json::Value;
use syntax::quoted;
use wire::Malformed;

use crate::breakpoints::{Breakpoints, ERROR_FILTER};
use crate::client::{Answer, Client, THREAD};
use crate::launch::Launch;
use crate::sources::Sources;
use crate::variables::Handles;
use crate::{World, corrections};

/// What a handler gives: the body of the response, or the reason for refusing.
pub(crate) type Reply = Result<ResponseBody, String>;

pub(crate) struct Session {
    pub(crate) client: Client,
    pub(crate) world: World,
    pub(crate) interrupt: Interrupt,
    pub(crate) sources: Sources,
    pub(crate) breakpoints: Breakpoints,
    pub(crate) handles: Handles,
    /// `None` before `launch`.
    pub(crate) launch: Option<Launch>,
    /// `None` before `launch`, and after the program has ended.
    pub(crate) debugger: Option<Debugger>,
    /// How often the program has displayed something since it was last resumed.
    pub(crate) displays: usize,
    is_initialized: bool,
    is_configured: bool,
    /// The program has just been resumed. It goes first, so that a client that sends its next
    /// request without waiting finds a short step finished.
    has_turn: bool,
    is_over: bool,
}

/// Whether a request must get through however long the machine is busy.
pub(crate) fn is_urgent(request: &Value) -> bool {
    matches!(request["command"].as_str(), Some("pause" | "restart" | "terminate" | "disconnect"))
}

impl Session {
    pub(crate) fn new(output: Box<dyn Write>, world: World, interrupt: Interrupt) -> Session {
        Session {
            client: Client::new(output),
            world,
            interrupt,
            sources: Sources::default(),
            breakpoints: Breakpoints::default(),
            handles: Handles::default(),
            launch: None,
            debugger: None,
            displays: 0,
            is_initialized: false,
            is_configured: false,
            has_turn: false,
            is_over: false,
        }
    }

    pub(crate) fn run(mut self, inbox: &Receiver<Result<Value, Malformed>>) -> io::Result<()> {
        while !self.is_over {
            let is_busy =
                self.is_configured && self.debugger.as_ref().is_some_and(Debugger::is_busy);
            let next = match is_busy {
                true if std::mem::take(&mut self.has_turn) => Err(TryRecvError::Empty),
                true => inbox.try_recv(),
                false => inbox.recv().map_err(|_| TryRecvError::Disconnected),
            };
            match next {
                Ok(message) => self.receive(message)?,
                Err(TryRecvError::Empty) => self.proceed(),
                Err(TryRecvError::Disconnected) => break,
            }
            self.client.flush()?;
        }
        Ok(())
    }

    fn receive(&mut self, message: Result<Value, Malformed>) -> io::Result<()> {
        let mut message = match message {
            Ok(message) => message,
            Err(malformed) => return self.complain(&malformed.to_string()),
        };
        if is_urgent(&message) {
            self.interrupt.clear();
        }
        let Some(seq) = message["seq"].as_i64() else {
            return self.complain("A message has no `seq`, so it cannot be answered.");
        };
        if message["type"] == "response" || message["type"] == "event" {
            return self.complain("A message is not a request.");
        }
        let command = message["command"].as_str().unwrap_or_default().to_owned();
        let arguments = corrections::arguments(&mut message);
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&command, arguments)));
        let answer =
            answer.unwrap_or_else(|_| Err("The request ran into a bug in sourcescope.".into()));
        self.client.respond(seq, &command, answer)
    }

    fn complain(&mut self, complaint: &str) -> io::Result<()> {
        self.client.print(OutputEventCategory::Console, format!("{complaint}\n"));
        self.client.flush()
    }

    fn answer(&mut self, name: &str, arguments: Value) -> Answer {
        let malformed = |error| format!("The arguments of {} are wrong: {error}.", quoted(name));
        if !self.is_initialized && !matches!(name, "initialize" | "disconnect") {
            return Err("The first request must be `initialize`.".to_owned());
        }
        match name {
            "sourcescope/diagram" => {
                self.diagram(&serde_json::from_value(arguments).map_err(malformed)?)
            }
            "sourcescope/stepping" => {
                self.set_stepping(serde_json::from_value(arguments).map_err(malformed)?)
            }
            _ => match corrections::command(name, arguments).map_err(malformed)? {
                Some(command) => self.dispatch(name, command).map(|body| corrections::body(&body)),
                None => Err(format!("There is no request {}.", quoted(name))),
            },
        }
    }

    fn dispatch(&mut self, name: &str, command: Command) -> Reply {
        match command {
            Command::Initialize(arguments) => self.initialize(arguments),
            Command::Launch(arguments) => self.launch(arguments),
            Command::ConfigurationDone => {
                self.is_configured = true;
                Ok(ResponseBody::ConfigurationDone)
            }
            Command::Restart(arguments) => self.restart(arguments),
            Command::Terminate(_) => self.terminate(),
            Command::Disconnect(_) => {
                self.is_over = true;
                Ok(ResponseBody::Disconnect)
            }

            Command::SetBreakpoints(arguments) => self.set_breakpoints(arguments),
            Command::BreakpointLocations(arguments) => self.breakpoint_locations(&arguments),
            Command::SetFunctionBreakpoints(arguments) => self.set_function_breakpoints(arguments),
            Command::DataBreakpointInfo(arguments) => self.data_breakpoint_info(&arguments),
            Command::SetDataBreakpoints(arguments) => self.set_data_breakpoints(arguments),
            Command::SetExceptionBreakpoints(arguments) => {
                self.set_exception_breakpoints(&arguments)
            }

            Command::Continue(_) => {
                let all = ContinueResponse { all_threads_continued: Some(true) };
                self.resume(Motion::Continue, ResponseBody::Continue(all))
            }
            Command::StepIn(step) => self
                .resume(Motion::StepIn(self.granularity(step.granularity)), ResponseBody::StepIn),
            Command::Next(step) => {
                self.resume(Motion::Next(self.granularity(step.granularity)), ResponseBody::Next)
            }
            Command::StepOut(_) => self.resume(Motion::StepOut, ResponseBody::StepOut),
            Command::StepBack(step) => self.resume(
                Motion::StepBack(self.granularity(step.granularity)),
                ResponseBody::StepBack,
            ),
            Command::ReverseContinue(_) => {
                self.resume(Motion::ReverseContinue, ResponseBody::ReverseContinue)
            }
            Command::RestartFrame(arguments) => {
                let depth = self.call(Some(arguments.frame_id))?.depth;
                self.resume(Motion::RestartCall(depth), ResponseBody::RestartFrame)
            }
            Command::Pause(_) => {
                self.debugger_mut()?.pause();
                self.has_turn = true;
                Ok(ResponseBody::Pause)
            }

            Command::Threads => {
                let threads = vec![Thread { id: THREAD, name: "Program".to_owned() }];
                Ok(ResponseBody::Threads(ThreadsResponse { threads }))
            }
            Command::StackTrace(arguments) => self.stack_trace(&arguments),
            Command::ExceptionInfo(_) => self.exception_info(),
            Command::Scopes(arguments) => self.scopes(&arguments),
            Command::Variables(arguments) => self.variables(&arguments),
            Command::SetVariable(arguments) => self.set_variable(&arguments),
            Command::Evaluate(arguments) => self.evaluate(arguments),
            Command::Completions(arguments) => self.completions(&arguments),
            Command::LoadedSources => self.loaded_sources(),
            Command::Source(arguments) => self.source(&arguments),
            _ => Err(format!("The request {} is not supported.", quoted(name))),
        }
    }

    fn initialize(&mut self, arguments: InitializeArguments) -> Reply {
        if std::mem::replace(&mut self.is_initialized, true) {
            return Err("`initialize` has come already.".to_owned());
        }
        self.sources.uses_uris = matches!(arguments.path_format, Some(PathFormat::Uri));
        self.client.abilities = arguments;
        self.client.tell(Event::Initialized);
        Ok(ResponseBody::Initialize(capabilities()))
    }

    fn resume(&mut self, motion: Motion, response: ResponseBody) -> Reply {
        self.stopped_mut()?.resume(motion);
        self.handles.clear();
        (self.has_turn, self.displays) = (true, 0);
        Ok(response)
    }

    pub(crate) fn debugger(&self) -> Result<&Debugger, String> {
        self.debugger.as_ref().ok_or_else(|| match self.launch {
            Some(_) => "The program has ended.".to_owned(),
            None => "No program has been launched.".to_owned(),
        })
    }

    pub(crate) fn debugger_mut(&mut self) -> Result<&mut Debugger, String> {
        self.debugger()?;
        self.debugger.as_mut().ok_or_else(String::new)
    }

    pub(crate) fn stopped(&self) -> Result<&Debugger, String> {
        let stopped = Some(self.debugger()?).filter(|debugger| debugger.is_stopped());
        stopped.ok_or_else(|| "The program is running. Pause it first.".to_owned())
    }

    pub(crate) fn stopped_mut(&mut self) -> Result<&mut Debugger, String> {
        self.stopped()?;
        self.debugger_mut()
    }
}

fn capabilities() -> Capabilities {
    let errors = ExceptionBreakpointsFilter {
        filter: ERROR_FILTER.to_owned(),
        label: "Errors".to_owned(),
        description: Some("Stop where the program fails".to_owned()),
        default: Some(true),
        ..Default::default()
    };
    Capabilities {
        exception_breakpoint_filters: Some(vec![errors]),
        supports_breakpoint_locations_request: Some(true),
        supports_completions_request: Some(true),
        supports_conditional_breakpoints: Some(true),
        supports_configuration_done_request: Some(true),
        supports_data_breakpoints: Some(true),
        supports_delayed_stack_trace_loading: Some(true),
        supports_evaluate_for_hovers: Some(true),
        supports_exception_info_request: Some(true),
        supports_function_breakpoints: Some(true),
        supports_hit_conditional_breakpoints: Some(true),
        supports_loaded_sources_request: Some(true),
        supports_log_points: Some(true),
        supports_restart_frame: Some(true),
        supports_restart_request: Some(true),
        supports_set_variable: Some(true),
        supports_step_back: Some(true),
        supports_stepping_granularity: Some(true),
        supports_terminate_request: Some(true),
        ..Capabilities::default()
    }
}
