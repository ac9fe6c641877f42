//! The place of a breakpoint as it is typed, for `debug` and for `diagram`.

use std::path::Path;

use debugger::{Debugger, Location};
use syntax::{ColumnUnit, Position, quoted};

/// `PLACE`, or `PLACE if CONDITION`.
pub(crate) struct Argument<'a> {
    pub(crate) place: &'a str,
    pub(crate) condition: Option<&'a str>,
}

impl Argument<'_> {
    pub(crate) fn read(text: &str) -> Argument<'_> {
        match text.split_once(" if ") {
            Some((place, test)) => Argument { place: place.trim(), condition: Some(test) },
            None => Argument { place: text, condition: None },
        }
    }
}

/// A place that is written as `[FILE:]LINE[:COLUMN]`. Both numbers count from 1.
pub(crate) struct InFile<'a> {
    /// Empty if the place names none.
    pub(crate) file: &'a str,
    pub(crate) line: u32,
    pub(crate) column: Option<u32>,
}

impl InFile<'_> {
    pub(crate) fn read(place: &str) -> Option<InFile<'_>> {
        let (before, last) = last_number(place)?;
        Some(match last_number(before) {
            Some((file, line)) => InFile { file, line, column: Some(last) },
            None => InFile { file: before, line: last, column: None },
        })
    }
}

/// What stands before the last colon, and the number after it.
fn last_number(text: &str) -> Option<(&str, u32)> {
    let (before, number) = text.rsplit_once(':').unwrap_or(("", text));
    Some((before, number.parse().ok()?))
}

/// A place is [in a file](InFile), or is the name of a function.
pub(crate) fn locate(debugger: &Debugger, place: &str) -> Result<Location, String> {
    let Some(InFile { file, line, column }) = InFile::read(place) else {
        return debugger.locator().function(place).ok_or_else(|| {
            format!("{} is neither a line nor a function of the program.", quoted(place))
        });
    };
    let bytecode = debugger.machine().bytecode();
    let unit =
        bytecode.files().rfind(|&unit| bytecode.module(unit).path.ends_with(Path::new(file)));
    let unit = unit.ok_or_else(|| format!("The program has no file {}.", quoted(file)))?;
    let location = line.checked_sub(1).and_then(|line| {
        let lines = &bytecode.module(unit).parse.lines;
        let Some(column) = column else { return debugger.locator().line(unit, line) };
        let offset = lines
            .offset(Position { line, column: column.saturating_sub(1) }, ColumnUnit::Character);
        debugger.locator().column(unit, offset)
    });
    location.ok_or_else(|| format!("There is no code on line {line} or after it."))
}
