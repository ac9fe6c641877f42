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
//! is many times slower than running, and a value may lie untouched for millions of calls. So after
//! a window in which it has not moved, `skip` finds at full speed when it last may have.
//!
//! All this happens on a copy of the machine, so that asking changes nothing, and can be done on
//! another thread. The copy gives nothing out, and takes its inputs from the machine's history.

mod observer;
mod replay;
mod skip;
mod transfers;
mod wording;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::cell::Cell;
use crate::history::Instant;
use crate::ids::FunctionId;
use crate::inspect::{Activation, Frame};
use crate::origin::{Gap, Origin, OriginStep, StepKind};
use crate::state::Snapshot;
use crate::value::Value;
pub(crate) use observer::cell_of_binding;
use replay::CutShort;
pub(crate) use replay::Replay;
pub(crate) use transfers::fingerprint;
use transfers::{Role, Transfer};
use wording::Worded;

/// In ticks. Windows grow for as long as the value keeps moving.
const FIRST_WINDOW: u64 = 16;
const LONGEST_WINDOW: u64 = 512;
const MOST_STEPS: usize = 200;
/// A step that has been repeated this often is worth an attempt to skip the rest of its repeats.
const MANY_TIMES: u64 = 1000;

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

/// What is known of the value, wherever it is.
pub(crate) struct Followed {
    pub(crate) fingerprint: u64,
    /// As a sentence mentions it, and in one line. These serve for a step that cannot read it.
    pub(crate) mention: String,
    pub(crate) preview: String,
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
            Start::Cell(cell) => Ok(Some(cell)),
            Start::Expression { call, function } => self.cell_behind(call, function),
        };
        let cell = match cell {
            Ok(Some(cell)) => cell,
            Ok(None) => return Origin::default(),
            Err(CutShort) => return Origin { steps: Vec::new(), gap: Some(Gap::CutShort) },
        };
        let mut search = Search {
            replay: self.replay,
            value: self.value,
            cell,
            end: self.asked_at,
            found: Vec::new(),
            by_place: FxHashMap::default(),
            latest: None,
        };
        let whole = self.asked_at.tick.max(1) as f64;
        let gap = search.run(&mut |tick| progress(1.0 - tick as f64 / whole));
        Origin { gap: gap.unwrap_or(Some(Gap::CutShort)), steps: search.into_steps() }
    }

    /// The program's own cell from which an expression takes its value, unless it makes a new one.
    fn cell_behind(
        &mut self,
        call: Activation,
        function: FunctionId,
    ) -> Result<Option<Cell>, CutShort> {
        self.replay.go_to(self.asked_at)?;
        let transfers = self.replay.record_expression(call, function)?;
        let mut cell = Cell::ProgramValue;
        let mut rest = &transfers[..];
        while let Some(transfer) = take_last_into(cell, &mut rest) {
            let Some(source) = transfer.from else { return Ok(None) };
            cell = source;
        }
        Ok(Some(cell))
    }
}

/// The last of the transfers that fills a cell. Only those of earlier instructions are left.
fn take_last_into(cell: Cell, transfers: &mut &[Transfer]) -> Option<Transfer> {
    let index = transfers.iter().rposition(|transfer| transfer.fills(cell))?;
    let transfer = transfers[index];
    let earlier = transfers[..index].iter().rposition(|other| other.instant != transfer.instant);
    *transfers = &transfers[..earlier.map_or(0, |last| last + 1)];
    Some(transfer)
}

struct Search {
    replay: Replay,
    value: Followed,
    /// This has the value just before `end`. All from then on has been searched.
    cell: Cell,
    end: Instant,
    /// Newest first.
    found: Vec<Found>,
    /// Which of those a transfer folds into, by its position in the code and its role.
    by_place: FxHashMap<(u32, Role), usize>,
    /// Which of those the value has last been followed through.
    latest: Option<usize>,
}

/// A step of the origin.
struct Found {
    transfer: Transfer,
    times: u64,
    /// Whether repeats have been skipped, and not counted.
    has_more_times: bool,
    /// `None` until it has been worded, and after that if it has no place in the student's code.
    step: Option<OriginStep>,
}

/// How the reading of a window has ended.
enum Reading {
    /// The value was in a cell when the window began.
    Open {
        has_moved: bool,
    },
    Made,
    Gap(Gap),
}

impl Search {
    fn run(&mut self, progress: &mut dyn FnMut(u64)) -> Result<Option<Gap>, CutShort> {
        let mut window = FIRST_WINDOW;
        loop {
            let Some(end) = self.replay.forget_from(self.end) else {
                return Ok(Some(self.replay.gap_at_beginning()));
            };
            progress(end.tick);
            let start =
                Instant::start_of(end.tick.saturating_sub(window)).max(self.replay.last_break());
            let transfers = self.replay.record(start, end)?;
            let first_new = self.found.len();
            let reading = self.read(&transfers);
            self.end = start;
            let constant = self.word_from(first_new)?;
            match reading {
                Reading::Made => {
                    let Some((cell, instant)) = constant else { return Ok(None) };
                    self.cell = cell;
                    self.end = instant;
                }
                Reading::Gap(gap) => return Ok(Some(gap)),
                Reading::Open { has_moved } => {
                    window = (4 * window).min(LONGEST_WINDOW);
                    let is_handed_on = has_moved && self.begin_to_skip_repeats();
                    if !has_moved || is_handed_on {
                        window = FIRST_WINDOW;
                        self.end = skip::last_chance(
                            &mut self.replay,
                            self.cell,
                            start,
                            is_handed_on,
                            progress,
                        )?;
                    }
                }
            }
        }
    }

    /// Follows the value back through a window.
    fn read(&mut self, mut transfers: &[Transfer]) -> Reading {
        let mut has_moved = false;
        while let Some(transfer) = take_last_into(self.cell, &mut transfers) {
            if transfer.fingerprint.is_some_and(|other| other != self.value.fingerprint) {
                return Reading::Gap(Gap::Untraceable);
            }
            if self.found.len() == MOST_STEPS {
                return Reading::Gap(Gap::CutShort);
            }
            has_moved = true;
            self.note(transfer);
            let Some(source) = transfer.from else { return Reading::Made };
            self.cell = source;
        }
        Reading::Open { has_moved }
    }

    fn note(&mut self, transfer: Transfer) {
        if transfer.role == Role::Copied {
            return;
        }
        let next = self.found.len();
        let index = match transfer.from {
            Some(_) => *self.by_place.entry((transfer.site, transfer.role)).or_insert(next),
            None => next,
        };
        if index == next {
            self.found.push(Found { transfer, times: 1, has_more_times: false, step: None });
        } else if transfer.role != Role::Library {
            self.found[index].times += 1;
        }
        self.latest = Some(index);
    }

    /// Whether the value is a parameter that an iterative process has long been handing on as it is.
    fn begin_to_skip_repeats(&mut self) -> bool {
        let Some(latest) = self.latest.map(|index| &mut self.found[index]) else { return false };
        let Role::Argument(index) = latest.transfer.role else { return false };
        let is_handed_on = latest.times >= MANY_TIMES
            && matches!(self.cell, Cell::Stack(_))
            && latest.transfer.fills(self.cell)
            && skip::hands_on(&self.replay.bytecode, latest.transfer.site, index);
        latest.has_more_times |= is_handed_on;
        is_handed_on
    }

    /// Words the steps from one on, oldest first, so that one replay passes them all. If the oldest
    /// is only the use of a constant, this gives that constant's cell, and the time of the use.
    fn word_from(&mut self, first: usize) -> Result<Option<(Cell, Instant)>, CutShort> {
        let mut constant = None;
        for found in self.found[first..].iter_mut().rev() {
            match wording::word(&mut self.replay, found.transfer, &self.value)? {
                Worded::Step(step) => found.step = Some(step),
                Worded::Constant(cell) => constant = Some((cell, found.transfer.instant)),
                Worded::Unseen => {}
            }
        }
        Ok(constant)
    }

    fn into_steps(self) -> Vec<OriginStep> {
        let mut steps: Vec<OriginStep> = Vec::new();
        for Found { times, has_more_times, step, .. } in self.found {
            let Some(mut step) = step else { continue };
            if let Some(last) = steps.last()
                && (last.unit, last.range) == (step.unit, step.range)
            {
                // A call of the library is one step, and so is a function declaration.
                if last.kind == StepKind::Library && step.kind == StepKind::Library {
                    continue;
                }
                if step.kind == StepKind::Literal
                    && last.pause == step.pause
                    && last.explanation == step.explanation
                {
                    steps.pop();
                }
            }
            if times > 1 {
                let count = if has_more_times { "many".to_owned() } else { times.to_string() };
                step.explanation.pop();
                step.explanation += &format!(" (the last of {count} such steps).");
            }
            steps.push(step);
        }
        steps
    }
}
