//! Whether a breakpoint stops the program at a pause, and what a log point says there.

use evaluator::{Effects, Machine, PauseId, Place};
use syntax::{Kind, quoted};

use crate::evaluate::check_syntax;
use crate::hits::{HitCondition, Hits};
use crate::timeline::{CutShort, Moment};
use crate::{Debugger, Event, Reason};

/// Chosen by the front end.
pub type BreakpointId = u32;

#[derive(Clone, Debug, PartialEq)]
pub struct Breakpoint {
    pub id: BreakpointId,
    pub trigger: Trigger,
    pub rule: Rule,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Trigger {
    /// Before any of these.
    Pauses(Vec<PauseId>),
    /// After each assignment to this.
    Write(Place),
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
    /// A log point is silent up to here, where it has been before.
    logged_until: Option<Moment>,
}

impl Breakpoints {
    pub(crate) fn new(machine: &Machine, stop_at_debugger: bool) -> Breakpoints {
        let statements = machine.pauses().filter(|(_, pause)| {
            stop_at_debugger
                && matches!(machine.module(pause.unit).tree()[pause.node], Kind::Debugger)
        });
        Breakpoints {
            armed: Vec::new(),
            debugger_statements: statements.map(|(id, _)| id).collect(),
        }
    }

    pub(crate) fn can_stop(&self) -> bool {
        !self.armed.is_empty() || !self.debugger_statements.is_empty()
    }

    pub(crate) fn count_hits(&self) -> bool {
        self.armed.iter().any(|armed| armed.breakpoint.rule.hits.is_some())
    }

    pub(crate) fn forget_after(&mut self, moment: Moment) {
        for armed in &mut self.armed {
            armed.hits.forget_after(moment);
            armed.logged_until = armed.logged_until.min(Some(moment));
        }
    }
}

impl Debugger {
    /// Replaces all breakpoints, at any time. One that is as before keeps its count of hits.
    pub fn set_breakpoints(&mut self, breakpoints: Vec<Breakpoint>) {
        let mut old = std::mem::take(&mut self.breakpoints.armed);
        let (mut traps, mut watched) = (self.breakpoints.debugger_statements.clone(), Vec::new());
        for mut breakpoint in breakpoints {
            if let Trigger::Pauses(pauses) = &mut breakpoint.trigger
                && breakpoint.rule.has_expressions()
            {
                self.move_to_loop_tests(pauses);
            }
            match &breakpoint.trigger {
                Trigger::Pauses(pauses) => traps.extend(pauses),
                Trigger::Write(place) => watched.push(*place),
            }
            self.breakpoints.armed.push(
                match old.iter().position(|armed| armed.breakpoint == breakpoint) {
                    Some(same) => old.swap_remove(same),
                    None => Armed { breakpoint, hits: Hits::default(), logged_until: None },
                },
            );
        }
        self.timeline.look_out_for(traps, watched);
        self.note_new_breakpoints();
    }

    /// The reason to stop at the pause just reached, if there is one. Asking twice changes nothing.
    pub(crate) fn test_breakpoints(
        &mut self,
        wrote: Option<Place>,
        direction: Direction,
    ) -> Result<Option<Reason>, CutShort> {
        let pause = self.running_call().pause;
        let mut armed = std::mem::take(&mut self.breakpoints.armed);
        let mut stopping = Vec::new();
        let tested = armed.iter_mut().try_for_each(|armed| {
            let is_reached = match &armed.breakpoint.trigger {
                Trigger::Pauses(pauses) => pauses.contains(&pause),
                Trigger::Write(place) => wrote == Some(*place),
            };
            if is_reached && self.stops(armed, direction)? {
                stopping.push(armed.breakpoint.id);
            }
            Ok(())
        });
        self.breakpoints.armed = armed;
        tested?;
        Ok(if stopping.is_empty() {
            let statement = self.breakpoints.debugger_statements.binary_search(&pause);
            statement.ok().map(|_| Reason::DebuggerStatement)
        } else {
            Some(Reason::Breakpoints(stopping))
        })
    }

    fn stops(&mut self, armed: &mut Armed, direction: Direction) -> Result<bool, CutShort> {
        let (Rule { condition, hits, message }, now) =
            (&armed.breakpoint.rule, self.timeline.now());
        if message.is_some()
            && (direction == Direction::Backwards || Some(now) <= armed.logged_until)
        {
            return Ok(false);
        }
        if let Some(condition) = condition {
            let holds = self.holds(condition);
            self.check_interrupt()?;
            match holds {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(why) => {
                    self.events.push_back(Event::Log(broken(condition, &why)));
                    return Ok(true);
                }
            }
        }
        if hits.is_some_and(|wanted| !armed.hits.count(now, wanted)) {
            return Ok(false);
        }
        let Some(message) = message else { return Ok(true) };
        let line = self.interpolate(message);
        self.check_interrupt()?;
        self.events.push_back(Event::Log(line));
        armed.logged_until = Some(now);
        if let Some(HitCondition::Every(_)) = hits {
            // A log point is not tested in the past, so whole periods need not be remembered.
            armed.hits = Hits::default();
        }
        Ok(false)
    }

    fn check_interrupt(&self) -> Result<(), CutShort> {
        if self.machine().options().interrupt.is_raised() { Err(CutShort) } else { Ok(()) }
    }

    fn holds(&mut self, condition: &str) -> Result<bool, String> {
        let value = self.evaluate(self.top(), condition, Effects::Undo)?.value;
        let not_boolean =
            || format!("It must be a boolean, but is {}.", self.machine().preview(value));
        value.as_boolean().ok_or_else(not_boolean)
    }

    /// Replaces each `{expression}` by its value.
    fn interpolate(&mut self, message: &str) -> String {
        let (mut line, mut rest) = (String::new(), message);
        while let Some((before, expression, after)) = split_at_braces(rest) {
            let shown = match self.evaluate(self.top(), expression, Effects::Undo) {
                Ok(evaluation) => (self.machine().text(evaluation.value))
                    .unwrap_or_else(|| self.machine().preview(evaluation.value)),
                Err(why) => format!("<{why}>"),
            };
            line = line + before + &shown;
            rest = after;
        }
        line + rest
    }
}

/// The text before the first `{`, that between it and its `}`, and that after.
fn split_at_braces(text: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = text.split_once('{')?;
    let mut open = 1;
    let end = rest.find(|c| {
        open += i32::from(c == '{') - i32::from(c == '}');
        open == 0
    })?;
    Some((before, &rest[..end], &rest[end + 1..]))
}
