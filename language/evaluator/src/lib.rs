//! The one machine behind `run`, `repl` and the debugger.
//!
//! A program is compiled to stack bytecode with its names resolved to slots. The code is the
//! flattened control and the operand stack is the stash; a table of [`Pause`]s maps each position
//! back to its component. The machine does no I/O: it stops, and says what it needs in a [`Stop`].

mod code;
mod compiler;
mod failure;
mod fuse;
mod heap;
mod library;
mod machine;
mod print;
mod value;

pub use code::{Layout, LayoutId, Pause, PauseId, PauseKind, Unit};
pub use failure::{Caller, Failure};
pub use machine::{
    Activation, Effects, Evaluation, Frame, FunctionValue, Input, Interrupt, MAX_CALLS, Machine,
    Options, Place, Snapshot, Stop,
};
pub use print::lambda_title;
pub use value::{Type, Value};
