//! The natives behind `steps_of` and `pending_of`.
//!
//! The fast loop keeps no record of how deep it has been, since every program would pay for that. So
//! while the depth is watched, the machine takes plain steps and looks after each.

use crate::library::primitive::Implementation::{self, Gauge};
use crate::state::State;
use crate::value::Value;

pub(super) const NATIVES: &[(&str, Implementation)] = &[
    ("steps_so_far", Gauge(|state, _| Value::number(state.steps() as f64))),
    ("watch_depth", Gauge(watch_depth)),
    ("depth_watched", Gauge(depth_watched)),
];

/// `watch_depth()` gives what an outer watch has seen so far, or `null` if there is none.
fn watch_depth(state: &mut State, _: &[Value]) -> Value {
    let outer = state.counters.deepest.replace(state.calls.len());
    outer.map_or(Value::NULL, |deepest| Value::number(deepest as f64))
}

/// `depth_watched(outer)` ends a watch, and gives the most calls that were inside the running one.
fn depth_watched(state: &mut State, arguments: &[Value]) -> Value {
    // A continuation can return into a watch that has ended.
    let deepest = state.counters.deepest.unwrap_or(0);
    state.counters.deepest = arguments[0].as_number().map(|outer| deepest.max(outer as usize));
    Value::number(deepest.saturating_sub(state.calls.len()) as f64)
}
