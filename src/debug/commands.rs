//! What can be typed at the `(debug)` prompt.

use std::path::Path;

use debugger::{Breakpoint, Container, Effects, Granularity, Motion, Rule, Trigger};
use syntax::quoted;

use super::{Session, screen};
use crate::report::printable;

/// Each command's name, its short form, its arguments and what it does.
const COMMANDS: [(&str, &str, &str, &str); 20] = [
    ("step", "s", "", "go to the next component or statement, into calls"),
    ("next", "n", "", "finish this statement or expression"),
    ("out", "o", "", "finish this call"),
    ("continue", "c", "", "run to a breakpoint"),
    ("back", "b", "", "undo a step"),
    ("reverse", "r", "", "run backwards to a breakpoint"),
    ("restart", "", "", "go back to the beginning of this call"),
    ("by", "", "component|statement", "choose the size of a step"),
    ("break", "", "[WHERE [if TEST]]", "stop at a LINE, FILE:LINE or function; alone, list all"),
    ("watch", "", "NAME [if TEST]", "stop when a name is assigned"),
    ("delete", "", "NUMBER", "remove a breakpoint"),
    ("print", "p", "EXPRESSION", "evaluate here; it may assign"),
    ("env", "e", "", "show the environment"),
    ("diagram", "d", "[WITH...]", "draw it; with `unreachable`, `control`, FILE.svg"),
    ("control", "", "", "show control and stash"),
    ("calls", "", "", "list the pending calls"),
    ("up", "", "", "look at the caller"),
    ("down", "", "", "look at the callee"),
    ("help", "h", "", "show this list"),
    ("quit", "q", "", "leave"),
];

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    COMMANDS.iter().map(|&(name, ..)| name)
}

#[derive(PartialEq)]
pub(super) enum Then {
    Show(String),
    Run,
    Quit,
}

impl Session {
    pub(super) fn obey(&mut self, line: &str) -> Result<Then, String> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let short = COMMANDS.iter().find(|&&(_, short, ..)| short == word && !word.is_empty());
        let (call, granularity) = (self.call(), self.granularity);
        let motion = match (short.map_or(word, |&(name, ..)| name), rest.trim()) {
            ("step", "") => Motion::StepIn(granularity),
            ("next", "") => Motion::Next(granularity),
            ("out", "") => Motion::StepOut,
            ("continue", "") => Motion::Continue,
            ("back", "") => Motion::StepBack(granularity),
            ("reverse", "") => Motion::ReverseContinue,
            ("restart", "") => Motion::RestartCall(call.depth),
            ("quit", "") => return Ok(Then::Quit),
            (name, argument) => return self.answer(name, argument).map(Then::Show),
        };
        self.last_step = Some(line.to_owned());
        self.debugger.resume(motion);
        Ok(Then::Run)
    }

    /// The commands that leave the program where it is.
    fn answer(&mut self, name: &str, argument: &str) -> Result<String, String> {
        let (debugger, call) = (&self.debugger, self.call());
        Ok(match (name, argument) {
            ("", _) => String::new(),
            ("by", "component") => self.step_by(Granularity::Component, argument),
            ("by", "statement") => self.step_by(Granularity::Statement, argument),
            ("break", "") if self.breakpoints.is_empty() => {
                "There are no breakpoints.\n".to_owned()
            }
            ("break", "") => self.breakpoints.iter().map(|(_, listed)| listed.as_str()).collect(),
            // To those who know gdb, `b 12` is no step back.
            ("break" | "back", place) => self.add_breakpoint(place)?,
            ("watch", name) if !name.is_empty() => self.add_watch(name)?,
            ("delete", number) if !number.is_empty() => self.delete(number)?,
            ("print", expression) if !expression.is_empty() => self.print(expression)?,
            ("env", "") => screen::environment(debugger, call),
            ("control" | "stash", "") => screen::control_and_stash(debugger, call, 20),
            ("diagram", words) => self.diagram(words)?,
            ("calls", "") => screen::calls(debugger, call),
            ("up", "") => {
                let caller = debugger.depths().find(|&depth| depth < call.depth);
                self.look_at(caller.ok_or("The program has no caller.")?)
            }
            ("down", "") => {
                let callee = debugger.depths().take_while(|&depth| depth > call.depth).last();
                self.look_at(callee.ok_or("This is the innermost call.")?)
            }
            ("help", _) => help(),
            _ => {
                return Err(match COMMANDS.iter().find(|&&(known, ..)| known == name) {
                    Some((_, _, "", _)) => format!("Write `{name}` by itself."),
                    Some((_, _, arguments, _)) => format!("Write `{name} {arguments}`."),
                    None => format!("There is no command {}. `help` lists them.", quoted(name)),
                });
            }
        })
    }

    fn step_by(&mut self, granularity: Granularity, name: &str) -> String {
        self.granularity = granularity;
        format!("Stepping by {name}.\n")
    }

    fn look_at(&mut self, depth: usize) -> String {
        self.depth = depth;
        screen::component(&self.debugger, self.call(), "Looking")
            + &screen::environment(&self.debugger, self.call())
    }

    fn print(&mut self, expression: &str) -> Result<String, String> {
        let evaluation = self.debugger.evaluate(self.call(), expression, Effects::Keep)?;
        let machine = self.debugger.machine();
        let value =
            machine.printed(evaluation.value).unwrap_or_else(|_| machine.preview(evaluation.value));
        Ok(printable(&format!("{}{value}\n", evaluation.output)).into_owned())
    }

    pub(super) fn add_breakpoint(&mut self, argument: &str) -> Result<String, String> {
        let (place, condition) = split_condition(argument);
        let machine = self.debugger.machine();
        let (file, line) = place.rsplit_once(':').unwrap_or(("", place));
        let location = match line.parse::<u32>() {
            Ok(line) => {
                let unit = machine
                    .files()
                    .rfind(|&unit| machine.module(unit).path.ends_with(Path::new(file)));
                let unit =
                    unit.ok_or_else(|| format!("The program has no file {}.", quoted(file)))?;
                let location =
                    line.checked_sub(1).and_then(|line| self.debugger.locate_line(unit, line));
                location.ok_or_else(|| format!("There is no code on line {line} or after it."))?
            }
            Err(_) => (self.debugger.locate_function(place)).ok_or_else(|| {
                format!("{} is neither a line nor a function of the program.", quoted(place))
            })?,
        };
        let at = screen::position(machine.module(location.unit), location.range);
        self.add(location.trigger, condition, &format!("at {at}"))
    }

    fn add_watch(&mut self, argument: &str) -> Result<String, String> {
        let (name, condition) = split_condition(argument);
        let found = self.debugger.look_up(self.call(), name);
        let (frame, _) =
            found.ok_or_else(|| format!("No frame here has the name {}.", quoted(name)))?;
        let (place, description) = self.debugger.place(Container::Frame(frame), name)?;
        self.add(Trigger::Write(place), condition, &format!("on {description}"))
    }

    fn add(
        &mut self,
        trigger: Trigger,
        condition: Option<&str>,
        place: &str,
    ) -> Result<String, String> {
        let id = self.breakpoints.last().map_or(1, |(last, _)| last.id + 1);
        let breakpoint = Breakpoint { id, trigger, rule: Rule::new(condition, None, None)? };
        let condition = condition.map(|test| format!(" if {test}")).unwrap_or_default();
        let listed = printable(&format!("Breakpoint {id} {place}{condition}\n")).into_owned();
        self.breakpoints.push((breakpoint, listed.clone()));
        self.arm();
        Ok(listed)
    }

    fn delete(&mut self, number: &str) -> Result<String, String> {
        let index = self.breakpoints.iter().position(|(each, _)| number.parse() == Ok(each.id));
        self.breakpoints
            .remove(index.ok_or_else(|| format!("There is no breakpoint {}.", quoted(number)))?);
        self.arm();
        Ok(format!("Breakpoint {number} is gone.\n"))
    }

    fn arm(&mut self) {
        self.debugger
            .set_breakpoints(self.breakpoints.iter().map(|(each, _)| each.clone()).collect());
    }
}

fn split_condition(argument: &str) -> (&str, Option<&str>) {
    argument.split_once(" if ").map_or((argument, None), |(place, test)| (place.trim(), Some(test)))
}

fn help() -> String {
    let rows = COMMANDS.iter().map(|(name, short, arguments, effect)| {
        format!("  {short:1}  {:26}{effect}\n", format!("{name} {arguments}"))
    });
    rows.collect::<String>() + "Enter repeats the last step, and Ctrl-C pauses a running program.\n"
}
