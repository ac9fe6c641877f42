//! The range of numbers that an axis shows, and the round ones that are written along it.

use crate::curve::Point;

/// A coordinate beyond this counts as infinite, so that no sum of a few overflows.
const FARTHEST: f64 = 1e300;
/// An axis shows at least this share of its distance from 0, so that its numbers stay short.
const FINEST: f64 = 1e-4;
/// What is this much smaller than the curve is taken for a rounding error.
const NEGLIGIBLE: f64 = 1e-12;
const MOST_TICKS: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Axis {
    middle: f64,
    /// How far it goes to either side.
    reach: f64,
}

pub(super) struct Tick {
    /// Of the way along the axis.
    pub(super) share: f64,
    pub(super) label: String,
}

impl Axis {
    pub(super) fn each_to_fit(points: &[Point]) -> [Axis; 3] {
        let axes = [0, 1, 2].map(|axis| Axis::covering(points, axis));
        let longest = axes.iter().map(|axis| axis.reach).fold(0.0, f64::max);
        axes.map(|axis| {
            axis.reaching(if axis.reach > NEGLIGIBLE * longest { axis.reach } else { longest })
        })
    }

    /// The scale is that at which both x and y fit.
    pub(super) fn all_to_one_scale(points: &[Point]) -> [Axis; 3] {
        let [x, y, z] = [0, 1, 2].map(|axis| Axis::covering(points, axis));
        let longer = x.reach.max(y.reach);
        let reach = x.reaching(longer).reach.max(y.reaching(longer).reach);
        [x, y, z].map(|axis| Axis { reach, ..axis })
    }

    fn covering(points: &[Point], axis: usize) -> Axis {
        let all = points.iter().map(|point| point.coordinates[axis]);
        let finite = all.filter(|at| at.abs() <= FARTHEST);
        let least = finite.clone().reduce(f64::min).unwrap_or(0.0);
        let most = finite.reduce(f64::max).unwrap_or(0.0);
        Axis { middle: (least + most) / 2.0, reach: (most - least) / 2.0 }
    }

    /// With a margin. A single point gets one unit to either side.
    fn reaching(self, reach: f64) -> Axis {
        let reach = if reach < 1.0 / FARTHEST { 1.0 } else { reach };
        Axis { reach: 1.1 * reach.max(FINEST * self.middle.abs()), ..self }
    }

    /// From 0 at one end to 1 at the other, or `NaN` for a coordinate that cannot be shown.
    pub(super) fn share(self, coordinate: f64) -> f64 {
        if coordinate.abs() > FARTHEST {
            return f64::NAN;
        }
        0.5 + (coordinate - self.middle) / self.reach / 2.0
    }

    /// At the multiples of 1, 2 or 5 times a power of ten.
    pub(super) fn ticks(self) -> Vec<Tick> {
        let least_step = 2.0 * self.reach / MOST_TICKS;
        let exponent = libm::log10(least_step).floor() as i32;
        let unit = libm::pow(10.0, exponent.into());
        let units = [1, 2, 5].into_iter().find(|&units| units as f64 * unit >= least_step);
        let units: i64 = units.unwrap_or(10);
        let step = units as f64 * unit;
        let first = ((self.middle - self.reach) / step).ceil() as i64;
        let last = ((self.middle + self.reach) / step).floor() as i64;
        let tick = |index: i64| Tick {
            share: 0.5 + (index as f64 * step - self.middle) / self.reach / 2.0,
            label: label(index * units, exponent),
        };
        (first..=last).map(tick).collect()
    }
}

/// `digits` times ten to the `exponent`. Multiplying would turn 0.3 into 0.30000000000000004.
fn label(digits: i64, exponent: i32) -> String {
    let number: f64 = format!("{digits}e{exponent}").parse().expect("that is a number");
    if number == 0.0 || (1e-4..1e6).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(from: f64, to: f64) -> String {
        let points = [from, to].map(|x| Point { coordinates: [x, 0.0, 0.0], colour: [0; 3] });
        let ticks = Axis::each_to_fit(&points)[0].ticks();
        ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn numbers_are_round_and_short_at_any_size() {
        assert_eq!(labels(0.0, 1.0), "0 0.2 0.4 0.6 0.8 1");
        assert_eq!(labels(-1.0, 1.0), "-1 -0.5 0 0.5 1");
        assert_eq!(labels(3.0, 3.0), "2 2.5 3 3.5 4");
        assert_eq!(labels(0.0, 3e-9), "0 5e-10 1e-9 1.5e-9 2e-9 2.5e-9 3e-9");
        assert_eq!(labels(-1e300, 1e300), "-1e300 -5e299 0 5e299 1e300");
        assert_eq!(labels(f64::NAN, f64::INFINITY), "-1 -0.5 0 0.5 1");
    }
}
