//! The points of a curve, fitted to a window and drawn.

use crate::canvas::{Canvas, Easel, Scanner, Size, Spot};
use crate::geometry::{Bounds, Position};
use crate::image::{Colour, Image, mix};
use crate::progress::{Cancelled, Progress};

/// A point as a curve gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub coordinates: [f64; 3],
    pub colour: Colour,
}

/// A point in a window that runs from -1 to 1 along each axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlottedPoint {
    pub coordinates: [f32; 3],
    pub colour: Colour,
}

impl PlottedPoint {
    pub const BYTES: usize = 16;

    /// The form in which editors are given a curve. `docs/reference/debug-adapter.md` fixes it.
    pub fn to_bytes(self) -> [u8; PlottedPoint::BYTES] {
        let [x, y, z] = self.coordinates.map(f32::to_le_bytes);
        let [red, green, blue] = self.colour;
        let fields = [x, y, z, [red, green, blue, 0]];
        fields.as_flattened().try_into().expect("there are four fields of four bytes")
    }

    pub fn from_bytes(bytes: [u8; PlottedPoint::BYTES]) -> PlottedPoint {
        let (fields, _) = bytes.as_chunks::<4>();
        let [red, green, blue, _] = fields[3];
        let coordinates = std::array::from_fn(|axis| f32::from_le_bytes(fields[axis]));
        PlottedPoint { coordinates, colour: [red, green, blue] }
    }
}

/// The part of the plane, or of space, that a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Window {
    /// From 0 to 1 along each axis.
    Unit,
    /// The whole curve, stretched along each axis to fill the picture.
    Stretched,
    /// The whole curve, with its shape kept.
    Proportional,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pen {
    Lines,
    Dots,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlotStyle {
    pub pen: Pen,
    /// Whether it is drawn inside a cube, in perspective. Otherwise `z` is ignored.
    pub in_space: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    pub style: PlotStyle,
    pub points: Vec<PlottedPoint>,
}

/// The part of one axis that a window shows.
#[derive(Clone, Copy)]
struct Extent {
    middle: f64,
    length: f64,
}

impl Extent {
    /// What the points cover, and a twentieth more at each end.
    fn of(points: &[Point], axis: usize) -> Extent {
        let finite = points.iter().map(|point| point.coordinates[axis]).filter(|at| at.is_finite());
        let least = finite.clone().fold(f64::INFINITY, f64::min);
        let most = finite.fold(f64::NEG_INFINITY, f64::max);
        // A line that is level but for rounding errors must not be stretched to fill the picture.
        let length = (2.0 * most - 1.0) - (2.0 * least - 1.0);
        Extent { middle: (least + most) / 2.0, length: 1.1 * length / 2.0 }
    }

    fn place(self, coordinate: f64) -> f32 {
        let length = if self.length == 0.0 { 1.0 } else { self.length };
        (2.0 * (coordinate - self.middle) / length) as f32
    }
}

impl Plot {
    pub fn new(points: &[Point], window: Window, style: PlotStyle) -> Plot {
        let mut extents = match window {
            Window::Unit => [Extent { middle: 0.5, length: 1.0 }; 3],
            Window::Stretched | Window::Proportional => {
                std::array::from_fn(|axis| Extent::of(points, axis))
            }
        };
        if window == Window::Proportional {
            let shown = &extents[..if style.in_space { 3 } else { 2 }];
            let length = shown.iter().map(|extent| extent.length).fold(0.0, f64::max);
            extents = extents.map(|extent| Extent { length, ..extent });
        }
        let plotted = |point: &Point| PlottedPoint {
            coordinates: std::array::from_fn(|axis| extents[axis].place(point.coordinates[axis])),
            colour: point.colour,
        };
        Plot { style, points: points.iter().map(plotted).collect() }
    }

    pub(crate) fn draw(
        &self,
        easel: &mut Easel,
        progress: Progress<'_>,
    ) -> Result<Image, Cancelled> {
        let side = easel.side();
        let mut plotter = Plotter {
            canvas: easel.blank_canvas(),
            scanner: Scanner::new(Size::square(side)),
            in_space: self.style.in_space,
        };
        if self.style.in_space {
            plotter.cube();
        }
        for (index, &point) in self.points.iter().enumerate() {
            if index % 1024 == 0 {
                progress.report(index as f64 / self.points.len() as f64)?;
            }
            match self.style.pen {
                Pen::Dots => plotter.dot(point),
                Pen::Lines if index > 0 => plotter.line(self.points[index - 1], point),
                Pen::Lines => {}
            }
        }
        Ok(Image { side, pixels: plotter.canvas.pixels(|spot, _| spot.colour) })
    }
}

/// In space, the eye is on the y axis, this far in front of the cube's middle.
const EYE_DISTANCE: f64 = 5.0;
/// What is closer to the eye than this, or behind it, is not seen.
const NEAREST: f64 = 0.02;
/// The cotangent of half the eye's angle of view, which is 45 degrees.
const ZOOM: f64 = 1.0 + std::f64::consts::SQRT_2;
const CUBE_COLOUR: Colour = [153; 3];

/// A point as the eye sees it.
#[derive(Clone, Copy)]
struct Sighting {
    right: f64,
    up: f64,
    distance: f64,
    colour: Colour,
}

impl Sighting {
    /// The nearest point that can be seen on the way to another, which can be.
    fn first_seen_towards(self, other: Sighting) -> Sighting {
        if self.distance >= NEAREST {
            return self;
        }
        let share = (NEAREST - self.distance) / (other.distance - self.distance);
        Sighting {
            right: self.right + share * (other.right - self.right),
            up: self.up + share * (other.up - self.up),
            distance: NEAREST,
            colour: mix(self.colour, other.colour, share as f32),
        }
    }

    /// Unlike the distance, this changes evenly along a line's image.
    fn depth(self) -> f32 {
        (-1.0 / self.distance) as f32
    }
}

struct Plotter<'a> {
    canvas: &'a mut Canvas,
    scanner: Scanner,
    in_space: bool,
}

impl Plotter<'_> {
    fn cube(&mut self) {
        for axis in 0..3 {
            for sides in [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]] {
                let [from, to] = [-1.0, 1.0].map(|end| {
                    let mut coordinates = [end, sides[0], sides[1]];
                    coordinates.rotate_right(axis);
                    PlottedPoint { coordinates, colour: CUBE_COLOUR }
                });
                self.line(from, to);
            }
        }
    }

    /// `None` for a point at infinity, or at `NaN`.
    fn sight(&self, point: PlottedPoint) -> Option<Sighting> {
        let [x, y, z] = point.coordinates.map(f64::from);
        let colour = point.colour;
        let seen = if self.in_space {
            Sighting { right: ZOOM * x, up: ZOOM * z, distance: y + EYE_DISTANCE, colour }
        } else {
            Sighting { right: x, up: y, distance: 1.0, colour }
        };
        (seen.right + seen.up + seen.distance).is_finite().then_some(seen)
    }

    fn position(&self, seen: Sighting) -> Position {
        let half = self.canvas.size.width as f64 / 2.0;
        Position::new(
            half * (1.0 + seen.right / seen.distance),
            half * (1.0 - seen.up / seen.distance),
        )
    }

    /// A square of two pixels.
    fn dot(&mut self, point: PlottedPoint) {
        let Some(seen) = self.sight(point).filter(|seen| seen.distance >= NEAREST) else { return };
        let middle = self.position(seen);
        let square = (Bounds::centred(1.0).corners())
            .map(|corner| Position::new(middle.x + corner.x, middle.y + corner.y));
        for run in self.scanner.runs(&square) {
            self.canvas.fill(run.spots, Spot { colour: seen.colour, depth: seen.depth() });
        }
    }

    /// A rectangle one pixel wide, whose colour changes from that of one end to that of the other.
    fn line(&mut self, from: PlottedPoint, to: PlottedPoint) {
        let Some(from) = self.sight(from) else { return };
        let Some(to) = self.sight(to) else { return };
        if from.distance < NEAREST && to.distance < NEAREST {
            return;
        }
        let from = from.first_seen_towards(to);
        let to = to.first_seen_towards(from);
        let start = self.position(from);
        let end = self.position(to);
        let along = Position::new(end.x - start.x, end.y - start.y);
        let length = along.length();
        if length == 0.0 {
            return;
        }
        let beside = |middle: Position, pixels: f64| {
            Position::new(
                middle.x - pixels * along.y / length,
                middle.y + pixels * along.x / length,
            )
        };
        let outline =
            [beside(start, 0.5), beside(end, 0.5), beside(end, -0.5), beside(start, -0.5)];
        let is_plain = from.colour == to.colour && from.distance == to.distance;
        for run in self.scanner.runs(&outline) {
            if is_plain {
                self.canvas.fill(run.spots, Spot { colour: from.colour, depth: from.depth() });
                continue;
            }
            for (spot, position) in run.positions() {
                let gone = (position.x - start.x) * along.x + (position.y - start.y) * along.y;
                let share = (gone / (length * length)) as f32;
                let colour = mix(from.colour, to.colour, share);
                let depth = from.depth() + share * (to.depth() - from.depth());
                self.canvas.fill(spot..spot + 1, Spot { colour, depth });
            }
        }
    }
}
