//! From the client's lines and names to places in the program.

use dap::requests::BreakpointLocationsArguments;
use dap::responses::{BreakpointLocationsResponse, ResponseBody};
use dap::types::{Breakpoint, BreakpointLocation};
use debugger::{Debugger, Location, Trigger};
use evaluator::Unit;
use syntax::{TextRange, quoted};

use crate::client::{Client, Reply};
use crate::edits::Edit;
use crate::launch::{Launch, Launcher};
use crate::sources::{File, Sources};

const CHANGED: &str = "This line has changed since the run began. Restart to stop here.";

pub(crate) struct Placer<'a> {
    pub(crate) client: &'a mut Client,
    pub(crate) sources: &'a mut Sources,
    pub(crate) launcher: &'a Launcher,
    /// The launched program, or why there is none.
    pub(crate) debugger: Result<&'a Debugger, String>,
}

/// Where a breakpoint has come to rest.
pub(crate) struct Placed {
    pub(crate) trigger: Trigger,
    /// It has only the fields that say where, and a message if that is another line than was asked.
    pub(crate) position: Breakpoint,
}

impl Placer<'_> {
    /// Before `launch`, a file is loaded as a program by itself, to say where breakpoints will be.
    pub(crate) fn stand_in(&self, file: &File) -> Option<Debugger> {
        match file {
            File::OnDisk(path) if self.debugger.is_err() && path.is_file() => {
                self.launcher.load(path, &Launch::default()).ok().map(|launched| launched.debugger)
            }
            _ => None,
        }
    }

    pub(crate) fn on_line(
        &self,
        file: &File,
        line: i64,
        column: Option<i64>,
        stand_in: Option<&Debugger>,
    ) -> Result<Placed, String> {
        let (debugger, unit) = self.find(file, stand_in)?;
        let module = debugger.machine().bytecode().module(unit);
        let running = self.running_line(file, line).ok_or(CHANGED)?;
        let location = match column {
            Some(column) => {
                debugger.locator().column(unit, self.client.offset(module, running, column))
            }
            None => debugger.locator().line(unit, self.client.line(running)),
        };
        let location = location.ok_or("There is no code on this line or after it.")?;
        let mut placed = self.placed(debugger, location);
        let found =
            placed.position.line.and_then(|it| self.edited_line(file, it)).ok_or(CHANGED)?;
        placed.position.line = Some(found);
        if found != line {
            let counted = |line| u64::from(self.client.line(line)) + 1;
            placed.position.message = Some(format!(
                "Line {} of {} has nothing to stop at, so its breakpoint has moved to line {}.",
                counted(line),
                module.file_name(),
                counted(found)
            ));
        }
        Ok(placed)
    }

    /// Where a line of the client's text is in the text that is running.
    fn running_line(&self, file: &File, line: i64) -> Option<i64> {
        let Some(edit) = self.edit(file) else { return Some(line) };
        Some(self.client.own_line(edit.to_running(self.client.line(line))?))
    }

    /// Where a line of the text that is running is in the client's.
    fn edited_line(&self, file: &File, line: i64) -> Option<i64> {
        let Some(edit) = self.edit(file) else { return Some(line) };
        Some(self.client.own_line(edit.to_edited(self.client.line(line))?))
    }

    /// Without a run, a stand-in has just read the file, and the last run's text does not matter.
    fn edit(&self, file: &File) -> Option<&Edit> {
        self.sources.edit(file).filter(|_| self.debugger.is_ok())
    }

    pub(crate) fn on_function(&self, name: &str) -> Result<Placed, String> {
        let debugger = self.debugger.clone()?;
        let Some(location) = debugger.locator().function(name.trim()) else {
            return Err(format!(
                "The program neither declares nor calls a function {}.",
                quoted(name)
            ));
        };
        let source = self.sources.source(location.unit);
        let mut placed = self.placed(debugger, location);
        placed.position.source = Some(source);
        Ok(placed)
    }

    /// The answer to `breakpointLocations`.
    pub(crate) fn suggest(&mut self, arguments: &BreakpointLocationsArguments) -> Reply {
        let file = self.sources.file(&arguments.source)?;
        let stand_in = self.stand_in(&file);
        let mut breakpoints = Vec::new();
        if let Ok((debugger, unit)) = self.find(&file, stand_in.as_ref())
            && let Some(line) = self.running_line(&file, arguments.line)
            && let Some(end_line) =
                self.running_line(&file, arguments.end_line.unwrap_or(arguments.line))
        {
            let module = debugger.machine().bytecode().module(unit);
            let start = self.client.offset(module, line, arguments.column.unwrap_or(0));
            let end =
                self.client.offset(module, end_line, arguments.end_column.unwrap_or(i64::MAX));
            for range in debugger.locator().suggestions(unit, TextRange::new(start, end.max(start)))
            {
                let span = self.client.span(module, range);
                if let Some(line) = self.edited_line(&file, span.line) {
                    let column = Some(span.column);
                    breakpoints.push(BreakpointLocation { line, column, ..Default::default() });
                }
            }
        }
        Ok(ResponseBody::BreakpointLocations(BreakpointLocationsResponse { breakpoints }))
    }

    fn placed(&self, debugger: &Debugger, location: Location) -> Placed {
        let module = debugger.machine().bytecode().module(location.unit);
        let span = self.client.span(module, location.range);
        let position =
            Breakpoint { line: Some(span.line), column: Some(span.column), ..Default::default() };
        Placed { trigger: location.trigger, position }
    }

    fn find<'a>(
        &'a self,
        file: &File,
        stand_in: Option<&'a Debugger>,
    ) -> Result<(&'a Debugger, Unit), String> {
        match stand_in {
            Some(debugger) => Ok((debugger, debugger.machine().bytecode().entry())),
            None => Ok((self.debugger.clone()?, self.sources.unit(file)?)),
        }
    }
}
