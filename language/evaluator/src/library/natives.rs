//! The primitives that only hidden units can call, by `import { ... } from "natives";`.
//!
//! A native is no value: it can be called by its name, and nothing else. It trusts its arguments,
//! except those that it is there to check. The comment above each shows how it is called.

mod checks;
mod curves;
mod gauges;
mod likeness;
mod runes;
mod sounds;
mod videos;

use super::primitive::{Implementation, Invocation, Outcome};
use crate::fault::Fault;
use crate::opaque::Labelled;
use crate::value::Value;
use Implementation::Inward;

pub(crate) const PATH: &str = "natives";

/// With their names.
pub(super) fn all() -> impl Iterator<Item = &'static (&'static str, Implementation)> {
    [
        GENERAL,
        checks::NATIVES,
        gauges::NATIVES,
        likeness::NATIVES,
        runes::NATIVES,
        curves::NATIVES,
        sounds::NATIVES,
        videos::NATIVES,
    ]
    .into_iter()
    .flatten()
}

const GENERAL: &[(&str, Implementation)] = &[
    ("unexpected", Inward(unexpected)),
    ("labelled", Inward(labelled)),
    ("details_of", Inward(details_of)),
    ("colour_of_hue", Inward(colour_of_hue)),
    ("report_progress", Inward(report_progress)),
];

/// `unexpected(value, what)`
fn unexpected(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    Err(Fault::Unexpected { what: call.heap.text(arguments[1]), value: arguments[0] })
}

/// `labelled(function, label, details)`
fn labelled(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let labelled = Labelled { function: arguments[0], label: arguments[1], details: arguments[2] };
    Ok(labelled.store(call.heap))
}

/// `details_of(value)` is `null` unless the value is a labelled function.
fn details_of(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    Ok(Labelled::read(call.heap, arguments[0]).map_or(Value::NULL, |labelled| labelled.details))
}

/// `colour_of_hue(hue)` is an array of red, green and blue, each from 0 to 255.
fn colour_of_hue(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let sixths = (arguments[0].float() % 1.0 + 1.0) % 1.0 * 6.0;
    let rising = (255.0 * sixths.fract()).floor();
    let falling = (255.0 * (1.0 - sixths.fract())).floor();
    let colour = match sixths as u8 {
        0 => [255.0, rising, 0.0],
        1 => [falling, 255.0, 0.0],
        2 => [0.0, 255.0, rising],
        3 => [0.0, falling, 255.0],
        4 => [rising, 0.0, 255.0],
        _ => [255.0, 0.0, falling],
    };
    Ok(call.heap.array(&colour.map(Value::computed)))
}

/// `report_progress(done, all)`
fn report_progress(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    call.counters.progress = Some(arguments[0].float() / arguments[1].float());
    Ok(Value::UNDEFINED)
}
