//! Carrying instructions out.
//!
//! `plain` says what each instruction means, with `apply` for calls. `fast` does the common cases
//! at full speed. `executor` chooses between the two, and collects garbage in between.

mod apply;
mod continuation;
mod executor;
mod fast;
mod operands;
mod operators;
mod plain;

pub(crate) use executor::{Executor, RunContext};
