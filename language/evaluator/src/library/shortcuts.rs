//! The common cases of the primitives that loops call most.
//!
//! Calling a primitive takes longer than most of these do. The primitive itself is still what says
//! what a call means, so a [`Shortcut`] declines whatever is unusual or wrong.

use analysis::Builtin;

use super::math;
use crate::bytecode::Shortcut;
use crate::heap::Heap;
use crate::image;
use crate::value::{Part, Value, natural};

/// The shortcut for a call with `count` arguments, if there is one.
pub(super) fn of(builtin: Builtin, count: u32) -> Option<Shortcut> {
    Some(match (builtin, count) {
        (Builtin::IsNumber, 1) => |_, value, _| Some(Value::boolean(value.is_number())),
        (Builtin::IsString, 1) => |_, value, _| Some(Value::boolean(value.is_string())),
        (Builtin::IsFunction, 1) => |_, value, _| Some(Value::boolean(value.is_function())),
        (Builtin::IsArray, 1) => |_, value, _| Some(Value::boolean(value.is_array())),
        (Builtin::SetHead, 2) => |heap, pair, value| set_part(heap, pair, Part::Head, value),
        (Builtin::SetTail, 2) => |heap, pair, value| set_part(heap, pair, Part::Tail, value),
        (Builtin::ArrayLength, 1) => array_length,
        (Builtin::CharAt, 2) => char_at,
        (Builtin::Stringify, 1) => stringify,
        (Builtin::ParseInt, 2) => parse_int,
        (Builtin::MathAtan2, 2) => |_, y, x| of_numbers(y, x, libm::atan2),
        (Builtin::MathMax, 2) => |_, x, y| of_numbers(x, y, math::max),
        (Builtin::MathMin, 2) => |_, x, y| of_numbers(x, y, math::min),
        (Builtin::MathPow, 2) => |_, x, y| of_numbers(x, y, math::pow),
        _ => return None,
    })
}

/// The same for a native. A video's filter calls these two for every pixel.
pub(super) fn of_native(name: &str) -> Option<Shortcut> {
    Some(match name {
        "expect_pixel" => |heap, _, value| image::is_pixel(heap, value).then_some(value),
        "expect_channels" => |_, one, other| {
            let is_channel = |value: Value| value.as_array_index().is_some_and(|it| it <= 255);
            (is_channel(one) && is_channel(other)).then_some(Value::UNDEFINED)
        },
        _ => return None,
    })
}

#[inline(always)]
fn set_part(heap: &mut Heap, pair: Value, part: Part, value: Value) -> Option<Value> {
    (heap.is_pair(pair) && heap.overwrite(pair, part as u32, value)).then_some(Value::UNDEFINED)
}

fn array_length(heap: &mut Heap, value: Value, _: Value) -> Option<Value> {
    if value.is_array() {
        Some(Value::number(heap.array_length(value).into()))
    } else {
        value.is_string().then(|| Value::number(heap.string_length(value) as f64))
    }
}

fn char_at(heap: &mut Heap, string: Value, index: Value) -> Option<Value> {
    if !string.is_string() {
        return None;
    }
    Some(match heap.unit_at(string, index.as_array_index()? as usize) {
        Some(unit) => heap.literals.character(unit),
        None => Value::UNDEFINED,
    })
}

fn stringify(heap: &mut Heap, value: Value, _: Value) -> Option<Value> {
    if let Some(whole) = natural(value.float()) {
        return Some(heap.numeral(whole));
    }
    match value {
        _ if value.is_number() => Some(heap.string(ryu_js::Buffer::new().format(value.float()))),
        Value::TRUE => Some(heap.string("true")),
        Value::FALSE => Some(heap.string("false")),
        Value::NULL => Some(heap.string("null")),
        _ => None,
    }
}

/// It takes only plain digits, and so few that the sum is exact in any radix.
fn parse_int(heap: &mut Heap, string: Value, radix: Value) -> Option<Value> {
    const MOST_DIGITS: usize = 10;
    let radix = radix.as_array_index().filter(|radix| (2..=36).contains(radix))?;
    if !string.is_string() || !(1..=MOST_DIGITS).contains(&heap.string_length(string)) {
        return None;
    }
    let mut sum = 0;
    for &unit in heap.flat(string)? {
        let digit = char::from_u32(unit.into())?.to_digit(radix)?;
        sum = sum * i64::from(radix) + i64::from(digit);
    }
    Some(Value::number(sum as f64))
}

#[inline(always)]
fn of_numbers(x: Value, y: Value, function: fn(f64, f64) -> f64) -> Option<Value> {
    (x.is_number() && y.is_number()).then(|| Value::computed(function(x.float(), y.float())))
}
