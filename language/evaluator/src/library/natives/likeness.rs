//! The natives behind `draws_same`: whether two runes, or two curves, look alike.

use media::{Cancelled, Image, Picture, Progress, View};

use super::runes::copy;
use crate::fault::{Fault, check_interrupt};
use crate::library::primitive::Implementation::{self, Inward};
use crate::library::primitive::{Invocation, Outcome};
use crate::opaque::Point;
use crate::value::Value;

/// In pixels.
const SIDE: usize = 256;
/// Of a channel's 255 levels. Less than this is rounding.
const LEAST_DIFFERENCE_OF_LEVEL: u8 = 8;
/// Where an edge lies just on the border of a pixel, rounding can move it across.
const MOST_DIFFERENT_PIXELS: usize = 16;
/// How far a point may be from the other curve, as a share of the size of the two.
const TOLERANCE: f64 = 0.005;
const TOLERANCE_OF_COLOUR: f64 = 16.0;

pub(super) const NATIVES: &[(&str, Implementation)] =
    &[("runes_agree", Inward(runes_agree)), ("lines_agree", Inward(lines_agree))];

/// `runes_agree(one, other)`
fn runes_agree(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let may_go_on = |_| check_interrupt(call.interrupt).map_err(|_| Cancelled);
    let mut images: Vec<Image> = Vec::new();
    for rune in copy(call, arguments)? {
        let image = Picture::Rune(rune, View::Straight).image(SIDE, Progress::new(&may_go_on));
        images.push(image.map_err(|Cancelled| Fault::Interrupted)?);
    }
    let pixels = images[0].pixels.iter().zip(&images[1].pixels);
    let different = pixels.filter(|(one, other)| {
        one.iter().zip(*other).any(|(a, b)| a.abs_diff(*b) >= LEAST_DIFFERENCE_OF_LEVEL)
    });
    Ok(Value::boolean(different.count() <= MOST_DIFFERENT_PIXELS))
}

/// `lines_agree(array_of_points, array_of_points)`. Neither direction nor pace counts.
fn lines_agree(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let [one, other] = [0, 1].map(|index| {
        let points = call.heap.elements(arguments[index]);
        points.map(|it| Point::read(call.heap, it).expect("it was checked")).collect::<Vec<_>>()
    });
    let extent = |axis: usize| {
        let all = || one.iter().chain(&other).map(|point| point.coordinates[axis]);
        all().fold(f64::MIN, f64::max) - all().fold(f64::MAX, f64::min)
    };
    let tolerance = TOLERANCE * extent(0).max(extent(1)).max(extent(2)) + 1e-9;
    let agree = lies_on(&one, &other, tolerance) && lies_on(&other, &one, tolerance);
    Ok(Value::boolean(agree && tolerance.is_finite()))
}

/// Whether each of some points is near the line through some others.
fn lies_on(points: &[Point], line: &[Point], tolerance: f64) -> bool {
    let segments = line.len() - 1;
    // The next point is most likely near the same segment, so the search begins there.
    let mut last = 0;
    points.iter().all(|point| {
        let mut indices = (last..segments).chain((0..last).rev());
        let near = indices.find(|&at| is_near(point, &line[at], &line[at + 1], tolerance));
        last = near.unwrap_or(last);
        near.is_some()
    })
}

fn is_near(point: &Point, start: &Point, end: &Point, tolerance: f64) -> bool {
    let from_start =
        |to: &Point| [0, 1, 2].map(|axis| to.coordinates[axis] - start.coordinates[axis]);
    let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let (along, offset) = (from_start(end), from_start(point));
    let share = (dot(offset, along) / dot(along, along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    let away = [0, 1, 2].map(|axis| offset[axis] - share * along[axis]);
    let has_colour_of = |other: &Point| {
        point.colour.iter().zip(other.colour).all(|(a, b)| (a - b).abs() <= TOLERANCE_OF_COLOUR)
    };
    dot(away, away) <= tolerance * tolerance && (has_colour_of(start) || has_colour_of(end))
}
