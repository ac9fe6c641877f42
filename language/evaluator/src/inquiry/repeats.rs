//! Passing at full speed over the time in which a value only goes round.
//!
//! A recursion may hand a value down or up a million times, and a loop may move it to and fro. All
//! that folds into a few steps, so it need not be followed. Once the value has come by the same
//! instruction again and again, the names and results on its way are taken to be a [`Circuit`]. The
//! instructions by which anything else can get into that have traps, and a replay finds the last
//! time that such a value did get in. Ever since, the circuit has only passed on what it had. So if
//! just one of its cells had the value then, the search can go on from that cell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::circuit::{Circuit, Entry};
use super::observer::cell_of_binding;
use super::replay::{CutShort, Replay};
use super::transfers::{Transfer, Whereabouts, fingerprint};
use crate::cell::Cell;
use crate::history::Instant;

/// How many transfers are followed one by one before the first attempt to skip.
const FIRST_PATIENCE: u64 = 300;
/// An attempt may replay the whole run, so each that fails makes the next wait this much longer.
const GROWTH_OF_PATIENCE: u64 = 8;
/// In ticks. Fewer than these are followed after all, which keeps the count of the repeats exact.
const LEAST_SKIP: u64 = 1000;
/// They are a tick apart.
const LOOKS_AFTER_ENTRY: u32 = 3;

/// The instructions that a value has been followed through.
pub(super) struct Trail {
    /// By position.
    visits: FxHashMap<u32, Visits>,
    /// How many transfers have been followed.
    length: u64,
    /// The length at which the next attempt is due.
    due: u64,
    patience: u64,
}

/// The lengths that the trail had when it came to an instruction.
struct Visits {
    first: u64,
    last: u64,
}

pub(super) struct Skipped {
    pub(super) to: Whereabouts,
    /// The positions of the instructions that may have been repeated meanwhile.
    pub(super) round: FxHashSet<u32>,
}

/// An entry that has just produced its value.
struct Arrival {
    instant: Instant,
    consumer: u32,
}

impl Trail {
    pub(super) fn new() -> Trail {
        Trail {
            visits: FxHashMap::default(),
            length: 0,
            due: FIRST_PATIENCE,
            patience: FIRST_PATIENCE,
        }
    }

    pub(super) fn add(&mut self, transfer: Transfer) {
        self.length += 1;
        let new = Visits { first: self.length, last: self.length };
        self.visits.entry(transfer.instant.pc).or_insert(new).last = self.length;
    }

    /// `oldest` is the transfer that has been added last, and the value waits for that at `end`,
    /// which is the start of a tick. `followed` is the value's fingerprint.
    pub(super) fn skip_repeats(
        &mut self,
        replay: &mut Replay,
        oldest: Transfer,
        end: Instant,
        followed: u64,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Option<Skipped>, CutShort> {
        // A continuation can bring back slots that are in no call at the time.
        if self.length < self.due || replay.bytecode.has_continuations {
            return Ok(None);
        }
        let Visits { first, last } = self.visits[&oldest.instant.pc];
        if first == last {
            return Ok(None);
        }
        let since_first = self.visits.iter().filter(|(_, visits)| visits.last >= first);
        let round: FxHashSet<u32> = since_first.map(|(&pc, _)| pc).collect();
        let circuit = Circuit::of(&replay.bytecode, &round);
        let to = match circuit.filter(|it| it.has_source_of(&replay.bytecode, oldest)) {
            Some(circuit) => after_last_entry(replay, &circuit, end, followed, progress)?,
            None => None,
        };
        if to.is_none() {
            self.patience *= GROWTH_OF_PATIENCE;
        }
        self.due = self.length + self.patience;
        Ok(to.map(|to| Skipped { to, round }))
    }
}

fn after_last_entry(
    replay: &mut Replay,
    circuit: &Circuit,
    end: Instant,
    followed: u64,
    progress: &mut dyn FnMut(u64),
) -> Result<Option<Whereabouts>, CutShort> {
    let last_break = replay.last_break();
    let mut searched_from = end;
    let arrival = loop {
        if searched_from <= last_break {
            return Ok(None);
        }
        progress(searched_from.tick);
        let start = replay.start_of_span(searched_from);
        replay.go_to(start)?;
        let traps = circuit.entries.iter().map(|entry| trap_for(replay, entry)).collect();
        let found = replay.with_traps(traps, |replay| {
            last_arrival(replay, &circuit.entries, searched_from.tick, followed)
        })?;
        if let Some(arrival) = found {
            break arrival;
        }
        searched_from = start;
    };
    // The value is followed one step further, to be sure that its step into the circuit is found.
    let latest_tick = end.tick.saturating_sub(LEAST_SKIP);
    if arrival.instant.tick >= latest_tick || !consume(replay, &arrival, latest_tick)? {
        return Ok(None);
    }
    // An equal value that is there already may be about to give way to this one.
    for _ in 0..LOOKS_AFTER_ENTRY {
        if let Some(cell) = only_cell_with(replay, circuit, followed)? {
            return Ok(Some(Whereabouts { cell, until: replay.now() }));
        }
        replay.run(replay.now().tick + 1, 0)?;
    }
    Ok(None)
}

/// A call has its value only when it has returned.
fn trap_for(replay: &Replay, entry: &Entry) -> u32 {
    entry.producer + u32::from(replay.bytecode.layers.plain(entry.producer).is_call())
}

/// Replays up to a tick, with the traps of the entries set.
fn last_arrival(
    replay: &mut Replay,
    entries: &[Entry],
    tick: u64,
    followed: u64,
) -> Result<Option<Arrival>, CutShort> {
    let arrival_from = |replay: &Replay, producer: u32| {
        let index = entries.binary_search_by_key(&producer, |entry| entry.producer).ok()?;
        let is_followed = fingerprint(&replay.state.heap, replay.state.operand(0)) == followed;
        is_followed.then(|| Arrival { instant: replay.now(), consumer: entries[index].consumer })
    };
    let mut last = None;
    loop {
        let is_at_trap = replay.run(tick, 0)?;
        let pc = replay.now().pc;
        if replay.bytecode.layers.plain(pc - 1).is_call() {
            last = arrival_from(replay, pc - 1).or(last);
        }
        if !is_at_trap {
            return Ok(last);
        }
        replay.step()?;
        if !replay.bytecode.layers.plain(pc).is_call() {
            last = arrival_from(replay, pc).or(last);
        }
    }
}

/// Goes to just after the consumer of an arrival, and says whether that comes before a tick.
fn consume(replay: &mut Replay, arrival: &Arrival, tick: u64) -> Result<bool, CutShort> {
    replay.go_to(arrival.instant)?;
    let depth = replay.calls().depth();
    while replay.now().tick < tick {
        let is_consumer = replay.now().pc == arrival.consumer;
        replay.step()?;
        if is_consumer {
            return Ok(true);
        }
        // The operands that follow the value may make calls.
        replay.run(tick, depth + 1)?;
    }
    Ok(false)
}

/// The cell of a circuit that has such a value now, unless several do.
fn only_cell_with(
    replay: &mut Replay,
    circuit: &Circuit,
    followed: u64,
) -> Result<Option<Cell>, CutShort> {
    let slots_on_heap = circuit.slots_on_heap(&replay.bytecode);
    if !slots_on_heap.is_empty() {
        replay.collect_all()?;
    }
    let Replay { bytecode, state, .. } = &*replay;
    let is_followed = |value| fingerprint(&state.heap, value) == followed;
    let mut cells = Vec::new();
    let mut end = state.registers.top;
    for depth in (0..=state.calls.len()).rev() {
        let base = state.base(depth);
        for position in base + 1..end {
            if is_followed(state.stack[position as usize])
                && circuit.has_slot(bytecode, replay.calls().pc(depth), position - base)
            {
                cells.push(Cell::Stack(position));
            }
        }
        if cells.len() > 1 {
            return Ok(None);
        }
        end = base;
    }
    for (layout, slot) in slots_on_heap {
        let frames = state.heap.frames_with(layout);
        for frame in frames.filter(|&frame| is_followed(state.heap.slot(frame, slot))).take(2) {
            let Some(frame) = replay.frames().on_heap(frame) else { return Ok(None) };
            cells.push(cell_of_binding(replay.frames(), frame, slot));
        }
    }
    Ok(if let [cell] = cells[..] { Some(cell) } else { None })
}
