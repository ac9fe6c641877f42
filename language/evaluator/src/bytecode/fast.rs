//! The instructions of the fast layer. `layers.rs` says why there are two layers.
//!
//! These push and pop nothing. The height of the stack is known for each position, so each names
//! the slots that it reads and the slot that it writes `to`, and reads a name where it is instead
//! of pushing it first. Each handles only its common case, and otherwise changes nothing.

use super::relation::Relation;
use crate::ids::{FunctionId, LayoutId, PrimitiveId, Unit};
use crate::value::{Part, Value};

/// A slot of the running call, counted from its base.
pub(crate) type Slot = u8;

/// How many slots the fast layer can name. The stack always has this many from the base on, so
/// using a slot needs no check of its bounds.
pub(crate) const WINDOW: usize = Slot::MAX as usize + 1;

/// Unless it says otherwise, each does what the plain instruction of its name does. A `target` is a
/// position in the fast layer, and a branch jumps there unless its test holds.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Fast {
    /// Leaves this stretch to the plain layer.
    Leave,
    /// Holds the place of a stretch that has nothing to do, so that it can be trapped.
    Nothing,

    Copy { to: Slot, from: Slot },
    Constant { to: Slot, value: Value },
    Keep { from: Slot },
    Outer { to: Slot, depth: u32, slot: u32 },
    SetOuter { from: Slot, depth: u32, slot: u32 },
    Initialise { from: Slot, slot: u32 },
    Foreign { to: Slot, unit: Unit, depth: u32, slot: u32 },

    EnterBlock { at: Slot, size: u8, is_labelled: bool },
    EnterHeapBlock { layout: LayoutId, size: u32, is_labelled: bool },
    LeaveHeapBlock,
    CaptureParameters { layout: LayoutId, size: u8 },
    Renew { at: Slot, is_labelled: bool },
    RenewHeap { is_labelled: bool },

    Add { to: Slot, left: Slot, right: Slot },
    Subtract { to: Slot, left: Slot, right: Slot },
    Multiply { to: Slot, left: Slot, right: Slot },
    Divide { to: Slot, left: Slot, right: Slot },
    Remainder { to: Slot, left: Slot, right: Slot },
    /// It serves for subtracting too, since `x - y` is exactly `x + -y`.
    AddNumber { to: Slot, left: Slot, right: f64 },
    MultiplyNumber { to: Slot, left: Slot, right: f64 },
    DivideNumber { to: Slot, left: Slot, right: f64 },
    RemainderNumber { to: Slot, left: Slot, right: f64 },
    Compare { to: Slot, left: Slot, relation: Relation, right: Slot },
    Negate { to: Slot, from: Slot },
    Not { to: Slot, from: Slot },

    Jump { target: u32 },
    Loop { target: u32 },
    Branch { test: Slot, target: u32 },
    BranchCompare { left: Slot, relation: Relation, right: Slot, target: u32 },
    BranchConstant { left: Slot, relation: Relation, right: Value, target: u32 },
    BranchNull { test: Slot, target: u32 },
    BranchPair { test: Slot, target: u32 },

    Closure { to: Slot, function: FunctionId },
    /// The slot `at` becomes the callee's base, and the arguments follow it.
    Call { function: Slot, at: Slot, count: u8 },
    /// A `Call` of the value that `Outer` would push.
    CallOuter { depth: u32, slot: u32, at: Slot, count: u8 },
    TailCall { function: Slot, at: Slot, count: u8, from_hidden: bool },
    TailCallOuter { depth: u32, slot: u32, at: Slot, count: u8, from_hidden: bool },
    Return { from: Slot },

    /// The elements are in the slots from `first` on.
    Array { to: Slot, first: Slot, count: u8 },
    Element { to: Slot, array: Slot, index: Slot },
    SetElement { array: Slot, index: Slot, from: Slot },

    /// The arguments are in the slots from `first` on, and the result goes to `first`.
    Primitive { primitive: PrimitiveId, first: Slot, count: u8 },
    Math { to: Slot, from: Slot, function: fn(f64) -> f64 },
    Pair { to: Slot, head: Slot, tail: Slot },
    Part { to: Slot, from: Slot, part: Part },
    IsPair { to: Slot, from: Slot },
    IsNull { to: Slot, from: Slot },
    Thunk { to: Slot, from: Slot },
}

const _: () = assert!(size_of::<Fast>() == 16, "a larger instruction slows the fast loop down");

impl Fast {
    pub(super) fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Fast::Jump { target }
            | Fast::Loop { target }
            | Fast::Branch { target, .. }
            | Fast::BranchCompare { target, .. }
            | Fast::BranchConstant { target, .. }
            | Fast::BranchNull { target, .. }
            | Fast::BranchPair { target, .. } => Some(target),
            _ => None,
        }
    }
}
