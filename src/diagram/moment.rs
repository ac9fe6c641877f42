//! The moment that is drawn, or that a page begins at. A breakpoint finds it.

use std::io::Write;
use std::num::NonZero;

use clap::{ArgGroup, Args, value_parser};
use debugger::{Breakpoint, BreakpointId, Debugger, Location, Rule};
use syntax::{ColumnUnit, quoted};

use crate::places::{Argument, InFile, locate};
use crate::report::plain_note;
use crate::status::Trouble;
use crate::streams;

const BREAKPOINT: BreakpointId = 1;

#[derive(Args)]
#[command(group(ArgGroup::new("moment").args(["line", "place"])))]
pub(super) struct MomentFlags {
    /// Draw when this line is reached, before it is evaluated [default: at the end]
    #[arg(long, value_name = "N")]
    line: Option<NonZero<u32>>,
    /// Draw where this breakpoint stops: `LINE`, `LINE:COLUMN`, `FILE:LINE` or a function's name,
    /// and then perhaps `if CONDITION`
    #[arg(long = "break", value_name = "PLACE")]
    place: Option<String>,
    /// Draw when that happens for the Nth time
    #[arg(long, value_name = "N", requires = "moment", default_value_t = 1)]
    #[arg(value_parser = value_parser!(u32).range(1..=10_000_000))]
    hit: u32,
}

pub(super) struct Moment {
    location: Location,
    place: Place,
    condition: Option<String>,
    hit: u32,
}

enum Place {
    /// With the file as it was typed, which may be empty.
    Line(String),
    Column(String),
    Function(String),
}

impl MomentFlags {
    pub(super) fn is_given(&self) -> bool {
        self.line.is_some() || self.place.is_some()
    }

    /// Sets the breakpoint, if a moment has been asked for.
    pub(super) fn arm(&self, debugger: &mut Debugger) -> Result<Option<Moment>, Trouble> {
        let Some(text) = self.line.map(|line| line.to_string()).or(self.place.clone()) else {
            return Ok(None);
        };
        let Argument { place, condition } = Argument::read(text.trim());
        let location = locate(debugger, place).map_err(Trouble::Refused)?;
        let rule = Rule::new(condition, Some(&self.hit.to_string()), None);
        let trigger = location.trigger.clone();
        let rule = rule.map_err(Trouble::Refused)?;
        debugger.set_breakpoints(vec![Breakpoint { id: BREAKPOINT, trigger, rule }]);

        let in_file = InFile::read(place);
        let place = match &in_file {
            Some(InFile { file, column: None, .. }) => Place::Line((*file).to_owned()),
            Some(InFile { file, .. }) => Place::Column((*file).to_owned()),
            None => Place::Function(place.to_owned()),
        };
        let condition = condition.map(|condition| condition.trim().to_owned());
        let moment = Moment { location, place, condition, hit: self.hit };
        let found = moment.start(debugger).line + 1;
        if let Some(InFile { line, .. }) = in_file
            && line != found
        {
            note(&format!("Line {line} has nothing to stop at, so this draws line {found}."));
        }
        Ok(Some(moment))
    }
}

impl Moment {
    /// Says how near a program came that has ended without the moment.
    pub(super) fn missed(&self, debugger: &Debugger) -> String {
        let start = self.start(debugger);
        let of = |file: &str| if file.is_empty() { String::new() } else { format!(" of {file}") };
        let mut event = match &self.place {
            Place::Line(file) => format!("reaching line {}{}", start.line + 1, of(file)),
            Place::Column(file) => {
                format!("reaching line {}, column {}{}", start.line + 1, start.column + 1, of(file))
            }
            Place::Function(name) => format!("calling {}", quoted(name)),
        };
        if let Some(condition) = &self.condition {
            event += &format!(" with {} true", quoted(condition));
        }
        let often = match debugger.hits(BREAKPOINT) {
            0 => return format!("The program ended without {event}."),
            1 => "once".to_owned(),
            2 => "twice".to_owned(),
            hits => format!("{hits} times"),
        };
        format!("The program ended after {event} only {often}, but `--hit` is {}.", self.hit)
    }

    /// Whoever names the line of a lambda often means its body.
    pub(super) fn advise(&self, debugger: &Debugger) {
        let Place::Line(file) = &self.place else { return };
        let unit = self.location.unit;
        let Some(body) = debugger.locator().lambda_on_line(unit, self.start(debugger).line) else {
            return;
        };
        let lines = &debugger.machine().bytecode().module(unit).parse.lines;
        let start = lines.position(body.start(), ColumnUnit::Character);
        let file = if file.is_empty() { String::new() } else { format!("{file}:") };
        let place = format!("{file}{}:{}", start.line + 1, start.column + 1);
        note(&format!("To count the calls of the lambda on that line, write `--break {place}`."));
    }

    fn start(&self, debugger: &Debugger) -> syntax::Position {
        let lines = &debugger.machine().bytecode().module(self.location.unit).parse.lines;
        lines.position(self.location.range.start(), ColumnUnit::Character)
    }
}

fn note(sentence: &str) {
    _ = writeln!(streams::stderr(), "{}", plain_note(sentence));
}
