//! The `math_` names. None uses the system's library, so the digits are the same on every platform.

use std::f64::consts;

use analysis::Builtin;

use super::digits;
use super::primitive::{Implementation, Invocation, Outcome};
use crate::value::Value;

pub(super) fn implementation(builtin: Builtin) -> Option<Implementation> {
    use Implementation::{Inward, Math};
    let constant = |number: f64| Implementation::Constant(Value::number(number));
    Some(match builtin {
        Builtin::MathE => constant(consts::E),
        Builtin::MathLn10 => constant(consts::LN_10),
        Builtin::MathLn2 => constant(consts::LN_2),
        Builtin::MathLog10E => constant(consts::LOG10_E),
        Builtin::MathLog2E => constant(consts::LOG2_E),
        Builtin::MathPi => constant(consts::PI),
        Builtin::MathSqrtHalf => constant(consts::FRAC_1_SQRT_2),
        Builtin::MathSqrt2 => constant(consts::SQRT_2),
        Builtin::MathAbs => Math(f64::abs),
        Builtin::MathAcos => Math(libm::acos),
        Builtin::MathAcosh => Math(libm::acosh),
        Builtin::MathAsin => Math(libm::asin),
        Builtin::MathAsinh => Math(libm::asinh),
        Builtin::MathAtan => Math(libm::atan),
        Builtin::MathAtanh => Math(libm::atanh),
        Builtin::MathCbrt => Math(libm::cbrt),
        Builtin::MathCeil => Math(f64::ceil),
        Builtin::MathClz32 => Math(|x| low_bits(x).leading_zeros().into()),
        Builtin::MathCos => Math(digits::cos),
        Builtin::MathCosh => Math(digits::cosh),
        Builtin::MathExp => Math(digits::exp),
        Builtin::MathExpm1 => Math(libm::expm1),
        Builtin::MathFloor => Math(f64::floor),
        Builtin::MathFround => Math(|x| (x as f32).into()),
        Builtin::MathLog => Math(digits::log),
        Builtin::MathLog10 => Math(digits::log10),
        Builtin::MathLog1p => Math(libm::log1p),
        Builtin::MathLog2 => Math(libm::log2),
        Builtin::MathRound => Math(|x| if x - x.floor() >= 0.5 { x.ceil() } else { x.floor() }),
        Builtin::MathSign => Math(|x| if x == 0.0 { x } else { x.signum() }),
        Builtin::MathSin => Math(digits::sin),
        Builtin::MathSinh => Math(digits::sinh),
        Builtin::MathSqrt => Math(f64::sqrt),
        Builtin::MathTan => Math(libm::tan),
        Builtin::MathTanh => Math(digits::tanh),
        Builtin::MathTrunc => Math(f64::trunc),
        Builtin::MathAtan2 => Inward(|call, arguments| binary(call, arguments, libm::atan2)),
        Builtin::MathPow => Inward(|call, arguments| binary(call, arguments, pow)),
        Builtin::MathImul => Inward(|call, arguments| binary(call, arguments, imul)),
        Builtin::MathHypot => Inward(hypot),
        Builtin::MathMax => Inward(|call, arguments| fold(call, arguments, f64::NEG_INFINITY, max)),
        Builtin::MathMin => Inward(|call, arguments| fold(call, arguments, f64::INFINITY, min)),
        Builtin::MathRandom => Inward(|call, _| Ok(Value::number(call.counters.random.f64()))),
        _ => return None,
    })
}

fn binary(call: &Invocation<'_>, arguments: &[Value], function: fn(f64, f64) -> f64) -> Outcome {
    Ok(Value::computed(function(call.number(arguments[0])?, call.number(arguments[1])?)))
}

fn fold(
    call: &Invocation<'_>,
    arguments: &[Value],
    mut result: f64,
    function: fn(f64, f64) -> f64,
) -> Outcome {
    for &argument in arguments {
        result = function(result, call.number(argument)?);
    }
    Ok(Value::computed(result))
}

fn hypot(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let mut sides = Vec::with_capacity(arguments.len());
    for &argument in arguments {
        sides.push(call.number(argument)?);
    }
    Ok(Value::computed(digits::hypot(&sides)))
}

/// Unlike C's, JavaScript's is NaN if either is, and prefers 0 to -0.
pub(super) fn max(x: f64, y: f64) -> f64 {
    if x.is_nan() || y.is_nan() { f64::NAN } else { std::cmp::max_by(x, y, f64::total_cmp) }
}

pub(super) fn min(x: f64, y: f64) -> f64 {
    -max(-x, -y)
}

pub(super) fn pow(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { libm::pow(base, exponent) }
}

fn imul(x: f64, y: f64) -> f64 {
    (low_bits(x).wrapping_mul(low_bits(y)) as i32).into()
}

fn low_bits(x: f64) -> u32 {
    x.trunc().rem_euclid(4_294_967_296.0) as u32
}
