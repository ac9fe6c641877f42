//! The instructions of the fast layer. `layers.rs` says why there are two layers.
//!
//! These push and pop nothing. The height of the stack is known for each position, so each names
//! the slots that it reads and the slot that it writes `to`, and reads a name where it is instead
//! of pushing it first. Each handles only its common case, and otherwise changes nothing.

use std::num::NonZeroU32;

use super::op::{Shortcut, Spreads};
use super::relation::Relation;
use crate::ids::{FunctionId, LayoutId, PauseId, PrimitiveId, Unit};
use crate::value::{Part, Value};

/// A slot of the running call, counted from its base.
pub(crate) type Slot = u8;

/// How many slots the fast layer can name. The stack always has this many from the base on, so
/// using a slot needs no check of its bounds.
pub(crate) const WINDOW: usize = Slot::MAX as usize + 1;

/// The most arguments that a [`Fast::TailCallKnown`] passes.
pub(crate) const NAMED_ARGUMENTS: usize = 4;

/// Unless it says otherwise, each does what the plain instruction of its name does. A `target` is a
/// position in the fast layer.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Fast {
    /// Leaves this stretch to the plain layer.
    Leave,

    Copy { to: Slot, from: Slot },
    Constant { to: Slot, value: Value },
    Keep { from: Slot },
    KeepConstant { value: Value },
    Outer { to: Slot, depth: u32, slot: u32 },
    /// If the value `is_kept`, this does a `Keep` too.
    SetOuter { from: Slot, depth: u32, slot: u32, is_kept: bool },
    /// The likes of `sum = sum + x`, for a name on the heap.
    AddToOuter { right: Slot, depth: u16, slot: u32, is_kept: bool },
    AddNumberToOuter { right: f64, depth: u16, slot: u32, is_kept: bool },
    Initialise { from: Slot, slot: u32 },
    Foreign { to: Slot, unit: Unit, depth: u32, slot: u32 },

    EnterBlock { at: Slot, size: u8, is_labelled: bool },
    EnterHeapBlock { layout: LayoutId, size: u32, is_labelled: bool },
    LeaveHeapBlock,
    CaptureParameters { layout: LayoutId, size: u8 },
    Renew { at: Slot, is_labelled: bool },
    RenewHeap { is_labelled: bool },
    /// The usual end of a round of `for`: `Renew`, a step for the loop's variable, and `Loop`.
    NextRound { at: Slot, is_labelled: bool, step: f64, target: u32 },
    /// The usual end of a round of `while` at the top level: `AddNumberToOuter`, and `Loop`.
    NextRoundOfOuter { depth: u8, slot: u8, is_kept: bool, step: f64, target: u32 },

    Add { to: Slot, left: Slot, right: Slot },
    Subtract { to: Slot, left: Slot, right: Slot },
    Multiply { to: Slot, left: Slot, right: Slot },
    Divide { to: Slot, left: Slot, right: Slot },
    Remainder { to: Slot, left: Slot, right: Slot },
    /// It serves for subtracting too, since `x - y` is exactly `x + -y`.
    AddNumber { to: Slot, left: Slot, right: f64 },
    MultiplyNumber { to: Slot, left: Slot, right: f64 },
    DivideNumber { to: Slot, left: Slot, right: f64 },
    RemainderWhole { to: Slot, left: Slot, right: NonZeroU32 },
    SubtractFromNumber { to: Slot, left: f64, right: Slot },
    /// The product is rounded before it is added, as it is in two instructions.
    AddProduct { to: Slot, left: Slot, factors: [Slot; 2] },
    SubtractProduct { to: Slot, left: Slot, factors: [Slot; 2] },
    Compare { to: Slot, left: Slot, relation: Relation, right: Slot },
    CompareConstant { to: Slot, left: Slot, relation: Relation, right: Value },
    Negate { to: Slot, from: Slot },
    Not { to: Slot, from: Slot },

    Jump { target: u32 },
    Loop { target: u32 },

    // A branch jumps unless its test holds, or gives the answer that is `expected`. One with a
    // `relation` compares two numbers as its name says, and other values by the relation.
    Branch { test: Slot, expected: bool, target: u32 },
    BranchLess { left: Slot, right: Slot, relation: Relation, target: u32 },
    BranchAtMost { left: Slot, right: Slot, relation: Relation, target: u32 },
    BranchEqual { left: Slot, right: Slot, relation: Relation, target: u32 },
    BranchBelow { left: Slot, right: f64, target: u32 },
    /// A `BranchBelow` on the value that `Outer` would push.
    BranchOuterBelow { depth: u8, slot: u16, right: f64, target: u32 },
    BranchAbove { left: Slot, right: f64, target: u32 },
    BranchNumber { left: Slot, right: Value, relation: Relation, target: u32 },
    BranchLiteral { left: Slot, right: Value, relation: Relation, target: u32 },
    BranchIs { test: Slot, value: Value, expected: bool, target: u32 },
    BranchPair { test: Slot, expected: bool, target: u32 },

    Closure { to: Slot, function: FunctionId },
    /// The slot `at` becomes the callee's base, and the arguments follow it.
    Call { function: Slot, at: Slot, count: u8 },
    /// A `Call` of the value that `Outer` would push.
    CallOuter { depth: u32, slot: u32, at: Slot, count: u8 },
    /// The same for a constant whose function starts at `target`. Its closure need not be read,
    /// since it was made in the frame that has the constant. The constant's `slot` is given if it
    /// may still be unassigned.
    CallKnown { depth: u8, slot: Option<u16>, at: Slot, is_labelled: bool, target: u32 },
    TailCall { function: Slot, at: Slot, count: u8, from_hidden: bool },
    TailCallOuter { depth: u32, slot: u32, at: Slot, count: u8, from_hidden: bool },
    /// It takes each argument from where it is. Those beyond the callee's count are of no account.
    TailCallKnown {
        depth: u8, slot: Option<u16>, arguments: [Slot; NAMED_ARGUMENTS], is_labelled: bool,
        target: u32,
    },
    Spread { to: Slot, from: Slot, copies: bool },
    CallSpread { at: Slot, count: u8, spreads: Spreads, is_tail: bool, from_hidden: bool },
    NoteTailCall { pause: PauseId },
    ForgetTailCalls,
    Return { from: Slot },
    ReturnConstant { value: Value },

    /// The elements are in the slots from `first` on.
    Array { to: Slot, first: Slot, count: u8 },
    Element { to: Slot, array: Slot, index: Slot },
    ElementAt { to: Slot, array: Slot, index: u32 },
    /// An `Element` of the array that `Outer` would push.
    ElementOfOuter { to: Slot, depth: u32, slot: u32, index: Slot },
    SetElement { array: Slot, index: Slot, from: Slot },

    /// The arguments are in the slots from `first` on, and the result goes to `first`.
    Primitive { primitive: PrimitiveId, first: Slot, count: u8 },
    PrimitiveShortcut { to: Slot, arguments: [Slot; 2], shortcut: Shortcut },
    Math { to: Slot, from: Slot, function: fn(f64) -> f64 },
    Pair { to: Slot, head: Slot, tail: Slot },
    List { to: Slot, first: Slot, count: u8 },
    Part { to: Slot, from: Slot, part: Part },
    /// The `second` part of the `first`, as in `head(tail(xs))`.
    PartOfPart { to: Slot, from: Slot, first: Part, second: Part },
    IsPair { to: Slot, from: Slot },
    Is { to: Slot, from: Slot, value: Value },
    Thunk { to: Slot, from: Slot },
}

const _: () = assert!(size_of::<Fast>() == 16, "a larger instruction slows the fast loop down");

impl Fast {
    pub(super) fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Fast::Jump { target }
            | Fast::Loop { target }
            | Fast::NextRound { target, .. }
            | Fast::NextRoundOfOuter { target, .. }
            | Fast::Branch { target, .. }
            | Fast::BranchLess { target, .. }
            | Fast::BranchAtMost { target, .. }
            | Fast::BranchEqual { target, .. }
            | Fast::BranchBelow { target, .. }
            | Fast::BranchOuterBelow { target, .. }
            | Fast::BranchAbove { target, .. }
            | Fast::BranchNumber { target, .. }
            | Fast::BranchLiteral { target, .. }
            | Fast::BranchIs { target, .. }
            | Fast::BranchPair { target, .. }
            | Fast::CallKnown { target, .. }
            | Fast::TailCallKnown { target, .. } => Some(target),
            _ => None,
        }
    }
}
