//! From the grid of cells to pixels.

use std::fmt;

use crate::geometry::{Direction, Point};

/// A cell in pixels. No common monospace font is wider than 0.6 of its size.
pub(super) const COLUMN: f32 = 9.0;
pub(super) const ROW: f32 = 20.0;
pub(super) const PADDING: Pixel = pixel(12.0, 20.0);
/// The radius of each of a function's two circles.
pub(super) const BUBBLE: f32 = 1.5 * COLUMN;
/// Pairs are drawn a little lower than their two rows, so that a cell is square.
pub(super) const CELL_INSET: f32 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct Pixel {
    pub(super) x: f32,
    pub(super) y: f32,
}

pub(super) const fn pixel(x: f32, y: f32) -> Pixel {
    Pixel { x, y }
}

impl Pixel {
    pub(super) fn middle_of(cell: Point) -> Pixel {
        pixel(PADDING.x + cell.x as f32 * COLUMN, PADDING.y + cell.y as f32 * ROW)
    }

    /// The middle of a cell's left side, where a text that starts in the cell does.
    pub(super) fn start_of(cell: Point) -> Pixel {
        Pixel::middle_of(cell).toward(Direction::Left, COLUMN / 2.0)
    }

    pub(super) fn toward(self, direction: Direction, distance: f32) -> Pixel {
        let step = direction.step();
        pixel(self.x + step.x as f32 * distance, self.y + step.y as f32 * distance)
    }
}

/// As the data of a path has it.
impl fmt::Display for Pixel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.x, self.y)
    }
}
