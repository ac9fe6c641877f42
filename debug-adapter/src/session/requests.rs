//! Which handler takes which request.

use dap::events::{ContinuedEventBody, Event};
use dap::requests::{Command, InitializeArguments, PathFormat, RestartArguments};
use dap::responses::{ContinueResponse, ResponseBody, ThreadsResponse};
use dap::types::{OutputEventCategory, SteppingGranularity, Thread};
use debugger::{Granularity, Motion};
use serde::de::DeserializeOwned;
use serde_json::Value;
use syntax::quoted;

use super::Session;
use crate::breakpoints::Breakpoints;
use crate::capabilities::capabilities;
use crate::client::{Answer, Reply, THREAD};
use crate::launch::{Launch, Launched, Stepping, SteppingArguments};
use crate::moving::{ChangeArguments, SeekArguments};
use crate::origins::{self, LineArguments, ORIGIN, OriginArguments, Search, StepArguments};
use crate::placing::Placer;
use crate::run::Run;
use crate::stopped::Stopped;
use crate::worker::Job;
use crate::{console, corrections, diagram, moving, stack, variables, view};

pub(super) const DIAGRAM: &str = "sourcescope/diagram";
pub(super) const TIMELINE: &str = "sourcescope/timeline";

impl Session {
    pub(super) fn diagram_job(&mut self, arguments: Value) -> Result<Job, String> {
        let arguments = parse(DIAGRAM, arguments)?;
        // Counting what a huge heap leaves out of the picture is the only part that takes long.
        self.inbox.give_way();
        diagram::diagram(self.stopped()?, arguments)
    }

    pub(super) fn timeline_job(&mut self) -> Result<Job, String> {
        Ok(moving::timeline(&self.stopped()?))
    }

    pub(super) fn start_search(&mut self, seq: i64, arguments: Value) -> Result<Search, String> {
        let arguments = parse::<Option<OriginArguments>>(ORIGIN, arguments)?.unwrap_or_default();
        let mailer = self.inbox.mailer.clone();
        let file = arguments.source.as_ref().map(|it| self.sources.file(it)).transpose()?;
        let unit = file.map(|file| self.sources.unit(&file)).transpose()?;
        Search::start(seq, self.stopped()?, &arguments, unit, mailer)
    }

    pub(super) fn answer(&mut self, name: &str, arguments: Value) -> Answer {
        // These are the requests whose lines would be wrong in a file that has changed.
        if self.run.is_some()
            && matches!(name, "stackTrace" | "setBreakpoints" | "breakpointLocations")
        {
            self.sources.look_at_disk(&self.launcher.world.disk, &mut self.client);
        }
        match name {
            "sourcescope/view" => {
                let arguments = parse(name, arguments)?;
                view::view(self.stopped()?, &arguments)
            }
            "sourcescope/stepping" => {
                let SteppingArguments { stepping } = parse(name, arguments)?;
                self.launch.as_mut().ok_or(NOT_LAUNCHED)?.switched_stepping = Some(stepping);
                Ok(None)
            }
            "sourcescope/explain" => moving::explain(&self.stopped()?),
            "sourcescope/seek" => {
                let SeekArguments { position } = parse(name, arguments)?;
                self.browse(Motion::Seek(position))
            }
            "sourcescope/nextChange" => match parse(name, arguments)? {
                ChangeArguments { backwards: Some(true) } => self.browse(Motion::PreviousChange),
                _ => self.browse(Motion::NextChange),
            },
            "sourcescope/goToOrigin" => {
                let StepArguments { id } = parse(name, arguments)?;
                let run = self.run.as_ref().ok_or_else(|| why_no_run(self.launch.as_ref()))?;
                self.browse(Motion::GoTo(self.origins.bookmark(id, &run.debugger)?))
            }
            "sourcescope/displayed" => origins::displayed(self.stopped()?.debugger),
            "sourcescope/goToDisplayed" => {
                let LineArguments { number } = parse(name, arguments)?;
                let bookmark = self.stopped()?.debugger.bookmark_of_line(number)?;
                self.browse(Motion::GoTo(bookmark))
            }
            "sourcescope/edited" => {
                self.running()?;
                self.sources.edited(&parse(name, arguments)?, &mut self.client)
            }
            _ => match corrections::command(name, arguments).map_err(|it| malformed(name, &it))? {
                Some(command) => self.dispatch(name, command).map(|body| corrections::body(&body)),
                None => Err(format!("There is no request {}.", quoted(name))),
            },
        }
    }

    fn dispatch(&mut self, name: &str, command: Command) -> Reply {
        match command {
            Command::Initialize(arguments) => self.initialize(arguments),
            Command::Launch(_) if self.launch.is_some() => {
                Err("A program has been launched already.".to_owned())
            }
            Command::Launch(arguments) => {
                self.start(Launch::new(arguments.no_debug, arguments.additional_data)?)?;
                Ok(ResponseBody::Launch)
            }
            Command::ConfigurationDone => {
                self.is_configured = true;
                Ok(ResponseBody::ConfigurationDone)
            }
            Command::Restart(arguments) => self.restart(arguments),
            Command::Terminate(_) => {
                self.running()?;
                self.abandon_run();
                self.client.tell(Event::Terminated(None));
                Ok(ResponseBody::Terminate)
            }

            Command::SetBreakpoints(arguments) => {
                self.change_breakpoints(|all, placer| all.set_lines(placer, arguments))
            }
            Command::SetFunctionBreakpoints(arguments) => {
                self.change_breakpoints(|all, placer| all.set_functions(placer, arguments))
            }
            Command::SetDataBreakpoints(arguments) => {
                self.change_breakpoints(|all, placer| all.set_data(placer, arguments))
            }
            Command::SetExceptionBreakpoints(arguments) => {
                self.change_breakpoints(|all, _| all.set_exceptions(&arguments))
            }
            Command::BreakpointLocations(arguments) => self.placer().0.suggest(&arguments),
            Command::DataBreakpointInfo(arguments) => {
                let watchable = variables::watchable(&self.stopped()?, &arguments)?;
                Ok(self.breakpoints.offer(watchable))
            }

            Command::Continue(_) => {
                let all = ContinueResponse { all_threads_continued: Some(true) };
                self.resume(Motion::Continue).map(|()| ResponseBody::Continue(all))
            }
            Command::StepIn(step) => {
                self.step(Motion::StepIn, step.granularity).map(|()| ResponseBody::StepIn)
            }
            Command::Next(step) => {
                self.step(Motion::Next, step.granularity).map(|()| ResponseBody::Next)
            }
            Command::StepBack(step) => {
                self.step(Motion::StepBack, step.granularity).map(|()| ResponseBody::StepBack)
            }
            Command::StepOut(_) => self.resume(Motion::StepOut).map(|()| ResponseBody::StepOut),
            Command::ReverseContinue(_) => {
                self.resume(Motion::ReverseContinue).map(|()| ResponseBody::ReverseContinue)
            }
            Command::RestartFrame(arguments) => {
                let depth = self.stopped()?.call(Some(arguments.frame_id))?.depth;
                self.resume(Motion::RestartCall(depth)).map(|()| ResponseBody::RestartFrame)
            }
            Command::Pause(_) => {
                self.running()?.debugger.pause();
                self.has_turn = true;
                Ok(ResponseBody::Pause)
            }

            Command::Threads => {
                let threads = vec![Thread { id: THREAD, name: "Program".to_owned() }];
                Ok(ResponseBody::Threads(ThreadsResponse { threads }))
            }
            Command::StackTrace(arguments) => stack::stack_trace(&self.stopped()?, &arguments),
            Command::ExceptionInfo(_) => stack::exception_info(&self.stopped()?),
            Command::Scopes(arguments) => variables::scopes(self.stopped()?, &arguments),
            Command::Variables(arguments) => variables::variables(self.stopped()?, &arguments),
            Command::SetVariable(arguments) => variables::set_variable(self.stopped()?, &arguments),
            Command::Evaluate(arguments) => {
                match console::answer_prompt(&mut self.running()?.debugger, &arguments) {
                    Some(answered) => Ok(answered),
                    None => console::evaluate(self.stopped()?, arguments),
                }
            }
            Command::Completions(arguments) => console::completions(&self.stopped()?, &arguments),
            Command::LoadedSources => {
                let shows_hidden = self.running()?.debugger.machine().options().show_hidden;
                Ok(self.sources.loaded(shows_hidden))
            }
            Command::Source(arguments) => self.sources.text(&arguments),
            _ => Err(format!("The request {} is not supported.", quoted(name))),
        }
    }
}

// The requests that change the session itself.
impl Session {
    fn initialize(&mut self, arguments: InitializeArguments) -> Reply {
        if std::mem::replace(&mut self.is_initialized, true) {
            return Err("`initialize` has come already.".to_owned());
        }
        self.sources.uses_uris = matches!(arguments.path_format, Some(PathFormat::Uri));
        self.client.abilities = arguments;
        self.client.tell(Event::Initialized);
        Ok(ResponseBody::Initialize(capabilities(&self.client.abilities)))
    }

    fn start(&mut self, mut launch: Launch) -> Result<(), String> {
        let path = self.sources.path(&launch.program);
        let Launched { debugger, warnings, test_id } = self.launcher.load(&path, &launch)?;
        launch.test_id = test_id;
        if let Some(before) = &mut self.run {
            before.come_to_rest(&mut self.client);
        }
        for warning in warnings {
            self.client.print(OutputEventCategory::Console, warning + "\n");
        }
        self.origins.forget_run(&mut self.client);
        self.sources.adopt(debugger.machine().bytecode(), &mut self.client);
        self.gallery.start_again(launch.media.clone(), &mut self.client);
        self.run = Some(Run::new(debugger, &launch, self.run.take()));
        self.launch = Some(launch);
        self.change_breakpoints(Breakpoints::place_again);
        Ok(())
    }

    /// Reads the program again. If it cannot start now, the old run goes on.
    fn restart(&mut self, arguments: RestartArguments) -> Reply {
        let before = self.launch.clone().ok_or(NOT_LAUNCHED)?;
        let was_stopped = self.stopped().is_ok();
        let started = match arguments.arguments {
            None => self.start(before),
            Some(new) => Launch::new(new.no_debug, new.additional_data).and_then(|mut launch| {
                launch.inherit(&before);
                self.start(launch)
            }),
        };
        // VS Code takes the program to be running from the moment that it asks, even if it is refused.
        match (&started, &self.run) {
            (Ok(()), _) if was_stopped => self.tell_continued(),
            (Ok(()), _) => {}
            (Err(_), Some(run)) => run.repeat_stop(&mut self.client),
            (Err(_), None) => self.client.tell(Event::Terminated(None)),
        }
        started.map(|()| ResponseBody::Restart)
    }

    pub(super) fn abandon_run(&mut self) {
        self.origins.forget_run(&mut self.client);
        if let Some(run) = self.run.take() {
            run.abandon(&mut self.client, &self.sources);
            // A client may listen no longer once it has the response, so this goes before it. If
            // the client has gone, the session finds out at its own next flush.
            _ = self.client.flush();
        }
    }

    /// A client cannot know that a request of our own resumes the program, so it is told.
    fn browse(&mut self, motion: Motion) -> Answer {
        self.resume(motion)?;
        self.tell_continued();
        Ok(None)
    }

    fn tell_continued(&mut self) {
        let all = ContinuedEventBody { thread_id: THREAD, all_threads_continued: Some(true) };
        self.client.tell(Event::Continued(all));
    }

    fn step(
        &mut self,
        motion: fn(Granularity) -> Motion,
        asked: Option<SteppingGranularity>,
    ) -> Result<(), String> {
        let chosen = self.launch.as_ref().ok_or(NOT_LAUNCHED)?.stepping();
        self.resume(motion(match (asked, chosen) {
            (Some(SteppingGranularity::Instruction), _) | (None, Stepping::Component) => {
                Granularity::Component
            }
            _ => Granularity::Statement,
        }))
    }

    fn resume(&mut self, motion: Motion) -> Result<(), String> {
        self.stopped()?;
        self.running()?.resume(motion);
        self.gallery.resume();
        self.has_turn = true;
        Ok(())
    }

    fn change_breakpoints<T>(
        &mut self,
        change: impl FnOnce(&mut Breakpoints, Placer<'_>) -> T,
    ) -> T {
        let (placer, breakpoints) = self.placer();
        let result = change(breakpoints, placer);
        if let (Some(run), Some(launch)) = (&mut self.run, &self.launch) {
            self.breakpoints.arm(&mut run.debugger, launch.no_debug);
        }
        result
    }
}

// The parts of the session that a handler needs.
impl Session {
    fn running(&mut self) -> Result<&mut Run, String> {
        self.run.as_mut().ok_or_else(|| why_no_run(self.launch.as_ref()))
    }

    fn stopped(&mut self) -> Result<Stopped<'_>, String> {
        let run = self.run.as_mut().ok_or_else(|| why_no_run(self.launch.as_ref()))?;
        run.stopped(&mut self.client, &mut self.gallery, &self.sources)
    }

    fn placer(&mut self) -> (Placer<'_>, &mut Breakpoints) {
        let Session { client, sources, launcher, run, launch, breakpoints, .. } = self;
        let debugger = run.as_ref().map(|run| &run.debugger).ok_or(why_no_run(launch.as_ref()));
        (Placer { client, sources, launcher, debugger }, breakpoints)
    }
}

const NOT_LAUNCHED: &str = "No program has been launched.";

fn why_no_run(launch: Option<&Launch>) -> String {
    if launch.is_some() { "The program has ended." } else { NOT_LAUNCHED }.to_owned()
}

fn parse<T: DeserializeOwned>(request: &str, arguments: Value) -> Result<T, String> {
    serde_json::from_value(arguments).map_err(|error| malformed(request, &error))
}

fn malformed(request: &str, error: &serde_json::Error) -> String {
    format!("The arguments of {} are wrong: {error}.", quoted(request))
}
