//! The breakpoints that the client has asked for, and where each has come to rest.

use dap::events::{BreakpointEventBody, Event};
use dap::requests::{
    SetBreakpointsArguments, SetDataBreakpointsArguments, SetExceptionBreakpointsArguments,
    SetFunctionBreakpointsArguments,
};
use dap::responses::{
    DataBreakpointInfoResponse, ResponseBody, SetBreakpointsResponse, SetDataBreakpointsResponse,
    SetExceptionBreakpointsResponse, SetFunctionBreakpointsResponse,
};
use dap::types::{
    Breakpoint, BreakpointEventReason, DataBreakpointAccessType, OutputEventCategory,
    StoppedEventReason,
};
use debugger::{BreakpointId, Debugger, Rule, Trigger, Watchable};
use evaluator::WatchTarget;
use serde_json::json;

use crate::client::Reply;
use crate::placing::{Placed, Placer};
use crate::sources::File;

pub(crate) const ERROR_FILTER: &str = "error";
pub(crate) const END_FILTER: &str = "end";

#[derive(Default)]
pub(crate) struct Breakpoints {
    all: Vec<Requested>,
    last_id: BreakpointId,
    ignores_errors: bool,
    stops_at_end: bool,
    /// What each `dataId` stands for, as long as the run lasts.
    places: Vec<Option<WatchTarget>>,
}

/// A breakpoint as the client asks for it.
#[derive(PartialEq)]
struct Wish {
    target: Target,
    rule: Result<Rule, String>,
}

struct Requested {
    id: BreakpointId,
    wish: Wish,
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
    pub(crate) fn set_lines(
        &mut self,
        placer: Placer<'_>,
        arguments: SetBreakpointsArguments,
    ) -> Reply {
        let file = placer.sources.file(&arguments.source)?;
        let wishes = arguments.breakpoints.unwrap_or_default().into_iter().map(|each| Wish {
            target: Target::Line { file: file.clone(), line: each.line, column: each.column },
            rule: Rule::new(
                each.condition.as_deref(),
                each.hit_condition.as_deref(),
                each.log_message.as_deref(),
            ),
        });
        let is_in_file =
            |old: &Target| matches!(old, Target::Line { file: own, .. } if *own == file);
        let stand_in = placer.stand_in(&file);
        let breakpoints = self.replace(is_in_file, wishes, placer, stand_in.as_ref());
        Ok(ResponseBody::SetBreakpoints(SetBreakpointsResponse { breakpoints }))
    }

    pub(crate) fn set_functions(
        &mut self,
        placer: Placer<'_>,
        arguments: SetFunctionBreakpointsArguments,
    ) -> Reply {
        let wishes = arguments.breakpoints.into_iter().map(|each| Wish {
            rule: Rule::new(each.condition.as_deref(), each.hit_condition.as_deref(), None),
            target: Target::Function(each.name),
        });
        let breakpoints =
            self.replace(|old| matches!(old, Target::Function(_)), wishes, placer, None);
        Ok(ResponseBody::SetFunctionBreakpoints(SetFunctionBreakpointsResponse { breakpoints }))
    }

    pub(crate) fn set_data(
        &mut self,
        placer: Placer<'_>,
        arguments: SetDataBreakpointsArguments,
    ) -> Reply {
        let wishes = arguments.breakpoints.into_iter().map(|each| Wish {
            rule: Rule::new(each.condition.as_deref(), each.hit_condition.as_deref(), None),
            target: Target::Data(each.data_id),
        });
        let breakpoints = self.replace(|old| matches!(old, Target::Data(_)), wishes, placer, None);
        Ok(ResponseBody::SetDataBreakpoints(SetDataBreakpointsResponse { breakpoints }))
    }

    pub(crate) fn set_exceptions(&mut self, arguments: &SetExceptionBreakpointsArguments) -> Reply {
        self.ignores_errors = !arguments.filters.iter().any(|filter| filter == ERROR_FILTER);
        self.stops_at_end = arguments.filters.iter().any(|filter| filter == END_FILTER);
        let response = SetExceptionBreakpointsResponse { breakpoints: None };
        Ok(ResponseBody::SetExceptionBreakpoints(response))
    }

    /// The answer to `dataBreakpointInfo`.
    pub(crate) fn offer(&mut self, watchable: Result<Watchable, String>) -> ResponseBody {
        ResponseBody::DataBreakpointInfo(match watchable {
            Ok(Watchable { place, description }) => {
                self.places.push(Some(place));
                DataBreakpointInfoResponse {
                    data_id: Some((self.places.len() - 1).to_string()),
                    description,
                    access_types: Some(vec![DataBreakpointAccessType::Write]),
                    can_persist: Some(false),
                }
            }
            Err(description) => DataBreakpointInfoResponse { description, ..Default::default() },
        })
    }

    /// After a launch or a restart.
    pub(crate) fn place_again(&mut self, mut placer: Placer<'_>) {
        self.places.fill(None);
        for requested in &mut self.all {
            let before = json!(requested.told);
            requested.place(&mut placer, &self.places, None);
            if json!(requested.told) != before {
                let breakpoint = requested.told.clone();
                let reason = BreakpointEventReason::Changed;
                placer.client.tell(Event::Breakpoint(BreakpointEventBody { reason, breakpoint }));
            }
        }
    }

    /// Hands those that have a place to the debugger. With `no_debug`, nothing stops the program.
    pub(crate) fn arm(&self, debugger: &mut Debugger, no_debug: bool) {
        let mut armed = Vec::new();
        for Requested { id, wish, trigger, .. } in &self.all {
            if !no_debug && let (Some(trigger), Ok(rule)) = (trigger.clone(), wish.rule.clone()) {
                armed.push(debugger::Breakpoint { id: *id, trigger, rule });
            }
        }
        debugger.set_breakpoints(armed);
        debugger.set_stop_on_error(!no_debug && !self.ignores_errors);
        debugger.set_stop_at_end(!no_debug && self.stops_at_end);
    }

    pub(crate) fn reason_to_stop(&self, ids: &[BreakpointId]) -> StoppedEventReason {
        match self.all.iter().find(|each| ids.contains(&each.id)).map(|each| &each.wish.target) {
            Some(Target::Function(_)) => StoppedEventReason::Function,
            Some(Target::Data(_)) => StoppedEventReason::Data,
            _ => StoppedEventReason::Breakpoint,
        }
    }

    /// Replaces the breakpoints of one group. One that is asked for again keeps its id and its hits.
    fn replace(
        &mut self,
        is_in_group: impl Fn(&Target) -> bool,
        wishes: impl Iterator<Item = Wish>,
        mut placer: Placer<'_>,
        stand_in: Option<&Debugger>,
    ) -> Vec<Breakpoint> {
        let mut old: Vec<Requested> =
            self.all.extract_if(.., |each| is_in_group(&each.wish.target)).collect();
        let mut answers = Vec::new();
        for wish in wishes {
            let mut requested = if let Some(same) = old.iter().position(|each| each.wish == wish) {
                old.swap_remove(same)
            } else {
                if let Err(fault) = &wish.rule {
                    placer.client.print(OutputEventCategory::Console, format!("{fault}\n"));
                }
                self.last_id += 1;
                Requested { id: self.last_id, wish, trigger: None, told: Breakpoint::default() }
            };
            requested.place(&mut placer, &self.places, stand_in);
            answers.push(requested.told.clone());
            self.all.push(requested);
        }
        answers
    }
}

impl Requested {
    fn place(
        &mut self,
        placer: &mut Placer<'_>,
        places: &[Option<WatchTarget>],
        stand_in: Option<&Debugger>,
    ) {
        let placed = self.wish.rule.clone().and_then(|_| match &self.wish.target {
            Target::Line { file, line, column } => placer.on_line(file, *line, *column, stand_in),
            Target::Function(name) => placer.on_function(name),
            Target::Data(id) => {
                let place = id.parse().ok().and_then(|id: usize| *places.get(id)?);
                let place = place.ok_or("What this breakpoint watched is not part of this run.")?;
                Ok(Placed { trigger: Trigger::Write(place), position: Breakpoint::default() })
            }
        });
        let id = Some(self.id.into());
        match placed {
            Ok(Placed { trigger, position }) => {
                // Few clients show the message of a breakpoint that works.
                if let Some(moved) = &position.message
                    && position.message != self.told.message
                {
                    placer.client.print(OutputEventCategory::Console, format!("{moved}\n"));
                }
                self.trigger = Some(trigger);
                self.told = Breakpoint { id, verified: true, ..position };
            }
            Err(message) => {
                self.trigger = None;
                self.told = Breakpoint { id, message: Some(message), ..Breakpoint::default() };
            }
        }
    }
}
