//! Passing at full speed over the time in which a cell is left alone.
//!
//! Few instructions can fill a given cell, and the text tells which. Those get traps, and the run is
//! replayed from one checkpoint to the next, going back until a trap is met. When a pair or a frame
//! was made needs no trap, since they are numbered in order.

use analysis::{BindingKind, Builtin};
use syntax::Kind;

use super::replay::{CutShort, Replay};
use crate::bytecode::{Bytecode, Op, StackEffect};
use crate::cell::Cell;
use crate::history::Instant;
use crate::state::State;
use crate::value::{Value, tag};

/// How many ticks may pass between two looks at whether a pair or a frame has been made.
const SLICE: u64 = 128;

/// What may fill the watched cell.
struct Watch {
    cell: Cell,
    /// The positions of those instructions.
    traps: Vec<u32>,
    /// For a cell of the stack, that of the call which has it.
    depth: Option<usize>,
    /// The cell was filled just before this, if not later.
    earliest: Instant,
}

/// An instant, `end` at the latest, from which nothing fills a cell until `end`. If its value
/// `is_handed_on`, the tail calls that only [hand it on](hands_on) do not count.
pub(super) fn last_chance(
    replay: &mut Replay,
    cell: Cell,
    mut end: Instant,
    is_handed_on: bool,
    progress: &mut dyn FnMut(u64),
) -> Result<Instant, CutShort> {
    let last_break = replay.last_break();
    if end <= last_break {
        return Ok(end);
    }
    replay.go_to(end)?;
    let watch = Watch::of(replay, cell, is_handed_on);
    let earliest = watch.earliest.max(last_break).min(end);
    if watch.depth.is_some() && watch.traps.is_empty() {
        return Ok(earliest);
    }
    while end > earliest && watch.exists_at(replay, end)? {
        progress(end.tick);
        let start = replay.checkpoint_before(end).max(earliest);
        replay.go_to(start)?;
        let found = watch.last_tick_before(end, replay);
        replay.bytecode.layers.set_traps(Vec::new());
        if let Some(tick) = found? {
            return Ok(Instant::start_of(tick + 1).min(end));
        }
        end = start;
    }
    Ok(end)
}

/// Whether the instruction at a position is a function's tail call of itself, with the parameter at
/// an index as the argument for that same parameter.
pub(super) fn hands_on(bytecode: &Bytecode, pc: u32, index: u32) -> bool {
    let Op::TailCall { known: Some(known), .. } = bytecode.layers.plain(pc) else { return false };
    let function = bytecode.function_at(pc);
    let module = bytecode.module(function.unit);
    let application = bytecode.pause(bytecode.pause_before(pc)).node;
    let Kind::Application { arguments, .. } = &module.tree()[application] else { return false };
    let declared =
        arguments.get(index as usize).and_then(|&name| module.scopes.declaration_of(name));
    let Some(declaration) = declared.map(|declaration| &module.scopes[declaration]) else {
        return false;
    };
    bytecode.function(known.function).entry == function.entry
        && declaration.kind == BindingKind::Parameter
        && declaration.node == function.node
        && declaration.slot == index
}

impl Watch {
    fn of(replay: &Replay, cell: Cell, is_handed_on: bool) -> Watch {
        let layers = &replay.bytecode.layers;
        let anywhere = |fills: &dyn Fn(u32, Op) -> bool| Watch {
            cell,
            traps: (0..layers.end()).filter(|&pc| fills(pc, layers.plain(pc))).collect(),
            depth: None,
            earliest: Instant::start_of(0),
        };
        match cell {
            Cell::Stack(position) => Watch::of_stack(replay, position, is_handed_on),
            Cell::ProgramValue => anywhere(&|_, op| matches!(op, Op::Keep)),
            Cell::Binding { layout, slot: own, .. } => {
                let layout = replay.bytecode.layout(layout);
                let module = replay.bytecode.module(layout.unit);
                let declared = module.scopes[layout.scope].declarations().nth(own as usize);
                let name = module.name_of(declared.expect("each slot has a declaration"));
                anywhere(&|pc, op| {
                    matches!(op, Op::Initialise { slot } | Op::SetOuter { slot, .. } if slot == own)
                        && name_assigned_at(&replay.bytecode, pc).is_none_or(|other| other == name)
                })
            }
            Cell::Element { .. } => {
                let passes_setter = (0..layers.end())
                    .any(|pc| matches!(layers.plain(pc), Op::Push { value } if is_setter(value)));
                anywhere(&|_, op| match op {
                    Op::SetElement | Op::PrimitiveShortcut { has_effect: true, .. } => true,
                    Op::Call { known: None, .. }
                    | Op::TailCall { known: None, .. }
                    | Op::CallSpread { .. } => passes_setter,
                    _ => false,
                })
            }
        }
    }

    /// Only a call itself fills its slots, once its caller has given it its arguments.
    fn of_stack(replay: &Replay, position: u32, is_handed_on: bool) -> Watch {
        let bytecode = &replay.bytecode;
        let calls = replay.calls();
        let state = &replay.state;
        let depth = (0..=calls.depth())
            .rfind(|&depth| state.base(depth) <= position)
            .expect("the program's base is 0");
        let own = position - state.base(depth);
        let entry = bytecode.function_at(calls.pc(depth)).entry;
        let mut traps = Vec::new();
        for pc in bytecode.positions_of_function_at(entry) {
            let op = bytecode.layers.plain(pc);
            let StackEffect { pops, pushes } = op.stack_effect();
            let gives_here = pushes == 1 && bytecode.layers.height(pc) - pops == own;
            match op {
                Op::SetLocal { slot } if slot == own => traps.push(pc),
                // The value comes when the call returns.
                Op::Call { .. } | Op::TailCall { .. } | Op::CallSpread { .. } if gives_here => {
                    traps.push(pc + 1)
                }
                _ if gives_here => traps.push(pc),
                _ => {}
            }
        }
        let mut earliest = Instant::start_of(calls.began(depth));
        if is_handed_on {
            earliest = Instant::start_of(0);
            traps.extend((0..bytecode.layers.end()).filter(
                |&pc| match bytecode.layers.plain(pc) {
                    Op::Call { known, .. } | Op::TailCall { known, .. } => {
                        known.is_none_or(|known| bytecode.function(known.function).entry == entry)
                            && !hands_on(bytecode, pc, own - 1)
                    }
                    op => matches!(op, Op::CallSpread { .. }),
                },
            ));
        }
        Watch { cell: Cell::Stack(position), traps, depth: Some(depth), earliest }
    }

    /// A hidden frame may seem to be made later than it was, and then only a window can find it.
    fn exists_at(&self, replay: &mut Replay, instant: Instant) -> Result<bool, CutShort> {
        if let Cell::Binding { fingerprint: Some(_), .. } = self.cell {
            replay.go_to(instant)?;
            return Ok(self.exists(&replay.state));
        }
        Ok(true)
    }

    fn exists(&self, state: &State) -> bool {
        match self.cell {
            Cell::Element { serial, .. } => state.heap.last_serial() >= serial,
            Cell::Binding { label, fingerprint: None, .. } => state.counters.frames >= label,
            Cell::Binding { label, fingerprint: Some(_), .. } => state.counters.frames > label,
            Cell::Stack(_) | Cell::ProgramValue => true,
        }
    }

    /// Replays up to `end`, and gives the last tick in which the cell may have been filled.
    fn last_tick_before(&self, end: Instant, replay: &mut Replay) -> Result<Option<u64>, CutShort> {
        let mut last = None;
        while !self.exists(&replay.state) && replay.now().tick < end.tick {
            replay.run(end.tick.min(replay.now().tick + SLICE), 0)?;
            last = Some(replay.now().tick);
        }
        replay.bytecode.layers.set_traps(self.traps.clone());
        let mut transfers = Vec::new();
        while replay.run(end.tick, 0)? {
            let tick = replay.now().tick;
            match self.depth {
                // A recursive call has the same instructions, but slots of its own.
                Some(depth) if replay.calls().depth() > depth => {
                    replay.bytecode.layers.set_traps(Vec::new());
                    replay.run(end.tick, depth + 1)?;
                    replay.bytecode.layers.set_traps(self.traps.clone());
                    continue;
                }
                Some(depth)
                    if replay.calls().depth() == depth && self.has_just_returned(replay) =>
                {
                    last = Some(tick);
                }
                Some(_) | None => {}
            }
            transfers.clear();
            replay.record_step(&mut transfers)?;
            if transfers.iter().any(|transfer| transfer.fills(self.cell)) {
                last = Some(tick);
            }
        }
        // No trap is met in the tick of `end`, so a return that begins that tick would be missed.
        if self.depth.is_some_and(|depth| replay.calls().depth() == depth)
            && self.has_just_returned(replay)
        {
            last = Some(end.tick);
        }
        Ok(last)
    }

    fn has_just_returned(&self, replay: &Replay) -> bool {
        let registers = replay.state.registers;
        let before = replay.bytecode.layers.plain(registers.pc - 1);
        matches!(before, Op::Call { .. } | Op::TailCall { .. } | Op::CallSpread { .. })
            && self.cell == Cell::Stack(registers.top - 1)
    }
}

/// `None` for an import, which has no pause of its own.
fn name_assigned_at(bytecode: &Bytecode, pc: u32) -> Option<&str> {
    let after = bytecode.pauses_at(pc + 1).next()?;
    let pause = bytecode.pauses[after as usize];
    let tree = bytecode.module(pause.unit).tree();
    let (Kind::Declaration { name, .. } | Kind::Assignment { target: name, .. }) = tree[pause.node]
    else {
        return None;
    };
    tree.name(name)
}

fn is_setter(value: Value) -> bool {
    value.tag() == tag::PRIMITIVE
        && [Builtin::SetHead.index(), Builtin::SetTail.index()].contains(&value.index())
}
