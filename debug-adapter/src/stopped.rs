//! A stopped program, with all that it takes to show it to the client.

use dap::events::{Event, InvalidatedEventBody};
use dap::types::InvalidatedAreas;
use debugger::{Activation, Debugger};

use crate::client::Client;
use crate::gallery::Gallery;
use crate::handles::Handles;
use crate::output::Printer;
use crate::sources::Sources;

/// The most rows in one response, for a client that asks for everything.
const LARGEST_PAGE: usize = 10_000;

/// A handler that takes this need not ask whether the program is stopped.
pub(crate) struct Stopped<'a> {
    pub(crate) debugger: &'a mut Debugger,
    pub(crate) handles: &'a mut Handles,
    pub(crate) printer: &'a mut Printer,
    pub(crate) client: &'a mut Client,
    pub(crate) gallery: &'a mut Gallery,
    pub(crate) sources: &'a Sources,
}

impl Stopped<'_> {
    /// A stack frame's id is its depth plus one. Without an id, the top one is meant.
    pub(crate) fn call(&self, frame_id: Option<i64>) -> Result<Activation, String> {
        let stack = self.debugger.stack();
        let Some(id) = frame_id else { return Ok(stack.top()) };
        let depth = usize::try_from(id.saturating_sub(1)).ok();
        let call = depth.and_then(|depth| stack.at(depth));
        call.ok_or_else(|| format!("There is no stack frame {id}."))
    }

    /// Tells the client that the values it shows may have changed.
    pub(crate) fn invalidate(&mut self) {
        if self.client.abilities.supports_invalidated_event == Some(true) {
            let areas = Some(vec![InvalidatedAreas::Variables]);
            let body = InvalidatedEventBody { areas, ..Default::default() };
            self.client.tell(Event::Invalidated(body));
        }
    }
}

/// The rows that a request asks for.
pub(crate) struct Page {
    pub(crate) start: usize,
    pub(crate) count: usize,
}

impl Page {
    /// A number that is absent, 0 or negative sets no bound.
    pub(crate) fn new(start: Option<i64>, count: Option<i64>) -> Page {
        let positive = |number: Option<i64>| usize::try_from(number?).ok().filter(|&it| it > 0);
        let count = positive(count).unwrap_or(LARGEST_PAGE).min(LARGEST_PAGE);
        Page { start: positive(start).unwrap_or(0), count }
    }
}
