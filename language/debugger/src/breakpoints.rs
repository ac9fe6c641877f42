//! Whether a breakpoint stops the program at a pause, and what a log point says there.

use evaluator::{Bytecode, Effects, PauseId, Value, WatchTarget};
use syntax::{Kind, quoted};

use crate::evaluate::{check_syntax, evaluate};
use crate::hits::{HitCondition, Hits};
use crate::locations::{Locator, Trigger};
use crate::moment::Moment;
use crate::motion::{BreakpointId, Reason};
use crate::timeline::{CutShort, Timeline};

#[derive(Clone, Debug, PartialEq)]
pub struct Breakpoint {
    pub id: BreakpointId,
    pub trigger: Trigger,
    pub rule: Rule,
}

/// What a breakpoint does when it is reached. By default, it stops the program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rule {
    condition: Option<String>,
    hits: Option<HitCondition>,
    /// To log instead of stopping.
    message: Option<String>,
}

impl Rule {
    /// A blank text counts as none. The error says which text is malformed.
    pub fn new(
        condition: Option<&str>,
        hits: Option<&str>,
        message: Option<&str>,
    ) -> Result<Rule, String> {
        let [condition, hits, message] =
            [condition, hits, message].map(|text| text.filter(|text| !text.trim().is_empty()));
        if let Some(condition) = condition {
            check_syntax(condition).map_err(|why| broken(condition, &why))?;
        }
        Ok(Rule {
            condition: condition.map(str::to_owned),
            hits: hits.map(str::parse).transpose()?,
            message: message.map(str::to_owned),
        })
    }

    fn has_expressions(&self) -> bool {
        self.condition.is_some() || self.message.is_some()
    }
}

fn broken(condition: &str, why: &str) -> String {
    format!("The breakpoint's condition {} does not work. {why}", quoted(condition))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Forwards,
    /// Forwards, with logging and counting but without stopping.
    PassingBy,
    /// Looking for a place to stop in the past, which logs nothing.
    Backwards,
}

pub(crate) struct Breakpoints {
    armed: Vec<Armed>,
    /// In order.
    debugger_statements: Vec<PauseId>,
}

struct Armed {
    breakpoint: Breakpoint,
    hits: Hits,
    /// Whether `hits` goes back to the start of the run, and not just to when the breakpoint was set.
    has_all_hits: bool,
    /// A log point is silent up to here, where it has been before.
    logged_until: Option<Moment>,
}

impl Breakpoints {
    pub(crate) fn new(bytecode: &Bytecode, stop_at_debugger: bool) -> Breakpoints {
        let mut debugger_statements = Vec::new();
        for (id, pause) in bytecode.pauses() {
            if stop_at_debugger
                && let Kind::Debugger = bytecode.module(pause.unit).tree()[pause.node]
            {
                debugger_statements.push(id);
            }
        }
        Breakpoints { armed: Vec::new(), debugger_statements }
    }

    /// Those that are no log points.
    fn stopping(&self) -> impl Iterator<Item = &Armed> {
        self.armed.iter().filter(|armed| armed.breakpoint.rule.message.is_none())
    }

    pub(crate) fn hits(&self, id: BreakpointId) -> usize {
        let armed = self.armed.iter().find(|armed| armed.breakpoint.id == id);
        armed.expect("the front end has set it").hits.counted()
    }

    /// Whether the past must be replayed from its start, to know where a hit count stops.
    pub(crate) fn must_count_hits(&self) -> bool {
        self.stopping().any(|armed| armed.breakpoint.rule.hits.is_some() && !armed.has_all_hits)
    }

    /// Call when the past has been replayed from its start.
    pub(crate) fn note_hits_counted(&mut self) {
        for armed in &mut self.armed {
            armed.has_all_hits = true;
        }
    }

    /// Nothing stops between the moment that this gives and `before`. Hits must have been counted.
    pub(crate) fn latest_chance(&self, before: Moment) -> Option<Moment> {
        if !self.debugger_statements.is_empty() {
            return Some(before);
        }
        let chance = |armed: &Armed| match armed.breakpoint.rule.hits {
            Some(condition) => armed.hits.last_wanted(before, condition),
            None => Some(before),
        };
        self.stopping().filter_map(chance).max()
    }

    pub(crate) fn forget_after(&mut self, moment: Moment) {
        for armed in &mut self.armed {
            armed.hits.forget_after(moment);
            armed.logged_until = armed.logged_until.min(Some(moment));
        }
    }

    /// Replaces all breakpoints. One that is as before keeps its count of hits.
    pub(crate) fn set(&mut self, breakpoints: Vec<Breakpoint>, timeline: &mut Timeline) {
        let mut old = std::mem::take(&mut self.armed);
        let mut traps = self.debugger_statements.clone();
        let mut watched = Vec::new();
        for mut breakpoint in breakpoints {
            match &mut breakpoint.trigger {
                Trigger::Pauses(pauses) => {
                    if breakpoint.rule.has_expressions() {
                        Locator { bytecode: timeline.machine.bytecode() }
                            .move_to_loop_tests(pauses);
                    }
                    traps.extend_from_slice(pauses);
                }
                Trigger::Write(place) => watched.push(*place),
            }
            self.armed.push(match old.iter().position(|armed| armed.breakpoint == breakpoint) {
                Some(same) => old.swap_remove(same),
                None => Armed {
                    breakpoint,
                    hits: Hits::default(),
                    has_all_hits: timeline.now() == timeline.start(),
                    logged_until: None,
                },
            });
        }
        timeline.set_traps(traps, watched);
    }

    /// The reason to stop at the pause just reached, if there is one. Asking twice changes nothing.
    pub(crate) fn test(
        &mut self,
        timeline: &mut Timeline,
        wrote: Option<WatchTarget>,
        direction: Direction,
        logs: &mut Vec<String>,
    ) -> Result<Option<Reason>, CutShort> {
        let pause = timeline.stack().running().pause;
        let mut stopping = Vec::new();
        for armed in &mut self.armed {
            let is_reached = match &armed.breakpoint.trigger {
                Trigger::Pauses(pauses) => pauses.contains(&pause),
                Trigger::Write(place) => wrote == Some(*place),
            };
            if is_reached && armed.stops(timeline, direction, logs)? {
                stopping.push(armed.breakpoint.id);
            }
        }
        Ok(if direction == Direction::PassingBy {
            None
        } else if !stopping.is_empty() {
            Some(Reason::Breakpoints(stopping))
        } else if self.debugger_statements.binary_search(&pause).is_ok() {
            Some(Reason::DebuggerStatement)
        } else {
            None
        })
    }
}

impl Armed {
    fn stops(
        &mut self,
        timeline: &mut Timeline,
        direction: Direction,
        logs: &mut Vec<String>,
    ) -> Result<bool, CutShort> {
        let Rule { condition, hits, message } = &self.breakpoint.rule;
        let now = timeline.now();
        let is_in_past = direction == Direction::Backwards || Some(now) <= self.logged_until;
        if message.is_some() && is_in_past {
            return Ok(false);
        }
        if let Some(condition) = condition {
            match holds(timeline, condition) {
                _ if timeline.is_interrupted() => return Err(CutShort),
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(_) if direction == Direction::PassingBy => return Ok(false),
                Err(why) => {
                    logs.push(broken(condition, &why));
                    return Ok(true);
                }
            }
        }
        if hits.is_some_and(|wanted| !self.hits.count(now, wanted)) {
            return Ok(false);
        }
        let Some(message) = message else { return Ok(true) };
        let line = interpolate(timeline, message);
        if timeline.is_interrupted() {
            return Err(CutShort);
        }
        logs.push(line);
        self.logged_until = Some(now);
        if let Some(HitCondition::Every(_)) = hits {
            // A log point is not tested in the past, so whole periods need not be remembered.
            self.hits = Hits::default();
        }
        Ok(false)
    }
}

fn value_here(timeline: &mut Timeline, expression: &str) -> Result<Value, String> {
    let call = timeline.stack().top();
    Ok(evaluate(timeline, call, expression, Effects::Undo)?.value)
}

fn holds(timeline: &mut Timeline, condition: &str) -> Result<bool, String> {
    let value = value_here(timeline, condition)?;
    value.as_boolean().ok_or_else(|| {
        format!("It must be a boolean, but is {}.", timeline.machine.values().preview(value))
    })
}

/// Replaces each `{expression}` by its value.
fn interpolate(timeline: &mut Timeline, message: &str) -> String {
    let mut line = String::new();
    let mut rest = message;
    while let Some((before, inside)) = rest.split_once('{')
        && let Some(end) = closing_brace(inside)
    {
        line += before;
        line += &match value_here(timeline, &inside[..end]) {
            Ok(value) => {
                let values = timeline.machine.values();
                values.text(value).unwrap_or_else(|| values.preview(value))
            }
            Err(why) => format!("<{why}>"),
        };
        rest = &inside[end + 1..];
    }
    line + rest
}

/// Where the brace is that closes one which was opened before the text.
fn closing_brace(text: &str) -> Option<usize> {
    let mut open = 1;
    text.find(|c| {
        open += i32::from(c == '{') - i32::from(c == '}');
        open == 0
    })
}
