//! Finding out where a value came from.
//!
//! Values carry no history, so the past is run again, with one *cell* watched: the place that holds
//! the value. Each instruction that puts a value into a cell is a *transfer*. It either copies the
//! value from another cell, or makes it. So the last transfer into the watched cell names the cell
//! to watch before that, and so on back to the transfer that made the value.
//!
//! ```text
//! const p = pair(1 + 2, 4);     3. the head of pair #1  <-  the stash,  where `+` made the value
//! const x = head(p);            2. the name x  <-  the stash  <-  the head of pair #1
//! x();                          1. the stash  <-  the name x
//! ```
//!
//! The machine only runs forwards. So a short *window* of the run is replayed in plain steps, with
//! its transfers written down, and is then read from its end. Then comes the window before it. That
//! is many times slower than running, so two long stretches of time are passed at full speed: one in
//! which the value lies untouched, and one in which it only goes round.
//!
//! All this happens on a copy of the machine, so that asking changes nothing, and can be done on
//! another thread. The copy gives nothing out, and takes its inputs from the machine's history.
//!
//! Each module uses only those above it in this list.
//!
//! | Module | Job |
//! |---|---|
//! | `transfers`, `observer` | What each instruction does with values |
//! | `replay` | The copy of the machine, its checkpoints and its budget |
//! | `skip` | When an untouched cell was last filled |
//! | `flow`, `circuit`, `repeats` | When a value began to go round |
//! | `wording` | A transfer as a sentence |
//! | `search` | From one window to the next |

mod circuit;
mod flow;
mod observer;
mod repeats;
mod replay;
mod search;
mod skip;
mod transfers;
mod wording;

use std::sync::Arc;

use crate::bytecode::Op;
use crate::cell::Cell;
use crate::heap::Heap;
use crate::history::Instant;
use crate::ids::FunctionId;
use crate::inspect::{Activation, Frame};
use crate::origin::{Gap, Origin};
use crate::state::Snapshot;
use crate::value::Value;
pub(crate) use observer::cell_of_binding;
use replay::CutShort;
pub(crate) use replay::Replay;
use search::Search;
pub(crate) use transfers::fingerprint;
use transfers::{Whereabouts, take_last_into};
pub(crate) use wording::Followed;

/// The value to ask about, in the state that the machine is in now.
#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    /// What the machine has [failed](crate::Failure) on.
    Culprit(&'a crate::Failure),
    Name {
        frame: Frame,
        slot: u32,
    },
    Element {
        array: Value,
        index: u32,
    },
    /// One of a call's [operands](crate::Calls::operands), by its index among them.
    Operand {
        call: Activation,
        index: usize,
    },
    /// See [`Calls::statement_value`](crate::Calls::statement_value).
    StatementValue(Activation),
    /// The value of a program that has finished.
    ProgramValue,
    /// What a text gives in a call's environment.
    Expression {
        call: Activation,
        text: &'a str,
    },
}

/// Where the search begins.
pub(crate) enum Start {
    Cell(Cell),
    /// A compiled expression, whose value may be one that the program holds.
    Expression {
        call: Activation,
        function: FunctionId,
    },
}

/// A question that is ready to be answered, on any thread.
pub struct Inquiry {
    replay: Replay,
    asked_at: Instant,
    start: Start,
    value: Followed,
}

impl Inquiry {
    pub(crate) fn new(replay: Replay, asked_at: Instant, start: Start, value: Followed) -> Inquiry {
        Inquiry { replay, asked_at, start, value }
    }

    /// Offers a state of the same run that was saved just after a tick, to spare replaying up to it.
    pub fn offer(&mut self, tick: u64, snapshot: &Arc<Snapshot>) {
        if tick < self.asked_at.tick {
            self.replay.offer(tick, snapshot);
        }
    }

    /// It ends early at its interrupt, or once it has done as much work as a run of `most_steps`
    /// ticks. `progress` is told the share of the run that has been searched.
    ///
    /// An origin without steps or a gap is that of a value which the program did not make: an
    /// expression has only just made it, or the library has always had it.
    pub fn answer(mut self, most_steps: u64, progress: &mut dyn FnMut(f64)) -> Origin {
        self.replay.steps_left = most_steps;
        let cell = match self.start {
            Start::Cell(Cell::Element { serial, .. }) if Heap::is_numbered_apart(serial) => {
                Ok(None)
            }
            Start::Cell(cell) => Ok(Some(cell)),
            Start::Expression { call, function } => self.cell_behind(call, function),
        };
        let cell = match cell {
            Ok(Some(cell)) => cell,
            Ok(None) => return Origin::default(),
            Err(gap) => return Origin { steps: Vec::new(), gap: Some(gap) },
        };
        let whereabouts = Whereabouts { cell, until: self.asked_at };
        let whole = self.asked_at.tick.max(1) as f64;
        let progress = &mut |tick| progress(1.0 - tick as f64 / whole);
        Search::new(self.replay, self.value, whereabouts).into_origin(progress)
    }

    /// The program's own cell from which an expression takes its value, unless it makes a new one.
    fn cell_behind(&mut self, call: Activation, function: FunctionId) -> Result<Option<Cell>, Gap> {
        let cut_short = |CutShort| Gap::CutShort;
        self.replay.go_to(self.asked_at).map_err(cut_short)?;
        let transfers = self.replay.record_expression(call, function).map_err(cut_short)?;
        let mut cell = Cell::ProgramValue;
        let mut rest = &transfers[..];
        while let Some(transfer) = take_last_into(cell, &mut rest) {
            cell = match (transfer.from, self.replay.bytecode.layers.plain(transfer.instant.pc)) {
                (Some(source), _) => source,
                (None, Op::Element) => return Err(Gap::NoElement),
                (None, _) => return Ok(None),
            };
        }
        Ok(Some(cell))
    }
}
