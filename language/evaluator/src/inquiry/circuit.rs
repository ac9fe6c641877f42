//! The names and results among which a value goes round, and all the ways into them.
//!
//! This is read off the code alone. [`repeats`](super::repeats) says what it is for.
//!
//! ```text
//! function largest(xs, x) {
//!     return is_null(xs) ? x : largest(tail(xs), head(xs) > x ? head(xs) : x);
//! }                                                             └ entry
//! largest(numbers, 0);
//!                  └ entry
//! ```
//!
//! Here the circuit is the parameter `x`. Its *inlets* are the two second arguments. One of the
//! three values that can come to those is `x` itself, and the other two are *entries*. No circuit
//! has a part or an element, since the code does not show which of those an instruction reads.

use analysis::{BindingKind, Declaration};
use rustc_hash::FxHashSet;

use super::flow::{
    Name, Operand, calls_by_name, calls_of_any_function, declared, name_assigned_at, name_read_at,
    operand_in, slot_of_callee, top_operand,
};
use super::transfers::{Destination, Transfer};
use crate::bytecode::{Bytecode, Function, Op};
use crate::cell::Cell;
use crate::ids::LayoutId;

/// A slot of a call, by the position at which its function starts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Local {
    function: u32,
    slot: u32,
}

/// An instruction whose result goes into a circuit, and has not come out of it.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) producer: u32,
    /// The instruction that then names the value, passes it or returns it.
    pub(super) consumer: u32,
}

#[derive(Default)]
pub(super) struct Circuit {
    names: FxHashSet<Name>,
    /// Where those names are, while they are on the stack.
    locals: FxHashSet<Local>,
    /// The functions whose results belong to it, by the positions at which they start.
    results: FxHashSet<u32>,
    /// The positions of the calls that can give only such a result.
    calls: FxHashSet<u32>,
    /// The operands that become one of the names or of the results.
    inlets: FxHashSet<Operand>,
    /// In order of position.
    pub(super) entries: Vec<Entry>,
}

impl Circuit {
    /// That of a value which has come back to an instruction by way of those in `round`. It is
    /// `None` if the code does not show all the ways in.
    pub(super) fn of(bytecode: &Bytecode, round: &FxHashSet<u32>) -> Option<Circuit> {
        let mut circuit = Circuit::default();
        for &pc in round {
            match bytecode.layers.plain(pc) {
                Op::Local { slot } => {
                    circuit.locals.insert(Local { function: bytecode.function_at(pc).entry, slot });
                    circuit.names.insert(declared(bytecode, pc, name_read_at(bytecode, pc)?)?);
                }
                Op::Outer { .. } | Op::Foreign { .. } => {
                    circuit.names.insert(declared(bytecode, pc, name_read_at(bytecode, pc)?)?);
                }
                Op::Return => circuit.add_result(bytecode, bytecode.function_at(pc))?,
                _ => {}
            }
        }
        for name in circuit.names.clone() {
            circuit.add_assignments(bytecode, name);
            if name.declaration(bytecode).kind == BindingKind::Parameter {
                circuit.add_arguments(bytecode, name)?;
            }
        }
        circuit.find_entries(bytecode, round);
        Some(circuit)
    }

    /// Whether a transfer of the round takes its value from the circuit, or from one of its inlets.
    pub(super) fn has_source_of(&self, bytecode: &Bytecode, transfer: Transfer) -> bool {
        let pc = transfer.instant.pc;
        match bytecode.layers.plain(pc) {
            Op::Local { .. } | Op::Outer { .. } | Op::CaptureParameters { .. } => true,
            _ if matches!(transfer.to, Destination::Cell(Cell::Element { .. })) => false,
            _ => self.inlets.iter().any(|inlet| inlet.consumer == pc),
        }
    }

    /// Whether a slot of a call that is at a position is in the circuit, or on its way in.
    pub(super) fn has_slot(&self, bytecode: &Bytecode, pc: u32, slot: u32) -> bool {
        self.locals.contains(&Local { function: bytecode.function_at(pc).entry, slot })
            || operand_in(bytecode, pc, slot).is_some_and(|it| self.inlets.contains(&it))
    }

    /// Each layout on the heap that has one of the names, with its slot.
    pub(super) fn slots_on_heap(&self, bytecode: &Bytecode) -> Vec<(LayoutId, u32)> {
        let mut slots = Vec::new();
        for name in &self.names {
            let Declaration { scope, slot, .. } = *name.declaration(bytecode);
            for (id, layout) in (0..).zip(&bytecode.layouts) {
                if layout.on_stack.is_none() && layout.unit == name.unit && layout.scope == scope {
                    slots.push((LayoutId(id), slot));
                }
            }
        }
        slots
    }

    fn add_result(&mut self, bytecode: &Bytecode, function: &Function) -> Option<()> {
        let Some(calls) = calls_by_name(bytecode, function) else {
            return self.add_all_results(bytecode);
        };
        self.calls.extend(calls);
        // The callee of a tail call returns in its caller's place.
        let mut waiting = vec![function.entry];
        while let Some(function) = waiting.pop() {
            if !self.results.insert(function) {
                continue;
            }
            for pc in bytecode.positions_of_function_at(function) {
                match bytecode.layers.plain(pc) {
                    Op::Return => _ = self.inlets.insert(top_operand(bytecode, pc)),
                    Op::TailCall { known: Some(known), .. } => {
                        waiting.push(bytecode.function(known.function).entry);
                    }
                    Op::TailCall { known: None, .. } | Op::CallSpread { is_tail: true, .. } => {
                        return self.add_all_results(bytecode);
                    }
                    _ => {}
                }
            }
        }
        Some(())
    }

    /// Where functions are passed around, the code does not show whose result a call gives.
    fn add_all_results(&mut self, bytecode: &Bytecode) -> Option<()> {
        self.calls.extend(calls_of_any_function(bytecode)?);
        for pc in 0..bytecode.layers.end() {
            match bytecode.layers.plain(pc) {
                Op::Return => _ = self.inlets.insert(top_operand(bytecode, pc)),
                Op::Call { known: Some(_), .. } => _ = self.calls.insert(pc),
                _ => {}
            }
        }
        Some(())
    }

    fn add_assignments(&mut self, bytecode: &Bytecode, name: Name) {
        for pc in 0..bytecode.layers.end() {
            if name_assigned_at(bytecode, pc).is_some_and(|node| name.may_be(bytecode, pc, node)) {
                self.inlets.insert(top_operand(bytecode, pc));
            }
        }
    }

    fn add_arguments(&mut self, bytecode: &Bytecode, parameter: Name) -> Option<()> {
        let Declaration { node: lambda, slot: index, .. } = *parameter.declaration(bytecode);
        let mut functions = bytecode.functions.iter();
        let function = functions.find(|it| it.unit == parameter.unit && it.node == lambda)?;
        // Even a parameter that moves to the heap is on the stack at first.
        self.locals.insert(Local { function: function.entry, slot: 1 + index });
        let is_call_of_it = |&pc: &u32| match bytecode.layers.plain(pc) {
            Op::Call { known, .. } | Op::TailCall { known, .. } => {
                known.is_some_and(|it| bytecode.function(it.function).entry == function.entry)
            }
            _ => false,
        };
        let calls = calls_by_name(bytecode, function).or_else(|| {
            let known = (0..bytecode.layers.end()).filter(is_call_of_it);
            Some(known.chain(calls_of_any_function(bytecode)?).collect())
        });
        for consumer in calls? {
            let slot = slot_of_callee(bytecode, consumer) + 1 + index;
            self.inlets.insert(Operand { consumer, slot });
        }
        Some(())
    }

    /// A way round that the value has not been seen to take counts as an entry too. It would be
    /// one more step of the origin, so it must not be skipped.
    fn find_entries(&mut self, bytecode: &Bytecode, round: &FxHashSet<u32>) {
        let slots: FxHashSet<u32> = self.inlets.iter().map(|inlet| inlet.slot).collect();
        for producer in 0..bytecode.layers.end() {
            let op = bytecode.layers.plain(producer);
            let effect = op.stack_effect();
            let slot = bytecode.layers.height(producer) - effect.pops;
            if effect.pushes != 1 || !slots.contains(&slot) {
                continue;
            }
            let operand = operand_in(bytecode, producer + 1, slot);
            let Some(Operand { consumer, .. }) = operand.filter(|it| self.inlets.contains(it))
            else {
                continue;
            };
            let goes_round = round.contains(&consumer)
                && match op {
                    Op::Local { .. } | Op::Outer { .. } | Op::Foreign { .. } => {
                        round.contains(&producer)
                    }
                    _ => self.calls.contains(&producer),
                };
            if !goes_round {
                self.entries.push(Entry { producer, consumer });
            }
        }
    }
}
