//! The primitives that only hidden units can call, by `import { ... } from "natives";`.
//!
//! A native is no value: it can be called by its name, and nothing else. It trusts its arguments.

use super::primitive::{Implementation, Invocation, Outcome};
use crate::fault::Fault;
use crate::value::Value;

pub(super) const PATH: &str = "natives";

/// A name, and what it does.
pub(super) type Native = (&'static str, Implementation);

pub(super) fn all() -> impl Iterator<Item = &'static Native> {
    GENERAL.iter()
}

const GENERAL: &[Native] = &[("unexpected", Implementation::Inward(unexpected))];

/// `unexpected(value, what)`
fn unexpected(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    Err(Fault::Unexpected { what: call.heap.text(arguments[1]), value: arguments[0] })
}
