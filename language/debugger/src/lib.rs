//! The debugger behind `sourcescope dap` and `sourcescope debug`. It knows no protocol.
//!
//! A front end says where to go with [`Debugger::resume`], and calls [`Debugger::proceed`] until an
//! [`Event`] says that the program has stopped or ended. Each call does a little work, so the front
//! end can listen to its user in between.

mod backwards;
mod breakpoints;
mod checkpoints;
mod control;
mod diagrams;
mod evaluate;
mod execution;
mod hits;
mod locations;
mod stack;
mod stepping;
mod timeline;
mod variables;

pub use breakpoints::{Breakpoint, BreakpointId, Rule, Trigger};
pub use diagrams::DiagramOptions;
pub use evaluator::{Activation, Effects};
pub use execution::{Debugger, Event, Motion, Options, Reason};
pub use locations::Location;
pub use stack::StackFrame;
pub use stepping::Granularity;
pub use variables::{Container, Scope, Variable};
