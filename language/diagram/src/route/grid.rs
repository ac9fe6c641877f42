//! What each cell of a picture holds so far: part of a box, or the lines of arrows.

use crate::geometry::{Direction, Point, Rect, point};
use crate::picture::Arrow;

/// Numbers of nodes and of arrows have 16 bits here, which keeps the grid small and so quick to
/// search. A diagram is bounded to far fewer.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub(super) is_solid: bool,
    /// The targets of the arrows that run through it. A bend or a head counts as both.
    pub(super) vertical: Option<u16>,
    pub(super) horizontal: Option<u16>,
    pub(super) track: Option<Track>,
    /// An arrow that has no way yet will want to start here.
    pub(super) is_reserved: bool,
}

/// A place on an arrow, where another may merge with it.
#[derive(Clone, Copy)]
pub(super) struct Track {
    pub(super) arrow: u16,
    /// The position in the arrow's path.
    pub(super) index: u16,
}

impl Cell {
    /// The target of the arrow that runs through the cell in this direction, or against it.
    pub(super) fn along(&self, direction: Direction) -> Option<u16> {
        if direction.is_horizontal() { self.horizontal } else { self.vertical }
    }

    /// The target of the arrow that runs through the cell at right angles to this direction.
    pub(super) fn across(&self, direction: Direction) -> Option<u16> {
        if direction.is_horizontal() { self.vertical } else { self.horizontal }
    }
}

pub(super) struct Grid {
    bounds: Rect,
    /// Row by row.
    pub(super) cells: Vec<Cell>,
}

impl Grid {
    pub(super) fn new(width: i32, height: i32) -> Grid {
        let cells = vec![Cell::default(); (width * height) as usize];
        Grid { bounds: Rect::sized(width, height), cells }
    }

    /// The position of a cell in `cells`.
    pub(super) fn index(&self, at: Point) -> usize {
        debug_assert!(self.bounds.contains(at), "{at:?} is off the grid");
        (at.y * self.bounds.width() + at.x) as usize
    }

    /// The inverse of [`index`](Self::index).
    pub(super) fn point(&self, index: usize) -> Point {
        point(index as i32 % self.bounds.width(), index as i32 / self.bounds.width())
    }

    /// `None` off the edge of the picture.
    pub(super) fn get(&self, at: Point) -> Option<&Cell> {
        if self.bounds.contains(at) { Some(&self.cells[self.index(at)]) } else { None }
    }

    pub(super) fn block(&mut self, solid: Rect) {
        for at in solid.cells() {
            let index = self.index(at);
            self.cells[index].is_solid = true;
        }
    }

    /// The exit of a node at the edge may be off the grid, and then needs no reserving.
    pub(super) fn set_reserved(&mut self, at: Point, is_reserved: bool) {
        if self.bounds.contains(at) {
            let index = self.index(at);
            self.cells[index].is_reserved = is_reserved;
        }
    }

    /// Records the arrow with this number, for later ones to avoid or to merge with.
    pub(super) fn lay(&mut self, arrow: &Arrow, number: usize) {
        let path = &arrow.path;
        let target = Some(arrow.to as u16);
        // From where it merges, the earlier arrow is recorded already.
        let last_own = arrow.merges_at.unwrap_or(path.len() - 1);
        for index in 1..=last_own {
            let arriving = Direction::between(path[index - 1], path[index]);
            let leaving = path.get(index + 1).map(|&next| Direction::between(path[index], next));
            let goes_straight_on = leaving == Some(arriving);
            let position = self.index(path[index]);
            let cell = &mut self.cells[position];
            if arriving.is_horizontal() || !goes_straight_on {
                cell.horizontal = target;
            }
            if !arriving.is_horizontal() || !goes_straight_on {
                cell.vertical = target;
            }
            // No arrow merges with another at its head.
            cell.track = leaving.map(|_| Track { arrow: number as u16, index: index as u16 });
        }
    }
}
