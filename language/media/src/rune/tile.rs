//! The picture of one part, to be stamped wherever that part is used.

use std::array::from_fn;

use super::eye::Eye;
use super::placement::Placement;
use crate::canvas::{Canvas, SPOTS, Scanner, Size, Spot};
use crate::geometry::{Bounds, Position, Transform};
use crate::image::{Image, WHITE, mix};

/// A pixel of a tile: how much of it is covered, and the average of what covers it. Every field is
/// multiplied by the cover, so that adding inks weighs them rightly.
#[derive(Clone, Copy, Default)]
pub(super) struct Ink {
    /// From 0 to 1.
    cover: f32,
    colour: [f32; 3],
    depth: f32,
    /// Colour times depth. It tells red in front of black from black in front of red.
    deep_colour: [f32; 3],
}

impl Ink {
    fn solid(spot: Spot) -> Ink {
        if spot.depth.is_infinite() {
            return Ink::default();
        }
        let colour = spot.colour.map(f32::from);
        let deep_colour = colour.map(|channel| channel * spot.depth);
        Ink { cover: 1.0, colour, depth: spot.depth, deep_colour }
    }

    fn plus(self, other: Ink, weight: f32) -> Ink {
        Ink {
            cover: self.cover + weight * other.cover,
            colour: from_fn(|at| self.colour[at] + weight * other.colour[at]),
            depth: self.depth + weight * other.depth,
            deep_colour: from_fn(|at| self.deep_colour[at] + weight * other.deep_colour[at]),
        }
    }

    /// The nearer of the two, and the other where that leaves room. On a tie, this is the nearer.
    fn merged(self, other: Ink) -> Ink {
        if self.depth * other.cover <= other.depth * self.cover {
            self.plus(other, 1.0 - self.cover)
        } else {
            other.plus(self, 1.0 - other.cover)
        }
    }

    fn placed(mut self, placement: Placement) -> Ink {
        if let Some(colour) = placement.colour {
            self.colour = colour.map(|channel| f32::from(channel) * self.cover);
            self.deep_colour = colour.map(|channel| f32::from(channel) * self.depth);
        }
        let front = placement.depth as f32;
        let thickness = placement.thickness as f32;
        Ink {
            depth: front * self.cover + thickness * self.depth,
            deep_colour: from_fn(|at| front * self.colour[at] + thickness * self.deep_colour[at]),
            ..self
        }
    }

    /// Whether it is too faint to see. Keeping it would in time bring numbers so small that
    /// processors are slow with them.
    fn is_clear(self) -> bool {
        self.cover < 1e-6
    }

    /// The one spot that looks as this ink does, if it is not clear. What is nearer fades less, and
    /// so counts for more in the colour.
    fn average(self) -> Spot {
        let nearness = self.cover - self.depth;
        let colour =
            from_fn(|at| ((self.colour[at] - self.deep_colour[at]) / nearness + 0.5) as u8);
        Spot { colour, depth: self.depth / self.cover }
    }
}

/// The pixels into which a rectangle of a part is divided.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) window: Bounds,
    pub(super) size: Size,
}

impl Grid {
    /// The memory that a tile of this grid takes.
    pub(super) fn bytes(self) -> usize {
        self.size.pixels() * size_of::<Ink>()
    }

    /// From the part to the pixels.
    pub(super) fn transform(self) -> Transform {
        let across = self.size.width as f64 / self.window.width();
        let down = self.size.height as f64 / self.window.height();
        Transform::scaling(across, -down)
            .moved(-across * self.window.least.x, down * self.window.most.y)
    }
}

/// Some neighbouring rows of the canvas on which a tile is drawn. That is done band by band, since
/// an ink for each spot of a whole canvas would take four times the memory of the tile.
#[derive(Clone, Copy)]
pub(super) struct Band {
    /// The sides of the tile's grid divide those of this one.
    canvas: Grid,
    first_row: usize,
    pub(super) size: Size,
}

impl Band {
    /// The bands of a canvas whose sides are powers of two, from the top.
    pub(super) fn all_of(canvas: Grid) -> impl Iterator<Item = Band> {
        const MOST_PIXELS: usize = 1 << 15;
        let Size { width, height } = canvas.size;
        let size = Size { width, height: height.min(MOST_PIXELS / width) };
        (0..height).step_by(size.height).map(move |first_row| Band { canvas, first_row, size })
    }

    /// From the part to the band's pixels.
    pub(super) fn transform(self) -> Transform {
        self.canvas.transform().moved(0.0, -(self.first_row as f64))
    }
}

pub(super) struct Tile {
    grid: Grid,
    pixels: Vec<Ink>,
}

impl Tile {
    pub(super) fn clear(grid: Grid) -> Tile {
        Tile { grid, pixels: vec![Ink::default(); grid.size.pixels()] }
    }

    /// Takes in the shapes that have been drawn on a band, and the `stamps` on each of its spots.
    pub(super) fn add(&mut self, band: Band, shapes: &Canvas, stamps: &[Ink]) {
        let width = self.grid.size.width;
        let across = band.canvas.size.width / width;
        let down = band.canvas.size.height / self.grid.size.height;
        let weight = 1.0 / (across * down * SPOTS) as f32;
        for row in 0..band.size.height {
            let start = (band.first_row + row) / down * width;
            for column in 0..band.size.width {
                let pixel = &mut self.pixels[start + column / across];
                for spot in shapes.spots_of(column, row) {
                    *pixel = pixel.plus(stamps[spot].merged(Ink::solid(shapes.spot(spot))), weight);
                }
            }
        }
    }

    fn ink_at(&self, position: Position) -> Ink {
        let Size { width, height } = self.grid.size;
        let column = (position.x as u32 as usize).min(width - 1);
        let row = (position.y as u32 as usize).min(height - 1);
        self.pixels[row * width + column]
    }

    pub(super) fn stamp(&self, placement: Placement, scanner: &mut Scanner, stamps: &mut [Ink]) {
        let to_tile = self.grid.transform().after(placement.transform.inverse());
        let outline = self.grid.window.corners().map(|corner| placement.transform.apply(corner));
        for run in scanner.runs(&outline) {
            for (spot, position) in run.positions() {
                let ink = self.ink_at(to_tile.apply(position));
                if !ink.is_clear() {
                    stamps[spot] = ink.placed(placement).merged(stamps[spot]);
                }
            }
        }
    }

    /// The picture of a whole rune. A tile is flat, so an eye at one side sees each pixel moved by
    /// its depth, and nothing of what lay behind it.
    pub(super) fn image(&self, eye: Eye) -> Image {
        let side = eye.side;
        let to_part = Eye::new(0.0, side).transform().inverse();
        let to_tile = self.grid.transform().after(to_part);
        let to_picture = eye.transform().after(to_part);
        let mut pixels = vec![WHITE; side * side];
        for row in 0..side {
            let mut depths = vec![f32::INFINITY; side];
            for column in 0..side {
                let middle = Position::new(column as f64 + 0.5, row as f64 + 0.5);
                let ink = self.ink_at(to_tile.apply(middle));
                if ink.is_clear() {
                    continue;
                }
                let spot = ink.average();
                let seen_at = to_picture.apply(middle).x + eye.parallax() * f64::from(spot.depth);
                let column = seen_at as usize;
                if seen_at >= 0.0 && column < side && spot.depth < depths[column] {
                    depths[column] = spot.depth;
                    pixels[row * side + column] = mix(WHITE, eye.fade(spot, column), ink.cover);
                }
            }
        }
        Image { side, pixels }
    }
}
