//! The places that can hold a value, by names that mean the same in every replay of a run.

use crate::ids::LayoutId;

/// An address would not do as a name, since the collector moves objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    /// A name, an argument or an operand, by its position on the stack.
    Stack(u32),
    /// A name whose frame is on the heap. A hidden frame has no label of its own, only the latest
    /// of the student's. So the `fingerprint` of its value helps to tell it from others.
    Binding { layout: LayoutId, label: u64, slot: u32, fingerprint: Option<u64> },
    /// A part of a pair, or an element of an array.
    Element { serial: u64, index: u32 },
    /// The program's value so far.
    ProgramValue,
}
