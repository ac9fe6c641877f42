//! Passing at full speed over the time in which a cell is left alone.
//!
//! The run is replayed from one checkpoint to the next, going back until the cell is filled. The
//! heap tells when one of its own cells is assigned, and when one is made shows in the numbers of
//! the pairs and the frames. Any other cell can be filled by only a few instructions, which get traps.

use super::replay::{CutShort, Replay};
use crate::bytecode::{Op, StackEffect};
use crate::cell::Cell;
use crate::history::Instant;
use crate::state::State;

/// In ticks. The answer is no more exact than this, so a cell that is filled all the time costs little.
pub(super) const SLICE: u64 = 64;

/// An instant, `end` at the latest, from which nothing fills a cell until `end`. If anything does,
/// it is most likely in the [`SLICE`] before. `end` is the start of a tick, or a break.
pub(super) fn last_chance(
    replay: &mut Replay,
    cell: Cell,
    mut end: Instant,
    progress: &mut dyn FnMut(u64),
) -> Result<Instant, CutShort> {
    let last_break = replay.last_break();
    if end <= last_break {
        return Ok(end);
    }
    replay.go_to(end)?;
    let fillers = Fillers::of(replay, cell);
    let earliest = fillers.as_ref().map_or(last_break, |it| it.earliest.max(last_break)).min(end);
    if fillers.as_ref().is_some_and(|fillers| fillers.traps.is_empty()) {
        return Ok(earliest);
    }
    while end > earliest && may_exist_at(replay, cell, end)? {
        progress(end.tick);
        let start = replay.start_of_span(end).max(earliest);
        replay.go_to(start)?;
        let found = match &fillers {
            Some(fillers) => fillers.end_of_last_slice(replay, end.tick)?,
            None => {
                replay.state.heap.watch(Some(cell));
                let found = end_of_last_slice_on_heap(replay, cell, end.tick);
                replay.state.heap.watch(None);
                found?
            }
        };
        if let Some(tick) = found {
            return Ok(Instant::start_of(tick));
        }
        end = start;
    }
    Ok(end)
}

/// Replays up to a tick, and gives the end of the last slice in which a cell was made or assigned.
fn end_of_last_slice_on_heap(
    replay: &mut Replay,
    cell: Cell,
    end: u64,
) -> Result<Option<u64>, CutShort> {
    let mut last = None;
    while replay.now().tick < end {
        let may_be_made = !exists(cell, &replay.state);
        replay.run(end.min(replay.now().tick + SLICE), 0)?;
        if replay.state.heap.take_news_of_assignment() || may_be_made {
            last = Some(replay.now().tick);
        }
    }
    Ok(last)
}

/// A hidden frame may seem to be made later than it was, and then only a window can find it.
fn may_exist_at(replay: &mut Replay, cell: Cell, instant: Instant) -> Result<bool, CutShort> {
    if let Cell::Binding { fingerprint: Some(_), .. } = cell {
        replay.go_to(instant)?;
        return Ok(exists(cell, &replay.state));
    }
    Ok(true)
}

fn exists(cell: Cell, state: &State) -> bool {
    match cell {
        Cell::Element { serial, .. } => state.heap.last_serial() >= serial,
        Cell::Binding { label, fingerprint: None, .. } => state.counters.frames >= label,
        Cell::Binding { label, fingerprint: Some(_), .. } => state.counters.frames > label,
        Cell::Stack(_) | Cell::ProgramValue => true,
    }
}

/// The instructions that may fill a cell which is not on the heap.
struct Fillers {
    traps: Vec<u32>,
    /// That of the call which has the cell.
    depth: usize,
    /// The cell was filled just before this, if not later.
    earliest: Instant,
}

impl Fillers {
    /// `None` for a cell of the heap.
    fn of(replay: &Replay, cell: Cell) -> Option<Fillers> {
        let layers = &replay.bytecode.layers;
        match cell {
            Cell::Stack(position) => Some(Fillers::of_stack(replay, position)),
            Cell::ProgramValue => Some(Fillers {
                traps: (0..layers.end())
                    .filter(|&pc| matches!(layers.plain(pc), Op::Keep))
                    .collect(),
                depth: 0,
                earliest: Instant::start_of(0),
            }),
            Cell::Binding { .. } | Cell::Element { .. } => None,
        }
    }

    /// Only a call itself fills its slots, once its caller has given it its arguments.
    fn of_stack(replay: &Replay, position: u32) -> Fillers {
        let bytecode = &replay.bytecode;
        let calls = replay.calls();
        let depth = (0..=calls.depth())
            .rfind(|&depth| replay.state.base(depth) <= position)
            .expect("the program's base is 0");
        let own = position - replay.state.base(depth);
        let mut traps = Vec::new();
        for pc in bytecode.positions_of_function_at(calls.pc(depth)) {
            let op = bytecode.layers.plain(pc);
            let StackEffect { pops, pushes } = op.stack_effect();
            let gives_here = pushes == 1 && bytecode.layers.height(pc) - pops == own;
            if gives_here || matches!(op, Op::SetLocal { slot } if slot == own) {
                // The value of a call comes when that returns.
                traps.push(pc + u32::from(op.is_call()));
            }
        }
        Fillers { traps, depth, earliest: Instant::start_of(calls.began(depth)) }
    }

    /// Replays up to a tick, and gives the end of the last slice in which a trap is met.
    fn end_of_last_slice(&self, replay: &mut Replay, end: u64) -> Result<Option<u64>, CutShort> {
        let mut last = None;
        loop {
            let is_at_trap = replay.with_traps(self.traps.clone(), |replay| replay.run(end, 0))?;
            if !is_at_trap {
                // A return may have ended the last tick, and its trap would be met only in the next.
                let pc = replay.now().pc;
                let has_returned = replay.calls().depth() == self.depth
                    && replay.bytecode.layers.plain(pc - 1).is_call()
                    && self.traps.contains(&pc);
                return Ok(if has_returned { Some(end) } else { last });
            }
            if replay.calls().depth() > self.depth {
                // A recursive call has the same instructions, but slots of its own.
                replay.run(end, self.depth + 1)?;
            } else {
                // A return is the end of the tick before its trap, so the slice must have that too.
                replay.run(end.min(replay.now().tick + SLICE - 1), 0)?;
                last = Some(replay.now().tick);
            }
        }
    }
}
