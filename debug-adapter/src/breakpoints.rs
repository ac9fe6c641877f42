//! The breakpoints that the client has asked for, and where each has come to rest.

use dap::events::{BreakpointEventBody, Event};
use dap::requests::{
    BreakpointLocationsArguments, DataBreakpointInfoArguments, SetBreakpointsArguments,
    SetDataBreakpointsArguments, SetExceptionBreakpointsArguments, SetFunctionBreakpointsArguments,
};
use dap::responses::{
    BreakpointLocationsResponse, DataBreakpointInfoResponse, ResponseBody, SetBreakpointsResponse,
    SetDataBreakpointsResponse, SetExceptionBreakpointsResponse, SetFunctionBreakpointsResponse,
};
use dap::types::{
    Breakpoint, BreakpointEventReason, BreakpointLocation, DataBreakpointAccessType,
    OutputEventCategory, StoppedEventReason,
};
use debugger::{BreakpointId, Container, Debugger, Rule, Trigger};
use evaluator::{Place, Unit};
use serde_json::json;
use syntax::{TextRange, quoted};

use crate::client::Span;
use crate::launch::Launch;
use crate::session::{Reply, Session};
use crate::sources::File;

pub(crate) const ERROR_FILTER: &str = "error";

#[derive(Default)]
pub(crate) struct Breakpoints {
    all: Vec<Requested>,
    last_id: BreakpointId,
    ignores_errors: bool,
    /// What each `dataId` stands for, as long as the run lasts.
    places: Vec<Option<Place>>,
}

struct Requested {
    id: BreakpointId,
    target: Target,
    rule: Result<Rule, String>,
    /// `None` if it has found no place in the launched program.
    trigger: Option<Trigger>,
    /// What the client was last told of it.
    told: Breakpoint,
}

#[derive(PartialEq)]
enum Target {
    Line { file: File, line: i64, column: Option<i64> },
    Function(String),
    Data(String),
}

impl Breakpoints {
    pub(crate) fn reason_to_stop(&self, ids: &[BreakpointId]) -> StoppedEventReason {
        match self.all.iter().find(|each| ids.contains(&each.id)).map(|each| &each.target) {
            Some(Target::Function(_)) => StoppedEventReason::Function,
            Some(Target::Data(_)) => StoppedEventReason::Data,
            _ => StoppedEventReason::Breakpoint,
        }
    }
}

impl Session {
    pub(crate) fn set_breakpoints(&mut self, arguments: SetBreakpointsArguments) -> Reply {
        let file = self.sources.file(&arguments.source)?;
        let wanted = arguments.breakpoints.unwrap_or_default().into_iter().map(|each| {
            let [condition, hits, message] =
                [&each.condition, &each.hit_condition, &each.log_message].map(Option::as_deref);
            let target = Target::Line { file: file.clone(), line: each.line, column: each.column };
            (target, Rule::new(condition, hits, message))
        });
        let is_in_file =
            |old: &Target| matches!(old, Target::Line { file: own, .. } if *own == file);
        let breakpoints = self.replace(is_in_file, wanted, self.stand_in(&file).as_ref());
        Ok(ResponseBody::SetBreakpoints(SetBreakpointsResponse { breakpoints }))
    }

    pub(crate) fn set_function_breakpoints(
        &mut self,
        arguments: SetFunctionBreakpointsArguments,
    ) -> Reply {
        let wanted = arguments.breakpoints.into_iter().map(|each| {
            let rule = Rule::new(each.condition.as_deref(), each.hit_condition.as_deref(), None);
            (Target::Function(each.name), rule)
        });
        let breakpoints = self.replace(|old| matches!(old, Target::Function(_)), wanted, None);
        Ok(ResponseBody::SetFunctionBreakpoints(SetFunctionBreakpointsResponse { breakpoints }))
    }

    pub(crate) fn set_data_breakpoints(&mut self, arguments: SetDataBreakpointsArguments) -> Reply {
        let wanted = arguments.breakpoints.into_iter().map(|each| {
            let rule = Rule::new(each.condition.as_deref(), each.hit_condition.as_deref(), None);
            (Target::Data(each.data_id), rule)
        });
        let breakpoints = self.replace(|old| matches!(old, Target::Data(_)), wanted, None);
        Ok(ResponseBody::SetDataBreakpoints(SetDataBreakpointsResponse { breakpoints }))
    }

    pub(crate) fn set_exception_breakpoints(
        &mut self,
        arguments: &SetExceptionBreakpointsArguments,
    ) -> Reply {
        self.breakpoints.ignores_errors =
            !arguments.filters.iter().any(|filter| filter == ERROR_FILTER);
        self.arm();
        Ok(ResponseBody::SetExceptionBreakpoints(SetExceptionBreakpointsResponse {
            breakpoints: None,
        }))
    }

    pub(crate) fn data_breakpoint_info(
        &mut self,
        arguments: &DataBreakpointInfoArguments,
    ) -> Reply {
        let (debugger, name) = (self.stopped()?, &arguments.name);
        let container = match arguments.variables_reference.filter(|&reference| reference != 0) {
            Some(reference) => self.handles.get(reference)?.container,
            None => (debugger.look_up(self.call(arguments.frame_id)?, name))
                .map_or(Container::Global, |(frame, _)| Container::Frame(frame)),
        };
        let info = match debugger.place(container, name) {
            Ok((place, description)) => {
                self.breakpoints.places.push(Some(place));
                DataBreakpointInfoResponse {
                    data_id: Some((self.breakpoints.places.len() - 1).to_string()),
                    description,
                    access_types: Some(vec![DataBreakpointAccessType::Write]),
                    can_persist: Some(false),
                }
            }
            Err(description) => DataBreakpointInfoResponse { description, ..Default::default() },
        };
        Ok(ResponseBody::DataBreakpointInfo(info))
    }

    pub(crate) fn breakpoint_locations(
        &mut self,
        arguments: &BreakpointLocationsArguments,
    ) -> Reply {
        let file = self.sources.file(&arguments.source)?;
        let stand_in = self.stand_in(&file);
        let mut breakpoints = Vec::new();
        if let Ok((debugger, unit)) = self.find(&file, stand_in.as_ref()) {
            let (module, line) = (debugger.machine().module(unit), arguments.line);
            let start = self.client.offset(module, line, arguments.column.unwrap_or(0));
            let end_line = arguments.end_line.unwrap_or(line);
            let end =
                self.client.offset(module, end_line, arguments.end_column.unwrap_or(i64::MAX));
            for range in debugger.suggested_locations(unit, TextRange::new(start, end.max(start))) {
                let Span { line, column, .. } = self.client.span(module, range);
                breakpoints.push(BreakpointLocation {
                    line,
                    column: Some(column),
                    ..Default::default()
                });
            }
        }
        Ok(ResponseBody::BreakpointLocations(BreakpointLocationsResponse { breakpoints }))
    }

    /// After a launch or a restart.
    pub(crate) fn place_breakpoints_again(&mut self) {
        self.breakpoints.places.fill(None);
        let mut all = std::mem::take(&mut self.breakpoints.all);
        for requested in &mut all {
            let before = json!(requested.told);
            self.place(requested, None);
            if json!(requested.told) != before {
                let breakpoint = requested.told.clone();
                let reason = BreakpointEventReason::Changed;
                self.client.tell(Event::Breakpoint(BreakpointEventBody { reason, breakpoint }));
            }
        }
        self.breakpoints.all = all;
        self.arm();
    }

    /// Replaces the breakpoints of one group. One that is asked for again keeps its id and its hits.
    fn replace(
        &mut self,
        is_in_group: impl Fn(&Target) -> bool,
        wanted: impl Iterator<Item = (Target, Result<Rule, String>)>,
        stand_in: Option<&Debugger>,
    ) -> Vec<Breakpoint> {
        let mut old: Vec<Requested> =
            self.breakpoints.all.extract_if(.., |each| is_in_group(&each.target)).collect();
        let mut answers = Vec::new();
        for (target, rule) in wanted {
            let same = old.iter().position(|each| each.target == target && each.rule == rule);
            if let (None, Err(fault)) = (same, &rule) {
                self.client.print(OutputEventCategory::Console, format!("{fault}\n"));
            }
            self.breakpoints.last_id += u32::from(same.is_none());
            let id = same.map_or(self.breakpoints.last_id, |same| old.swap_remove(same).id);
            let mut requested =
                Requested { id, target, rule, trigger: None, told: Breakpoint::default() };
            self.place(&mut requested, stand_in);
            answers.push(requested.told.clone());
            self.breakpoints.all.push(requested);
        }
        self.arm();
        answers
    }

    fn place(&self, requested: &mut Requested, stand_in: Option<&Debugger>) {
        let found = requested.rule.clone().and_then(|_| self.locate(&requested.target, stand_in));
        requested.trigger = found.as_ref().ok().map(|(trigger, _)| trigger.clone());
        let told = match found {
            Ok((_, position)) => Breakpoint { verified: true, ..position },
            Err(message) => Breakpoint { message: Some(message), ..Breakpoint::default() },
        };
        requested.told = Breakpoint { id: Some(requested.id.into()), ..told };
    }

    fn locate(
        &self,
        target: &Target,
        stand_in: Option<&Debugger>,
    ) -> Result<(Trigger, Breakpoint), String> {
        let (debugger, location, source) = match target {
            Target::Line { file, line, column } => {
                let (debugger, unit) = self.find(file, stand_in)?;
                let module = debugger.machine().module(unit);
                let location = match column {
                    Some(column) => {
                        debugger.locate_column(unit, self.client.offset(module, *line, *column))
                    }
                    None => debugger.locate_line(unit, self.client.line(*line)),
                };
                (debugger, location.ok_or("There is no code on this line or after it.")?, None)
            }
            Target::Function(name) => {
                let debugger = self.debugger()?;
                let location = (debugger.locate_function(name.trim())).ok_or_else(|| {
                    format!("The program neither declares nor calls a function {}.", quoted(name))
                })?;
                let source = self.sources.source(debugger.machine(), location.unit);
                (debugger, location, Some(source))
            }
            Target::Data(id) => {
                let place =
                    id.parse().ok().and_then(|id: usize| *self.breakpoints.places.get(id)?);
                let place = place.ok_or("What this breakpoint watched is not part of this run.")?;
                return Ok((Trigger::Write(place), Breakpoint::default()));
            }
        };
        let module = debugger.machine().module(location.unit);
        let Span { line, column, .. } = self.client.span(module, location.range);
        let position =
            Breakpoint { source, line: Some(line), column: Some(column), ..Default::default() };
        Ok((location.trigger, position))
    }

    /// Before `launch`, a file is loaded as a program by itself, to say where breakpoints will be.
    fn stand_in(&self, file: &File) -> Option<Debugger> {
        match file {
            File::OnDisk(path) if self.debugger.is_none() && path.is_file() => {
                self.load(path, &Launch::default()).ok()
            }
            _ => None,
        }
    }

    fn find<'a>(
        &'a self,
        file: &File,
        stand_in: Option<&'a Debugger>,
    ) -> Result<(&'a Debugger, Unit), String> {
        let (debugger, unit) = match stand_in {
            Some(debugger) => (debugger, debugger.machine().files().next_back()),
            None => (self.debugger()?, self.sources.unit(file)),
        };
        Ok((debugger, unit.ok_or("This file is not part of the program.")?))
    }

    fn arm(&mut self) {
        let (Some(debugger), Some(launch)) = (&mut self.debugger, &self.launch) else { return };
        let placed = self.breakpoints.all.iter().filter(|_| !launch.no_debug).filter_map(|each| {
            let (trigger, rule) = (each.trigger.clone()?, each.rule.clone().ok()?);
            Some(debugger::Breakpoint { id: each.id, trigger, rule })
        });
        debugger.set_breakpoints(placed.collect());
        debugger.set_stop_on_error(!launch.no_debug && !self.breakpoints.ignores_errors);
    }
}
