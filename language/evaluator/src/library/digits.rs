//! The math functions whose last digit, in the `libm` crate, is not always JavaScript's.
//!
//! V8 follows the methods of Sun's fdlibm. Here the order of each sum and product matters, since
//! it decides how the result is rounded.

use std::f64::consts;

/// The coefficients go from the constant term upwards.
fn polynomial(x: f64, coefficients: &[f64]) -> f64 {
    coefficients.iter().rfold(0.0, |higher, coefficient| coefficient + x * higher)
}

/// The sign, the exponent and the first 20 bits of the fraction.
fn high_word(x: f64) -> u32 {
    (x.to_bits() >> 32) as u32
}

/// The method misses e itself by one unit in the last place, and V8 does not.
pub(super) fn exp(x: f64) -> f64 {
    if x == 1.0 { consts::E } else { libm::exp(x) }
}

/// With x = 2ᵏ(1 + f) and s = f / (2 + f), this is k ln 2 and a series in s.
pub(super) fn log(x: f64) -> f64 {
    const LN_2: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];
    const EVEN: [f64; 3] = [0.3999999999940942, 0.22222198432149784, 0.15313837699209373];
    const ODD: [f64; 4] =
        [0.6666666666666735, 0.2857142874366239, 0.1818357216161805, 0.14798198605116586];
    if !(x > 0.0 && x.is_finite()) {
        return libm::log(x);
    }
    let (half, exponent) = libm::frexp(x);
    let fraction = high_word(half) & 0xfffff;
    let above_root_2 = fraction >= 0x6a09c;
    let (f, k) =
        if above_root_2 { (half - 1.0, exponent) } else { (2.0 * half - 1.0, exponent - 1) };
    let [high, low] = LN_2.map(|part| f64::from(k) * part);

    let s = f / (2.0 + f);
    let s2 = s * s;
    let s4 = s2 * s2;
    let series = s2 * polynomial(s4, &ODD) + s4 * polynomial(s4, &EVEN);
    let shortfall = match fraction {
        0 | 0xffffe.. => f * f * (0.5 - 1.0 / 3.0 * f) - low,
        0x6147a..=0x6b851 => 0.5 * f * f - (s * (0.5 * f * f + series) + low),
        _ => s * (f - series) - low,
    };
    high - (shortfall - f)
}

pub(super) fn log10(x: f64) -> f64 {
    const LOG10_2: [f64; 2] = [0.30102999566361177, 3.694239077158931e-13];
    let (half, exponent) = libm::frexp(x);
    let (rest, k) = if exponent > 0 { (2.0 * half, exponent - 1) } else { (half, exponent) };
    let [high, low] = LOG10_2.map(|part| f64::from(k) * part);
    low + consts::LOG10_E * log(rest) + high
}

/// The sides are scaled by the longest, and their squares added by Kahan's summation.
pub(super) fn hypot(sides: &[f64]) -> f64 {
    let longest = sides.iter().fold(0.0, |longest, side| side.abs().max(longest));
    if longest.is_infinite() || sides.iter().all(|&side| side == 0.0) {
        return longest;
    }
    let (sum, _) = sides.iter().fold((0.0, 0.0), |(sum, excess): (f64, f64), side| {
        let term = (side / longest) * (side / longest) - excess;
        (sum + term, (sum + term - sum) - term)
    });
    sum.sqrt() * longest
}

/// Below this, sinh x and tanh x are x.
const TINY: f64 = 1.0 / (1 << 28) as f64;
/// From here on, e⁻ˣ is lost beside eˣ.
const LARGE: f64 = 22.0;

/// eˣ / 2, also where eˣ itself is too large.
fn half_exp(x: f64) -> f64 {
    if x <= 709.7822265625 { 0.5 * exp(x) } else { 0.5 * exp(0.5 * x) * exp(0.5 * x) }
}

pub(super) fn sinh(x: f64) -> f64 {
    let t = libm::expm1(x.abs());
    let magnitude = match x.abs() {
        ..TINY => x,
        TINY..1.0 => 0.5 * (2.0 * t - t * t / (t + 1.0)),
        1.0..LARGE => 0.5 * (t + t / (t + 1.0)),
        large => half_exp(large),
    };
    magnitude.copysign(x)
}

pub(super) fn cosh(x: f64) -> f64 {
    let x = x.abs();
    if x < consts::LN_2 / 2.0 {
        let t = libm::expm1(x);
        1.0 + t * t / (2.0 * (1.0 + t))
    } else if x < LARGE {
        0.5 * exp(x) + 0.5 / exp(x)
    } else {
        half_exp(x)
    }
}

pub(super) fn tanh(x: f64) -> f64 {
    let magnitude = match x.abs() {
        ..TINY => x,
        small @ TINY..1.0 => libm::expm1(-2.0 * small) / (libm::expm1(-2.0 * small) + 2.0),
        large => 1.0 - 2.0 / (libm::expm1(2.0 * large) + 2.0),
    };
    magnitude.copysign(x)
}

pub(super) fn sin(x: f64) -> f64 {
    sine_after(x.abs(), 0).map_or_else(|| libm::sin(x), |sine| sine * x.signum())
}

pub(super) fn cos(x: f64) -> f64 {
    sine_after(x.abs(), 1).unwrap_or_else(|| libm::cos(x))
}

/// The sine of an angle and so many more quarter turns, unless the angle is so large that taking
/// whole turns off it needs more digits of π than there are here.
fn sine_after(angle: f64, quarters: u32) -> Option<f64> {
    /// π/2 in pieces of 33 bits, each with all that follows it.
    const QUARTER: [(f64, f64); 3] = [
        (1.5707963267341256, 6.077100506506192e-11),
        (6.077100506303966e-11, 2.0222662487959506e-21),
        (2.0222662487111665e-21, 8.4784276603689e-32),
    ];
    let turns = match high_word(angle) {
        ..=0x3fe9_21fb => 0.0,
        0x3fe9_21fc..=0x4139_21fb => f64::from((angle * consts::FRAC_2_PI + 0.5) as i32),
        _ => return None,
    };
    // What is left is `rest - error`. The more bits cancel, the more pieces it takes.
    let mut rest = angle - turns * QUARTER[0].0;
    let mut error = turns * QUARTER[0].1;
    for (&(piece, after), spare_bits) in QUARTER[1..].iter().zip([16, 49]) {
        if high_word(angle) >> 20 > (high_word((rest - error).abs()) >> 20) + spare_bits {
            let less = rest - turns * piece;
            (rest, error) = (less, turns * after - ((rest - less) - turns * piece));
        }
    }
    let x = rest - error;
    let tail = (rest - x) - error;
    let quadrant = turns as u32 + quarters;
    let magnitude = match quadrant % 2 {
        0 => small_sin(x, (turns > 0.0).then_some(tail)),
        _ => small_cos(x, tail),
    };
    Some(if quadrant % 4 < 2 { magnitude } else { -magnitude })
}

/// Of `x + tail`, up to π/4.
fn small_sin(x: f64, tail: Option<f64>) -> f64 {
    const CUBIC: f64 = -0.16666666666666632;
    const HIGHER: [f64; 5] = [
        0.00833333333332249,
        -0.0001984126982985795,
        2.7557313707070068e-6,
        -2.5050760253406863e-8,
        1.58969099521155e-10,
    ];
    let square = x * x;
    let cube = square * x;
    let higher = polynomial(square, &HIGHER);
    match tail {
        None => x + cube * (CUBIC + square * higher),
        Some(tail) => x - ((square * (0.5 * tail - cube * higher) - tail) - cube * CUBIC),
    }
}

/// Of `x + tail`, up to π/4.
fn small_cos(x: f64, tail: f64) -> f64 {
    const HIGHER: [f64; 6] = [
        0.0416666666666666,
        -0.001388888888887411,
        2.480158728947673e-5,
        -2.7557314351390663e-7,
        2.087572321298175e-9,
        -1.1359647557788195e-11,
    ];
    // Taken from both 1 and x²/2, which is exact and leaves less to round.
    let shift = match high_word(x.abs()) {
        ..0x3fd3_3333 => 0.0,
        high @ 0x3fd3_3333..=0x3fe9_0000 => f64::from_bits(u64::from(high) << 32) / 4.0,
        _ => 0.28125,
    };
    let square = x * x;
    let higher = square * (square * polynomial(square, &HIGHER));
    (1.0 - shift) - ((0.5 * square - shift) - (higher - x * tail))
}
