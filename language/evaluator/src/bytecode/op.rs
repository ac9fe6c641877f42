//! The instruction set, in one table.
//!
//! Each row says what an instruction means, what its operands are, and how many slots it pops off
//! the stack and then pushes. The compiler adds these up to know the height of the stack before
//! each instruction. With assertions on, the machine checks that height whenever it takes a step.
//!
//! Each pending call has a stretch of the stack, which starts at its *base*:
//!
//! ```text
//! base                                                       top
//!  ↓                                                          ↓
//!  label, parameters...  label, names of a block...  stash...
//! ```
//!
//! The `slot` of a name on the stack counts from the base. A frame that a closure may capture is
//! on the heap instead: its name is `depth` frames out from the current heap frame, at `slot` among
//! that frame's values. A `target` is a position in the code. A frame that `is_labelled` takes the
//! next of the numbers that a student sees as `E1`, `E2` and so on.
//!
//! To see what a program compiles to, read the snapshots of `listing.rs`.

use super::relation::Relation;
use crate::heap::Heap;
use crate::ids::{FunctionId, LayoutId, PauseId, PrimitiveId, Unit};
use crate::value::{Part, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StackEffect {
    pub(crate) pops: u32,
    pub(crate) pushes: u32,
}

/// What the compiler knows of a callee that is a constant, declared with a lambda.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Known {
    pub(crate) function: FunctionId,
    /// That of the constant's frame, which is also the function's environment.
    pub(crate) depth: u8,
    /// Whether the declaration has surely been evaluated.
    pub(crate) is_assigned: bool,
}

/// Which arguments of an application are spread, as a bit for each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spreads(u16);

impl Spreads {
    /// `None` if there are more arguments than bits.
    pub(crate) fn of(is_spread: &[bool]) -> Option<Spreads> {
        let bits = is_spread.iter().rfold(0, |bits, &is_spread| bits << 1 | u16::from(is_spread));
        (is_spread.len() <= u16::BITS as usize).then_some(Spreads(bits))
    }

    pub(crate) fn has(self, argument: usize) -> bool {
        self.0 >> argument & 1 == 1
    }
}

/// The common case of a primitive, which the fast loop can call at little cost. It gives what the
/// primitive would, or else `None`, having changed nothing. With one argument, it gets that twice.
pub(crate) type Shortcut = fn(&mut Heap, Value, Value) -> Option<Value>;

/// Makes the enum [`Op`] and its stack effects from one table, so that they cannot disagree.
macro_rules! instructions {
    ($(
        $(#[doc = $meaning:literal])+
        $name:ident $({ $($operand:ident: $type:ty),+ })?
            => pops $pops:expr, pushes $pushes:expr;
    )*) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Op {
            $($(#[doc = $meaning])+ $name $({ $($operand: $type),+ })?,)*
        }

        impl Op {
            #[allow(unused_variables, reason = "most effects depend on no operand")]
            pub(crate) fn stack_effect(self) -> StackEffect {
                match self {
                    $(Op::$name $({ $($operand),+ })? => {
                        StackEffect { pops: $pops, pushes: $pushes }
                    })*
                }
            }
        }
    };
}

instructions! {
    // The stash.

    /// Pushes a value that the compiler knows.
    Push { value: Value } => pops 0, pushes 1;
    /// Drops the top value.
    Pop => pops 1, pushes 0;
    /// Makes the top value the program's value, until the next `Keep`.
    Keep => pops 1, pushes 0;
    /// Does nothing. It separates the pauses before a jump's target from those after it.
    Nothing => pops 0, pushes 0;
    /// Ends the program.
    Halt => pops 0, pushes 0;

    // Names. An assignment is an expression, so it leaves its value on the stash.

    /// Pushes the value of a name on the stack. The compiler knows that it has been assigned.
    Local { slot: u32 } => pops 0, pushes 1;
    /// Gives the top value to a name on the stack.
    SetLocal { slot: u32 } => pops 1, pushes 1;
    /// Pushes the value of a name on the heap. It fails if the name is unassigned.
    Outer { depth: u32, slot: u32 } => pops 0, pushes 1;
    /// Gives the top value to a name on the heap. It fails if the name is unassigned.
    SetOuter { depth: u32, slot: u32 } => pops 1, pushes 1;
    /// Gives a name of the current heap frame its first value.
    Initialise { slot: u32 } => pops 1, pushes 1;
    /// Pushes the value of a top-level name of another unit, which has been evaluated. The depth
    /// counts from the frame of that unit's last section.
    Foreign { unit: Unit, depth: u32, slot: u32 } => pops 0, pushes 1;
    /// Fails. It stands for a `Local` that comes before the name's declaration.
    Unassigned => pops 0, pushes 1;
    /// Fails. It stands for a `SetLocal` that comes before the name's declaration.
    SetUnassigned => pops 1, pushes 1;
    /// Fails. It stands for a name of a module that runs only on Source Academy.
    Unavailable => pops 0, pushes 1;

    // Frames.

    /// Makes a block's frame on the stack: its label, and then its names, all unassigned.
    EnterBlock { size: u32, is_labelled: bool } => pops 0, pushes size + 1;
    /// Removes a block's frame from the stack.
    LeaveBlock { size: u32 } => pops size + 1, pushes 0;
    /// Makes a block's frame on the heap, which extends the current one and takes its place.
    EnterHeapBlock { layout: LayoutId, size: u32, is_labelled: bool } => pops 0, pushes 0;
    /// Makes the enclosing heap frame the current one again.
    LeaveHeapBlock => pops 0, pushes 0;
    /// Moves the frame of a call's parameters from the stack to the heap.
    CaptureParameters { layout: LayoutId, size: u32 } => pops size, pushes 0;
    /// Gives a loop's frame on the stack the label of the next round. No closure holds the old
    /// frame, so nothing need be copied.
    Renew { at: u32, is_labelled: bool } => pops 0, pushes 0;
    /// Replaces a loop's frame on the heap by a copy, for the next round.
    RenewHeap { is_labelled: bool } => pops 0, pushes 0;
    /// Makes the frame of a section of a unit's top level. It extends the latest such frame of the
    /// unit `extends`, which is this unit after its first section, or else its prelude. Without
    /// one, an entry's frame extends that of the entry before, and any other extends Global.
    EnterProgram { layout: LayoutId, extends: Option<Unit> } => pops 0, pushes 0;

    // Operators. Each fails on operands of the wrong type.

    /// Adds two numbers, or joins two strings.
    Add => pops 2, pushes 1;
    /// Subtracts the top number from the one below.
    Subtract => pops 2, pushes 1;
    /// Multiplies two numbers.
    Multiply => pops 2, pushes 1;
    /// Divides the number below by the top one.
    Divide => pops 2, pushes 1;
    /// Gives the remainder of that division.
    Remainder => pops 2, pushes 1;
    /// Says whether the value below has a relation to the top one.
    Compare { relation: Relation } => pops 2, pushes 1;
    /// Changes the sign of a number.
    Negate => pops 1, pushes 1;
    /// Gives the other boolean.
    Not => pops 1, pushes 1;

    // Jumps.

    /// Jumps forwards.
    Jump { target: u32 } => pops 0, pushes 0;
    /// Jumps backwards, to the next round of a loop. The clock ticks.
    Loop { target: u32 } => pops 0, pushes 0;
    /// Jumps forwards if the top value is `false`. It fails if that is no boolean.
    Branch { target: u32 } => pops 1, pushes 0;

    // Functions. The clock ticks at each call and each return. The effect of a call is given as
    // its caller sees it, once the callee has returned.

    /// Makes a function value whose environment is the current heap frame.
    Closure { function: FunctionId } => pops 0, pushes 1;
    /// Calls the function that is below `count` arguments. Its slot becomes the callee's base.
    Call { count: u32, known: Option<Known> } => pops count + 1, pushes 1;
    /// Like `Call`, but the callee takes the place of the running call. A `Return` always follows,
    /// since a primitive comes back here, and so does a hidden function that a student calls.
    TailCall { count: u32, known: Option<Known>, from_hidden: bool }
        => pops count + 1, pushes 1;
    /// Fails unless the top value is an array. If it `copies`, it replaces the array by a copy,
    /// which later arguments cannot change.
    Spread { copies: bool } => pops 1, pushes 1;
    /// Like `Call` or `TailCall`, where some of the `count` arguments are arrays to spread. `spreads`
    /// says which for the fast layer, unless there are too many arguments for that.
    CallSpread { count: u32, spreads: Option<Spreads>, is_tail: bool, from_hidden: bool }
        => pops count + 1, pushes 1;
    /// Ends the running call, and gives the top value to its caller.
    Return => pops 1, pushes 0;

    /// Notes, for a debugger, that the application after this `pause` is a tail call.
    NoteTailCall { pause: PauseId } => pops 0, pushes 0;
    /// Drops those notes for the running call, which is about to return.
    ForgetTailCalls => pops 0, pushes 0;

    // Arrays.

    /// Makes an array of the top `count` values.
    Array { count: u32 } => pops count, pushes 1;
    /// Takes an array and an index, and gives that element.
    Element => pops 2, pushes 1;
    /// Takes an array, an index and a value. It assigns that element, and gives the value.
    SetElement => pops 3, pushes 1;

    // Calls of the library by name. The function itself is never pushed.

    /// Calls a primitive with `count` arguments. The clock ticks.
    Primitive { primitive: PrimitiveId, count: u32 } => pops count, pushes 1;
    /// Calls a primitive that has a shortcut, with one or two arguments. The clock does not tick.
    /// If it `has_effect`, a program could tell that it had been called twice.
    PrimitiveShortcut { primitive: PrimitiveId, count: u8, has_effect: bool, shortcut: Shortcut }
        => pops count.into(), pushes 1;
    /// Applies a math function of one number.
    Math { function: fn(f64) -> f64 } => pops 1, pushes 1;
    /// Does what `pair` does.
    Pair => pops 2, pushes 1;
    /// Does what `list` does, with the top `count` values.
    List { count: u32 } => pops count, pushes 1;
    /// Does what `head` or `tail` does.
    Part { part: Part } => pops 1, pushes 1;
    /// Does what `is_pair` does.
    IsPair => pops 1, pushes 1;
    /// Does what `is_null` or `is_undefined` does.
    Is { value: Value } => pops 1, pushes 1;
    /// The first half of `stream_tail`. It replaces a stream by its tail, and a call follows.
    Thunk => pops 1, pushes 1;
}

impl Op {
    /// Whether it may start a call, whose result then comes with a later instruction.
    pub(crate) fn is_call(self) -> bool {
        matches!(self, Op::Call { .. } | Op::TailCall { .. } | Op::CallSpread { .. })
    }

    /// Whether it may assign a name or an element.
    pub(crate) fn may_write(self) -> bool {
        matches!(
            self,
            Op::SetLocal { .. }
                | Op::SetOuter { .. }
                | Op::Initialise { .. }
                | Op::SetElement
                | Op::Primitive { .. }
                | Op::PrimitiveShortcut { has_effect: true, .. }
        )
    }
}
