//! How a module refuses what a student has given it. `who` is always the name of the function that
//! the student called, and each `expect_` gives back the value that it has checked.

use std::ops::RangeInclusive;

use syntax::{Code, quoted};

use crate::fault::Fault;
use crate::library::primitive::Implementation::{self, Inward};
use crate::library::primitive::{Invocation, Outcome};
use crate::value::Value;

pub(super) const NATIVES: &[(&str, Implementation)] = &[
    ("refuse", Inward(refuse)),
    ("refuse_result", Inward(refuse_result)),
    ("unavailable", Inward(unavailable)),
    ("expect_function", Inward(expect_function)),
    ("expect_numeric", Inward(|call, arguments| expect(call, arguments, "a number", |_| true))),
    ("expect_number", Inward(|call, arguments| expect(call, arguments, "a number", is_not_nan))),
    ("expect_integer", Inward(|call, arguments| expect(call, arguments, "an integer", is_integer))),
    ("expect_between", Inward(expect_between)),
    ("expect_amount", Inward(expect_amount)),
    ("expect_count", Inward(expect_count)),
    ("frame_count", Inward(frame_count)),
];

pub(super) fn refusal(call: &Invocation<'_>, who: Value, what: &str, value: Value) -> Fault {
    let who = call.heap.text(who);
    Fault::wrong_type(format!("`{who}` expects {what}, but got {}.", call.view().mention(value)))
        .with_subject(&who)
        .with_culprit(value)
}

/// `refuse(who, what, value)`
fn refuse(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    Err(refusal(call, arguments[0], &call.heap.text(arguments[1]), arguments[2]))
}

/// `refuse_result("A curve", "a point", curve, t, result)`
fn refuse_result(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let &[kind, what, function, t, result] = arguments else { unreachable!("it takes five") };
    let view = call.view();
    let fault = Fault::wrong_type(format!(
        "{} must give {}, but {} gave {} at t = {}.",
        call.heap.text(kind),
        call.heap.text(what),
        quoted(&view.function_name(function)),
        view.mention(result),
        view.preview(t),
    ));
    Err(fault.with_culprit(result))
}

/// `unavailable(who, "a microphone")`
fn unavailable(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let who = call.heap.text(arguments[0]);
    let need = call.heap.text(arguments[1]);
    let message = format!("`{who}` needs {need}, so it works only on Source Academy.");
    Err(Fault::new(Code::Import, message).with_subject(&who))
}

/// `expect_function(who, what, value)` wants a function that can take one argument.
fn expect_function(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    if arguments[2].is_function() && call.view().arity(arguments[2]).accepts(1) {
        return Ok(arguments[2]);
    }
    Err(refusal_of_function(call, arguments[0], &call.heap.text(arguments[1]), arguments[2], 1))
}

/// For a value that cannot be called with `count` arguments.
pub(super) fn refusal_of_function(
    call: &Invocation<'_>,
    who: Value,
    what: &str,
    value: Value,
    count: usize,
) -> Fault {
    let refusal = refusal(call, who, what, value);
    if !value.is_function() {
        return refusal;
    }
    refusal.with_hint(format!("That takes {}, but it must take {count}.", call.view().arity(value)))
}

/// `expect_between(who, value, least, most)` wants an integer.
fn expect_between(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let range = arguments[2].float() as u32..=arguments[3].float() as u32;
    integer_between(call, arguments[0], arguments[1], range)
}

pub(super) fn integer_between(
    call: &Invocation<'_>,
    who: Value,
    value: Value,
    range: RangeInclusive<u32>,
) -> Outcome {
    if value.as_array_index().is_some_and(|integer| range.contains(&integer)) {
        return Ok(value);
    }
    let (least, most) = range.into_inner();
    let refusal = refusal(call, who, &format!("an integer from {least} to {most}"), value);
    Err(if !value.is_number() || value.float().is_nan() {
        refusal
    } else if (f64::from(least)..=f64::from(most)).contains(&value.float()) {
        refusal.with_hint("`math_round` gives the nearest integer.")
    } else {
        refusal.with_hint(format!("`math_max({least}, math_min(x, {most}))` keeps `x` in range."))
    })
}

/// `expect_amount(who, value)`
fn expect_amount(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    expect(call, arguments, "a number of at least 0", |number| number >= 0.0)
}

/// `expect_count(who, value)`
pub(super) fn expect_count(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    expect(call, arguments, "an integer of at least 0", |number| {
        is_integer(number) && number >= 0.0
    })
}

/// `frame_count(who, duration, frames_per_second)`
fn frame_count(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    /// Without it, 0.1 * 3 seconds at 10 frames a second would have a fourth frame.
    const ROUNDING: f64 = 1e-9;
    let who = arguments[0];
    let is_positive = |number: f64| number > 0.0;
    let duration = expect(call, &[who, arguments[1]], "a duration above 0", is_positive)?;
    let rate = expect(call, &[who, arguments[2]], "more than 0 frames a second", is_positive)?;
    let count = (duration.float() * rate.float() - ROUNDING).ceil().max(1.0);
    call.counters.media_usage.check_animation(&call.heap.text(who), count)?;
    Ok(Value::number(count))
}

/// The arguments are `who` and the value, which must be a number that `fits`.
fn expect(
    call: &Invocation<'_>,
    arguments: &[Value],
    what: &str,
    fits: fn(f64) -> bool,
) -> Outcome {
    let value = arguments[1];
    if value.is_number() && fits(value.float()) {
        Ok(value)
    } else {
        Err(refusal(call, arguments[0], what, value))
    }
}

fn is_not_nan(number: f64) -> bool {
    !number.is_nan()
}

fn is_integer(number: f64) -> bool {
    number.fract() == 0.0
}
