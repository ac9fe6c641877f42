//! The record of one value's move into a cell, which is what a search reads.

use crate::cell::Cell;
use crate::heap::Heap;
use crate::history::Instant;
use crate::state::State;
use crate::value::{Value, tag};

/// One value that one instruction has put into a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transfer {
    pub(super) instant: Instant,
    /// The position of the instruction, or for the role of the library, that of the student's call.
    pub(super) site: u32,
    pub(super) role: Role,
    pub(super) to: Destination,
    /// `None` if the instruction has made the value.
    pub(super) from: Option<Cell>,
    pub(super) fingerprint: Option<u64>,
}

/// The cell that has a value just before an instant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Whereabouts {
    pub(super) cell: Cell,
    pub(super) until: Instant,
}

/// What a transfer is to a student.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// Nothing worth a step, such as looking a name up.
    Copied,
    /// A declaration or an assignment.
    Named,
    /// With the index of the parameter.
    Argument(u32),
    Returned,
    /// A statement gives the program its value.
    Kept,
    /// A part or an element is read.
    Selected,
    /// A part or an element is written, of a pair or an array that may be new.
    Stored,
    /// The value goes into a call of the library, or comes out of one.
    Library,
    Made,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Destination {
    Cell(Cell),
    /// Whatever the instruction has not been given, of the pairs and arrays with these numbers.
    NewArrays {
        first: u64,
        last: u64,
    },
    // These two become cells once the instruction has been executed.
    TopOfStash,
    Parameter(u32),
}

impl Transfer {
    pub(super) fn fills(&self, cell: Cell) -> bool {
        match (self.to, cell) {
            (Destination::Cell(own), _) => own == cell,
            (Destination::NewArrays { first, last }, Cell::Element { serial, .. }) => {
                (first..=last).contains(&serial)
            }
            _ => false,
        }
    }
}

/// The last of the transfers that fills a cell. Only those of earlier instructions are left.
pub(super) fn take_last_into(cell: Cell, transfers: &mut &[Transfer]) -> Option<Transfer> {
    let index = transfers.iter().rposition(|transfer| transfer.fills(cell))?;
    let transfer = transfers[index];
    let earlier = transfers[..index].iter().rposition(|other| other.instant != transfer.instant);
    *transfers = &transfers[..earlier.map_or(0, |last| last + 1)];
    Some(transfer)
}

/// A number that stays the same for a value, wherever the collector moves it. Two values that
/// differ seldom share one.
pub(crate) fn fingerprint(heap: &Heap, value: Value) -> u64 {
    let detail = match value.tag() {
        tag::ARRAY => heap.serial(value) as usize,
        tag::STRING => heap.string_length(value),
        tag::CLOSURE => heap.function_of(value).index(),
        tag::OBJECT => 0,
        _ => return value.0,
    };
    value.moved_to(detail as u32 as usize).0
}

/// Completes the transfers from `first` on, now that their instruction has been executed. Before it,
/// the last serial number was `last_serial`.
pub(super) fn complete(
    transfers: &mut Vec<Transfer>,
    first: usize,
    last_serial: u64,
    state: &State,
) {
    for transfer in &mut transfers[first..] {
        let position = match transfer.to {
            Destination::TopOfStash => state.registers.top - 1,
            Destination::Parameter(index) => state.registers.base + 1 + index,
            Destination::Cell(_) | Destination::NewArrays { .. } => continue,
        };
        transfer.to = Destination::Cell(Cell::Stack(position));
        transfer.fingerprint = Some(fingerprint(&state.heap, state.stack[position as usize]));
    }
    if state.heap.last_serial() > last_serial
        && let Some(&other) = transfers.get(first)
    {
        let to = Destination::NewArrays { first: last_serial + 1, last: state.heap.last_serial() };
        let site = other.instant.pc;
        // Transfers are read from the end, so this one counts only where no other does.
        transfers.insert(
            first,
            Transfer { site, role: Role::Made, to, from: None, fingerprint: None, ..other },
        );
    }
}
