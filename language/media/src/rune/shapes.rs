//! The runes that all others are made of.

use std::f64::consts::{PI, SQRT_2, TAU};
use std::sync::LazyLock;

use super::placement::Placement;
use crate::canvas::{Canvas, Scanner, Spot};
use crate::geometry::{Bounds, Position};
use crate::image::BLACK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Blank,
    Square,
    Circle,
    Triangle,
    Sail,
    Corner,
    Nova,
    Rcross,
    Pentagram,
    Heart,
    Ribbon,
}

/// A convex polygon.
type Patch = Vec<Position>;

pub(super) struct Outline {
    patches: Vec<Patch>,
    pub(super) corners: usize,
    pub(super) bounds: Bounds,
    /// The distance of its farthest corner from the origin.
    pub(super) reach: f64,
}

impl Shape {
    /// Each shape, in the order of its number, with the name that the module `rune` gives it.
    pub const ALL: [(&str, Shape); 11] = [
        ("blank", Shape::Blank),
        ("square", Shape::Square),
        ("circle", Shape::Circle),
        ("triangle", Shape::Triangle),
        ("sail", Shape::Sail),
        ("corner", Shape::Corner),
        ("nova", Shape::Nova),
        ("rcross", Shape::Rcross),
        ("pentagram", Shape::Pentagram),
        ("heart", Shape::Heart),
        ("ribbon", Shape::Ribbon),
    ];

    pub(super) fn outline(self) -> &'static Outline {
        static OUTLINES: LazyLock<[Outline; Shape::ALL.len()]> =
            LazyLock::new(|| Shape::ALL.map(|(_, shape)| Outline::new(shape.patches())));
        &OUTLINES[self as usize]
    }

    pub(super) fn draw(self, placement: Placement, scanner: &mut Scanner, canvas: &mut Canvas) {
        let paint =
            Spot { colour: placement.colour.unwrap_or(BLACK), depth: placement.depth as f32 };
        let mut polygon = Vec::new();
        for patch in &self.outline().patches {
            polygon.clear();
            polygon.extend(patch.iter().map(|&corner| placement.transform.apply(corner)));
            for run in scanner.runs(&polygon) {
                canvas.fill(run.spots, paint);
            }
        }
    }

    fn patches(self) -> Vec<Patch> {
        match self {
            Shape::Blank => Vec::new(),
            Shape::Square => vec![Bounds::centred(1.0).corners().to_vec()],
            Shape::Circle => vec![arc(Position::new(0.0, 0.0), 1.0, 0.0, TAU, 60).collect()],
            Shape::Triangle => vec![patch(&[[0.0, 1.0], [0.0, -1.0], [1.0, -1.0]])],
            Shape::Sail => vec![patch(&[[0.0, 1.0], [0.0, -1.0], [0.5, -1.0]])],
            Shape::Corner => vec![patch(&[[0.0, 1.0], [1.0, 0.0], [1.0, 1.0]])],
            Shape::Nova => vec![
                patch(&[[-0.5, 0.0], [0.0, 0.5], [0.0, 1.0]]),
                patch(&[[-0.5, 0.0], [1.0, 0.0], [0.0, 0.5]]),
            ],
            Shape::Rcross => vec![
                patch(&[[-1.0, 1.0], [-0.5, 0.5], [0.5, 0.5], [1.0, 1.0]]),
                patch(&[[1.0, 1.0], [0.5, 0.5], [0.5, -0.5], [1.0, -1.0]]),
                patch(&[[-0.5, 0.5], [-0.5, -0.5], [0.5, -0.5]]),
            ],
            Shape::Pentagram => pentagram(),
            Shape::Heart => heart(),
            Shape::Ribbon => ribbon(),
        }
    }
}

impl Outline {
    fn new(patches: Vec<Patch>) -> Outline {
        let corners = patches.iter().flatten().copied();
        Outline {
            corners: corners.clone().count(),
            bounds: Bounds::around(corners.clone()),
            reach: corners.map(Position::length).fold(0.0, f64::max),
            patches,
        }
    }
}

fn patch(corners: &[[f64; 2]]) -> Patch {
    corners.iter().map(|&[x, y]| Position::new(x, y)).collect()
}

/// The ends of so many equal chords, from one angle through another.
fn arc(
    centre: Position,
    radius: f64,
    from: f64,
    through: f64,
    chords: u32,
) -> impl Iterator<Item = Position> {
    (0..=chords).map(move |chord| {
        let offset = Position::polar(radius, from + through * f64::from(chord) / f64::from(chords));
        Position::new(centre.x + offset.x, centre.y + offset.y)
    })
}

/// Five triangles, each between the middle and one stroke of the star.
fn pentagram() -> Vec<Patch> {
    let middle = Position::new(0.0, 0.0);
    let tip = |number: u32| Position::polar(1.0, PI / 2.0 + TAU * f64::from(number) / 5.0);
    (0..5).map(|number| vec![middle, tip(number), tip(number + 2)]).collect()
}

/// A square that stands on a corner, with a half disc on each upper side, widened to fill the frame.
fn heart() -> Vec<Patch> {
    // The square's diagonal is 2√2 radii, and the discs add the rest of the height of 2.
    let radius = 2.0 / (1.0 + 1.5 * SQRT_2);
    let centre = Position::new(radius / SQRT_2, 1.0 - radius);
    let half_width = centre.x + radius;
    let half = |side: f64| {
        (arc(centre, radius, -PI / 4.0, PI, 48).chain([Position::new(0.0, -1.0)]))
            .map(|corner| Position::new(side * corner.x / half_width, corner.y))
            .collect()
    };
    vec![half(1.0), half(-1.0)]
}

/// A spiral of 30 radians, written with a broad pen whose nib always points up and to the right.
fn ribbon() -> Vec<Patch> {
    const RADIANS: f64 = 30.0;
    const STROKES: u32 = 300;
    let nib = |stroke: u32| {
        let angle = RADIANS * f64::from(stroke) / f64::from(STROKES);
        let heel = Position::polar(angle / RADIANS, angle);
        let width = Position::polar(1.0 / RADIANS, angle);
        [heel, Position::new(heel.x + width.x.abs(), heel.y + width.y.abs())]
    };
    let sweep = |stroke: u32| {
        let [heel, toe] = nib(stroke - 1);
        let [next_heel, next_toe] = nib(stroke);
        [vec![heel, toe, next_heel], vec![toe, next_heel, next_toe]]
    };
    (1..STROKES).flat_map(sweep).collect()
}
