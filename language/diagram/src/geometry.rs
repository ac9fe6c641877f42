//! Points and rectangles on a grid of character cells. A line runs through the middle of a cell.

use std::ops::{Add, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub(crate) x: i32,
    pub(crate) y: i32,
}

pub(crate) const fn point(x: i32, y: i32) -> Point {
    Point { x, y }
}

impl Point {
    /// The length of this offset in columns, along the grid. A cell is about twice as tall as it is
    /// wide.
    pub(crate) fn length(self) -> i32 {
        self.x.abs() + 2 * self.y.abs()
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Up,
    Right,
    Down,
    Left,
}

impl Direction {
    pub(crate) const ALL: [Direction; 4] =
        [Direction::Up, Direction::Right, Direction::Down, Direction::Left];

    /// The first step from a cell to another: along the row until the column is right, and then up
    /// or down.
    pub(crate) fn between(from: Point, to: Point) -> Direction {
        debug_assert_ne!(from, to, "there is no way from a cell to itself");
        match to - from {
            Point { x: 1.., .. } => Direction::Right,
            Point { x: ..=-1, .. } => Direction::Left,
            Point { y: 1.., .. } => Direction::Down,
            _ => Direction::Up,
        }
    }

    pub(crate) fn step(self) -> Point {
        match self {
            Direction::Up => point(0, -1),
            Direction::Right => point(1, 0),
            Direction::Down => point(0, 1),
            Direction::Left => point(-1, 0),
        }
    }

    pub(crate) fn opposite(self) -> Direction {
        match self {
            Direction::Up => Direction::Down,
            Direction::Right => Direction::Left,
            Direction::Down => Direction::Up,
            Direction::Left => Direction::Right,
        }
    }

    pub(crate) fn is_horizontal(self) -> bool {
        matches!(self, Direction::Left | Direction::Right)
    }
}

/// A rectangle of cells. All four edges belong to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub(crate) left: i32,
    pub(crate) top: i32,
    pub(crate) right: i32,
    pub(crate) bottom: i32,
}

impl Rect {
    pub(crate) fn sized(width: i32, height: i32) -> Rect {
        Rect { left: 0, top: 0, right: width - 1, bottom: height - 1 }
    }

    pub(crate) fn spanning(from: Point, to: Point) -> Rect {
        Rect { left: from.x, top: from.y, right: to.x, bottom: to.y }
    }

    /// The top left cell.
    pub(crate) fn corner(self) -> Point {
        point(self.left, self.top)
    }

    /// The bottom right cell.
    pub(crate) fn far_corner(self) -> Point {
        point(self.right, self.bottom)
    }

    pub(crate) fn width(self) -> i32 {
        self.right - self.left + 1
    }

    pub(crate) fn height(self) -> i32 {
        self.bottom - self.top + 1
    }

    pub(crate) fn moved(self, by: Point) -> Rect {
        Rect::spanning(self.corner() + by, self.far_corner() + by)
    }

    pub(crate) fn union(self, other: Rect) -> Rect {
        Rect {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub(crate) fn overlaps(self, other: Rect) -> bool {
        self.left <= other.right
            && other.left <= self.right
            && self.top <= other.bottom
            && other.top <= self.bottom
    }

    pub(crate) fn contains(self, cell: Point) -> bool {
        self.overlaps(Rect::spanning(cell, cell))
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = Point> {
        (self.top..=self.bottom)
            .flat_map(move |y| (self.left..=self.right).map(move |x| point(x, y)))
    }

    /// The columns and the rows between it and a cell.
    pub(crate) fn distance(self, cell: Point) -> Point {
        point(
            (self.left - cell.x).max(cell.x - self.right).max(0),
            (self.top - cell.y).max(cell.y - self.bottom).max(0),
        )
    }
}
