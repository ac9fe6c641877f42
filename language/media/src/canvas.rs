//! A surface on which nearer things hide farther ones, in whatever order they are drawn.
//!
//! Each pixel has four *spots*. A shape colours the spots that lie inside it, each of which
//! remembers its depth, and a pixel is the average of its spots. So edges are smooth, and yet two
//! shapes that touch leave no seam between them. A library that draws paths offers neither the
//! depth nor that.
//!
//! The spots lie where graphics cards put theirs, so that a pattern as fine as the pixels shimmers
//! here as it does on Source Academy. No two of a pixel's spots are on one *line*, and the canvas
//! is stored line by line:
//!
//! ```text
//! . x . .
//! . . . x
//! x . . .
//! . . x .
//! ```

use std::ops::Range;

use crate::geometry::{Bounds, Position};
use crate::image::{Colour, WHITE};

/// The most memory that the canvases, tiles and images of one picture may take at once.
pub const BYTES_FOR_DRAWING: usize = 32 << 20;

pub(crate) const SPOTS: usize = 4;
/// How far into its pixel the spot on each line lies.
const INDENTS: [f64; SPOTS] = [0.625, 0.125, 0.875, 0.375];

/// The extent of a canvas. Positions on it are in pixels, from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) width: usize,
    pub(crate) height: usize,
}

impl Size {
    pub(crate) fn square(side: usize) -> Size {
        Size { width: side, height: side }
    }

    pub(crate) fn pixels(self) -> usize {
        self.width * self.height
    }

    pub(crate) fn bounds(self) -> Bounds {
        let most = Position::new(self.width as f64, self.height as f64);
        Bounds { least: Position::new(0.0, 0.0), most }
    }

    /// Whether a spot may lie inside.
    pub(crate) fn has_spots_in(self, bounds: Bounds) -> bool {
        let across = quarters(bounds.least.x, bounds.most.x, self.width);
        !across.is_empty() && !self.lines(bounds.least.y, bounds.most.y).is_empty()
    }

    fn lines(self, top: f64, bottom: f64) -> Range<usize> {
        quarters(top, bottom, self.height)
    }
}

/// The quarters of pixels whose middles lie between two coordinates.
fn quarters(from: f64, to: f64, pixels: usize) -> Range<usize> {
    let first_after = |coordinate: f64| round_up(coordinate * SPOTS as f64 - 0.5, pixels * SPOTS);
    first_after(from)..first_after(to)
}

/// The least whole number from 0 to `most` that is not below `number`. Where processors are not
/// known to have an instruction for it, `f64::ceil` is a slow call.
fn round_up(number: f64, most: usize) -> usize {
    let below = number as u32 as usize;
    (below + usize::from((below as f64) < number)).min(most)
}

fn height_of(line: usize) -> f64 {
    (line as f64 + 0.5) / SPOTS as f64
}

/// Neighbouring spots of one line.
pub(crate) struct Run {
    /// Their places in the canvas.
    pub(crate) spots: Range<usize>,
    first: Position,
}

impl Run {
    /// Each spot's place in the canvas, and its position.
    pub(crate) fn positions(self) -> impl Iterator<Item = (usize, Position)> {
        let Run { spots, first } = self;
        spots
            .zip(0..)
            .map(move |(spot, step)| (spot, Position::new(first.x + f64::from(step), first.y)))
    }
}

/// Finds the spots inside convex polygons.
pub(crate) struct Scanner {
    size: Size,
    /// For each line, the least and the most `x` at which the current polygon's edges cross it.
    crossings: Vec<[f64; 2]>,
}

impl Scanner {
    pub(crate) fn new(size: Size) -> Scanner {
        Scanner { size, crossings: vec![[0.0; 2]; size.height * SPOTS] }
    }

    /// A spot on an edge between two polygons belongs to just one of them.
    pub(crate) fn runs(&mut self, polygon: &[Position]) -> impl Iterator<Item = Run> {
        let bounds = Bounds::around(polygon.iter().copied());
        let lines = self.size.lines(bounds.least.y, bounds.most.y);
        if !lines.is_empty() {
            self.crossings[lines.clone()].fill([f64::INFINITY, f64::NEG_INFINITY]);
            let mut previous = polygon[polygon.len() - 1];
            for &corner in polygon {
                self.cross(previous, corner);
                previous = corner;
            }
        }
        lines.filter_map(|line| self.run(line))
    }

    fn cross(&mut self, one: Position, other: Position) {
        // Going downwards makes two polygons agree exactly about an edge that they share.
        let [top, bottom] = if one.y < other.y { [one, other] } else { [other, one] };
        let lines = self.size.lines(top.y, bottom.y);
        if lines.is_empty() {
            return;
        }
        let slope = (bottom.x - top.x) / (bottom.y - top.y);
        for line in lines {
            let x = top.x + slope * (height_of(line) - top.y);
            let [left, right] = self.crossings[line];
            self.crossings[line] = [left.min(x), right.max(x)];
        }
    }

    fn run(&self, line: usize) -> Option<Run> {
        let indent = INDENTS[line % SPOTS];
        let [from, to] = self.crossings[line].map(|x| round_up(x - indent, self.size.width));
        let start = line * self.size.width;
        let first = Position::new(from as f64 + indent, height_of(line));
        (from < to).then_some(Run { spots: start + from..start + to, first })
    }
}

/// What is seen at one spot.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Spot {
    pub(crate) colour: Colour,
    /// Less is nearer. It is infinite where nothing has been drawn.
    pub(crate) depth: f32,
}

/// Colours and depths are kept apart, in words of one size, so that the processor can fill several
/// spots with one instruction.
pub(crate) struct Canvas {
    pub(crate) size: Size,
    colours: Vec<u32>,
    depths: Vec<f32>,
}

impl Canvas {
    pub(crate) fn new(size: Size) -> Canvas {
        let spots = size.pixels() * SPOTS;
        Canvas { size, colours: vec![word(WHITE); spots], depths: vec![f32::INFINITY; spots] }
    }

    fn wipe(&mut self) {
        self.colours.fill(word(WHITE));
        self.depths.fill(f32::INFINITY);
    }

    /// Colours those of the spots at which nothing nearer has been drawn.
    pub(crate) fn fill(&mut self, spots: Range<usize>, paint: Spot) {
        let new_colour = word(paint.colour);
        for (colour, depth) in self.colours[spots.clone()].iter_mut().zip(&mut self.depths[spots]) {
            let is_seen = paint.depth <= *depth;
            *colour = if is_seen { new_colour } else { *colour };
            *depth = if is_seen { paint.depth } else { *depth };
        }
    }

    pub(crate) fn spot(&self, spot: usize) -> Spot {
        let [red, green, blue, _] = self.colours[spot].to_le_bytes();
        Spot { colour: [red, green, blue], depth: self.depths[spot] }
    }

    /// The places of a pixel's spots.
    pub(crate) fn spots_of(&self, column: usize, row: usize) -> [usize; SPOTS] {
        std::array::from_fn(|line| (row * SPOTS + line) * self.size.width + column)
    }

    /// The pixels, given the colour that a spot in a column has to the eye.
    pub(crate) fn pixels(&self, appearance: impl Fn(Spot, usize) -> Colour) -> Vec<Colour> {
        let mut pixels = Vec::with_capacity(self.size.pixels());
        for row in 0..self.size.height {
            pixels.extend((0..self.size.width).map(|column| {
                let spots = self.spots_of(column, row);
                if self.are_alike(spots) {
                    appearance(self.spot(spots[0]), column)
                } else {
                    average(spots.map(|spot| appearance(self.spot(spot), column)))
                }
            }));
        }
        pixels
    }

    fn are_alike(&self, [first, others @ ..]: [usize; SPOTS]) -> bool {
        others.iter().all(|&other| {
            self.colours[other] == self.colours[first] && self.depths[other] == self.depths[first]
        })
    }
}

/// Holds one square canvas for all the frames of an animation. To get a canvas's memory from the
/// system takes longer than to draw most frames on it.
pub(crate) struct Easel {
    side: usize,
    canvas: Option<Canvas>,
}

impl Easel {
    pub(crate) fn new(side: usize) -> Easel {
        Easel { side, canvas: None }
    }

    pub(crate) fn side(&self) -> usize {
        self.side
    }

    pub(crate) fn blank_canvas(&mut self) -> &mut Canvas {
        if let Some(used) = &mut self.canvas {
            used.wipe();
        }
        self.canvas.get_or_insert_with(|| Canvas::new(Size::square(self.side)))
    }

    /// Frees the canvas's memory, until the next one is asked for.
    pub(crate) fn discard_canvas(&mut self) {
        self.canvas = None;
    }
}

fn word([red, green, blue]: Colour) -> u32 {
    u32::from_le_bytes([red, green, blue, 0])
}

fn average(colours: [Colour; SPOTS]) -> Colour {
    std::array::from_fn(|channel| {
        let sum: usize = colours.iter().map(|colour| usize::from(colour[channel])).sum();
        ((sum + SPOTS / 2) / SPOTS) as u8
    })
}
