//! The `math_` names. None uses the system's library, so the digits are the same on every platform.

use std::f64::consts;

use super::{Context, Implementation, digits};
use crate::failure::Fault;
use crate::print::View;
use crate::value::{Value, tag};

pub(super) fn named(name: &str) -> Option<Implementation> {
    use Implementation::{Math, Native};
    let constant = |number| Implementation::Constant(Value::number(number));
    Some(match name.strip_prefix("math_")? {
        "E" => constant(consts::E),
        "LN10" => constant(consts::LN_10),
        "LN2" => constant(consts::LN_2),
        "LOG10E" => constant(consts::LOG10_E),
        "LOG2E" => constant(consts::LOG2_E),
        "PI" => constant(consts::PI),
        "SQRT1_2" => constant(consts::FRAC_1_SQRT_2),
        "SQRT2" => constant(consts::SQRT_2),
        "abs" => Math(f64::abs),
        "acos" => Math(libm::acos),
        "acosh" => Math(libm::acosh),
        "asin" => Math(libm::asin),
        "asinh" => Math(libm::asinh),
        "atan" => Math(libm::atan),
        "atanh" => Math(libm::atanh),
        "cbrt" => Math(libm::cbrt),
        "ceil" => Math(f64::ceil),
        "clz32" => Math(|x| low_bits(x).leading_zeros().into()),
        "cos" => Math(digits::cos),
        "cosh" => Math(digits::cosh),
        "exp" => Math(digits::exp),
        "expm1" => Math(libm::expm1),
        "floor" => Math(f64::floor),
        "fround" => Math(|x| (x as f32).into()),
        "log" => Math(digits::log),
        "log10" => Math(digits::log10),
        "log1p" => Math(libm::log1p),
        "log2" => Math(libm::log2),
        "round" => Math(|x| if x - x.floor() >= 0.5 { x.ceil() } else { x.floor() }),
        "sign" => Math(|x| if x == 0.0 { x } else { x.signum() }),
        "sin" => Math(digits::sin),
        "sinh" => Math(digits::sinh),
        "sqrt" => Math(f64::sqrt),
        "tan" => Math(libm::tan),
        "tanh" => Math(digits::tanh),
        "trunc" => Math(f64::trunc),
        "atan2" => Native(|context, arguments| binary(context, arguments, libm::atan2)),
        "pow" => Native(|context, arguments| binary(context, arguments, pow)),
        "imul" => Native(|context, arguments| {
            binary(context, arguments, |x, y| (low_bits(x).wrapping_mul(low_bits(y)) as i32).into())
        }),
        "hypot" => Native(|context, arguments| {
            let sides: Result<Vec<f64>, _> = arguments.iter().map(|&x| context.number(x)).collect();
            Ok(canonical(digits::hypot(&sides?)))
        }),
        "max" => Native(|context, arguments| fold(context, arguments, f64::NEG_INFINITY, max)),
        "min" => Native(|context, arguments| {
            fold(context, arguments, f64::INFINITY, |x, y| -max(-x, -y))
        }),
        "random" => Native(|context, _| Ok(Value::number(context.random.f64()))),
        _ => return None,
    })
}

fn binary(
    context: &Context<'_>,
    arguments: &[Value],
    function: fn(f64, f64) -> f64,
) -> Result<Value, Fault> {
    fold(context, &arguments[1..], context.number(arguments[0])?, function)
}

fn fold(
    context: &Context<'_>,
    arguments: &[Value],
    start: f64,
    function: fn(f64, f64) -> f64,
) -> Result<Value, Fault> {
    arguments.iter().try_fold(start, |x, &y| Ok(function(x, context.number(y)?))).map(canonical)
}

/// Unlike C's, JavaScript's is NaN if either is, and prefers 0 to -0.
fn max(x: f64, y: f64) -> f64 {
    if x.is_nan() || y.is_nan() { f64::NAN } else { std::cmp::max_by(x, y, f64::total_cmp) }
}

fn pow(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { libm::pow(base, exponent) }
}

fn low_bits(x: f64) -> u32 {
    x.trunc().rem_euclid(4_294_967_296.0) as u32
}

/// A NaN from a library may have any bits, and some bits are other values.
pub(crate) fn canonical(number: f64) -> Value {
    Value::number(if number.is_nan() { f64::NAN } else { number })
}

/// The specification leaves a math function of other values open, and js-slang converts them as
/// JavaScript does.
pub(crate) fn to_number(view: View<'_>, value: Value) -> Result<f64, Fault> {
    Ok(match value {
        _ if value.is_number() => value.float(),
        Value::TRUE => 1.0,
        Value::FALSE | Value::NULL => 0.0,
        _ if value.is_string() || value.tag() == tag::ARRAY => {
            read_number(view.javascript_text(value)?.trim())
        }
        _ => f64::NAN,
    })
}

fn read_number(text: &str) -> f64 {
    let radix = match text.as_bytes() {
        [] => return 0.0,
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        // Rust also reads `inf` and `nan`, in any case.
        _ if text.contains(['n', 'N']) && !text.ends_with("Infinity") => return f64::NAN,
        _ => return text.parse().unwrap_or(f64::NAN),
    };
    u128::from_str_radix(&text[2..], radix).map_or(f64::NAN, |whole| whole as f64)
}
