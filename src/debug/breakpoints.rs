//! The commands `break`, `watch` and `delete`. Each gives the text to show, or why it cannot be done.

use std::path::Path;

use debugger::{Activation, Breakpoint, Container, Debugger, Location, Rule, Trigger, Watchable};
use syntax::quoted;

use super::screen;
use crate::report::printable;

#[derive(Default)]
pub(super) struct Breakpoints(Vec<Listed>);

struct Listed {
    breakpoint: Breakpoint,
    /// Its line in the list.
    text: String,
}

/// What to tell the user of a new breakpoint.
pub(super) struct Added {
    pub(super) text: String,
    /// It is not on the line that was asked for.
    pub(super) has_moved: bool,
}

/// What follows `break` or `watch`.
struct Argument<'a> {
    place: &'a str,
    condition: Option<&'a str>,
}

impl Argument<'_> {
    fn read(text: &str) -> Argument<'_> {
        match text.split_once(" if ") {
            Some((place, test)) => Argument { place: place.trim(), condition: Some(test) },
            None => Argument { place: text, condition: None },
        }
    }
}

impl Breakpoints {
    pub(super) fn list(&self) -> String {
        if self.0.is_empty() {
            return "There are no breakpoints.\n".to_owned();
        }
        self.0.iter().map(|listed| listed.text.as_str()).collect()
    }

    pub(super) fn add(&mut self, debugger: &mut Debugger, text: &str) -> Result<Added, String> {
        let Argument { place, condition } = Argument::read(text);
        let location = locate(debugger, place)?;
        let module = debugger.machine().bytecode().module(location.unit);
        let at = screen::position(module, location.range);
        let found = module.parse.lines.line(location.range.start()) + 1;
        let passed_by = file_and_line(place).map(|(_, line)| line).filter(|&line| line != found);
        let mut text = self.push(debugger, location.trigger, condition, &format!("at {at}"))?;
        if let Some(line) = passed_by {
            text +=
                &format!("Line {line} has nothing to stop at, so it has moved to line {found}.\n");
        }
        Ok(Added { text, has_moved: passed_by.is_some() })
    }

    pub(super) fn watch(
        &mut self,
        debugger: &mut Debugger,
        call: Activation,
        text: &str,
    ) -> Result<String, String> {
        let Argument { place: name, condition } = Argument::read(text);
        let Some(frame) = debugger.variables().frame_with(call, name) else {
            return Err(format!("No frame here has the name {}.", quoted(name)));
        };
        let Watchable { place, description } =
            debugger.variables().watchable(Container::Frame(frame), name)?;
        self.push(debugger, Trigger::Write(place), condition, &format!("on {description}"))
    }

    pub(super) fn delete(
        &mut self,
        debugger: &mut Debugger,
        number: &str,
    ) -> Result<String, String> {
        let Some(index) = self.0.iter().position(|each| number.parse() == Ok(each.breakpoint.id))
        else {
            return Err(format!("There is no breakpoint {}.", quoted(number)));
        };
        self.0.remove(index);
        self.arm(debugger);
        Ok(format!("Breakpoint {number} is gone.\n"))
    }

    fn push(
        &mut self,
        debugger: &mut Debugger,
        trigger: Trigger,
        condition: Option<&str>,
        place: &str,
    ) -> Result<String, String> {
        let id = self.0.last().map_or(1, |last| last.breakpoint.id + 1);
        let breakpoint = Breakpoint { id, trigger, rule: Rule::new(condition, None, None)? };
        let condition = condition.map(|test| format!(" if {test}")).unwrap_or_default();
        let text = printable(&format!("Breakpoint {id} {place}{condition}\n")).into_owned();
        self.0.push(Listed { breakpoint, text: text.clone() });
        self.arm(debugger);
        Ok(text)
    }

    fn arm(&self, debugger: &mut Debugger) {
        debugger.set_breakpoints(self.0.iter().map(|each| each.breakpoint.clone()).collect());
    }
}

/// The file is empty if the place names none.
fn file_and_line(place: &str) -> Option<(&str, u32)> {
    let (file, line) = place.rsplit_once(':').unwrap_or(("", place));
    Some((file, line.parse().ok()?))
}

/// A place is `LINE`, `FILE:LINE` or the name of a function.
fn locate(debugger: &Debugger, place: &str) -> Result<Location, String> {
    let Some((file, line)) = file_and_line(place) else {
        return debugger.locator().function(place).ok_or_else(|| {
            format!("{} is neither a line nor a function of the program.", quoted(place))
        });
    };
    let bytecode = debugger.machine().bytecode();
    let unit =
        bytecode.files().rfind(|&unit| bytecode.module(unit).path.ends_with(Path::new(file)));
    let unit = unit.ok_or_else(|| format!("The program has no file {}.", quoted(file)))?;
    let location = line.checked_sub(1).and_then(|line| debugger.locator().line(unit, line));
    location.ok_or_else(|| format!("There is no code on line {line} or after it."))
}
