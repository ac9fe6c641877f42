//! Points, rectangles and transformations of the plane.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Position {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Position {
    pub(crate) const fn new(x: f64, y: f64) -> Position {
        Position { x, y }
    }

    /// The point at a distance from the origin, at an angle from the x axis.
    pub(crate) fn polar(distance: f64, angle: f64) -> Position {
        Position::new(distance * libm::cos(angle), distance * libm::sin(angle))
    }

    pub(crate) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }
}

/// A rectangle with upright sides. One whose least corner is not below its most is empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub(crate) least: Position,
    pub(crate) most: Position,
}

impl Bounds {
    pub(crate) const EMPTY: Bounds = Bounds::centred(f64::NEG_INFINITY);

    /// The square that reaches so far from the origin in each direction.
    pub(crate) const fn centred(reach: f64) -> Bounds {
        Bounds { least: Position::new(-reach, -reach), most: Position::new(reach, reach) }
    }

    pub(crate) fn around(positions: impl IntoIterator<Item = Position>) -> Bounds {
        positions.into_iter().fold(Bounds::EMPTY, |bounds, position| {
            bounds.union(Bounds { least: position, most: position })
        })
    }

    pub(crate) fn is_empty(self) -> bool {
        !(self.least.x < self.most.x && self.least.y < self.most.y)
    }

    pub(crate) fn width(self) -> f64 {
        self.most.x - self.least.x
    }

    pub(crate) fn height(self) -> f64 {
        self.most.y - self.least.y
    }

    pub(crate) fn union(self, other: Bounds) -> Bounds {
        Bounds {
            least: Position::new(self.least.x.min(other.least.x), self.least.y.min(other.least.y)),
            most: Position::new(self.most.x.max(other.most.x), self.most.y.max(other.most.y)),
        }
    }

    pub(crate) fn intersection(self, other: Bounds) -> Bounds {
        Bounds {
            least: Position::new(self.least.x.max(other.least.x), self.least.y.max(other.least.y)),
            most: Position::new(self.most.x.min(other.most.x), self.most.y.min(other.most.y)),
        }
    }

    /// In order round the rectangle.
    pub(crate) fn corners(self) -> [Position; 4] {
        let Bounds { least, most } = self;
        [least, Position::new(most.x, least.y), most, Position::new(least.x, most.y)]
    }
}

/// A transformation that keeps lines straight, given by what it makes of the axes and the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub(crate) x_axis: Position,
    pub(crate) y_axis: Position,
    pub(crate) origin: Position,
}

impl Transform {
    pub(crate) const IDENTITY: Transform = Transform::scaling(1.0, 1.0);

    pub const fn scaling(x: f64, y: f64) -> Transform {
        Transform {
            x_axis: Position::new(x, 0.0),
            y_axis: Position::new(0.0, y),
            origin: Position::new(0.0, 0.0),
        }
    }

    /// Anticlockwise about the origin, in radians.
    pub fn rotation(angle: f64) -> Transform {
        let x_axis = Position::polar(1.0, angle);
        Transform { x_axis, y_axis: Position::new(-x_axis.y, x_axis.x), ..Transform::IDENTITY }
    }

    /// This transformation, and then a move.
    pub fn moved(self, right: f64, up: f64) -> Transform {
        Transform { origin: Position::new(self.origin.x + right, self.origin.y + up), ..self }
    }

    pub(crate) fn apply(self, position: Position) -> Position {
        let turned = self.apply_to_direction(position);
        Position::new(turned.x + self.origin.x, turned.y + self.origin.y)
    }

    fn apply_to_direction(self, direction: Position) -> Position {
        Position::new(
            self.x_axis.x * direction.x + self.y_axis.x * direction.y,
            self.x_axis.y * direction.x + self.y_axis.y * direction.y,
        )
    }

    /// The rectangle around what it makes of one that is not empty.
    pub(crate) fn apply_to_bounds(self, bounds: Bounds) -> Bounds {
        Bounds::around(bounds.corners().map(|corner| self.apply(corner)))
    }

    /// The transformation that applies `first`, and then this one.
    pub(crate) fn after(self, first: Transform) -> Transform {
        Transform {
            x_axis: self.apply_to_direction(first.x_axis),
            y_axis: self.apply_to_direction(first.y_axis),
            origin: self.apply(first.origin),
        }
    }

    fn determinant(self) -> f64 {
        self.x_axis.x * self.y_axis.y - self.y_axis.x * self.x_axis.y
    }

    /// Whether it leaves nothing to see: it flattens the plane, or its numbers are out of range.
    pub(crate) fn is_degenerate(self) -> bool {
        !(self.determinant().is_normal() && self.origin.x.is_finite() && self.origin.y.is_finite())
    }

    /// Only of a transformation that is not degenerate.
    pub(crate) fn inverse(self) -> Transform {
        let scale = 1.0 / self.determinant();
        let turn = Transform {
            x_axis: Position::new(self.y_axis.y * scale, -self.x_axis.y * scale),
            y_axis: Position::new(-self.y_axis.x * scale, self.x_axis.x * scale),
            ..Transform::IDENTITY
        };
        let origin = turn.apply(self.origin);
        turn.moved(-origin.x, -origin.y)
    }

    /// The most by which it multiplies any length, which is its larger singular value.
    pub(crate) fn stretch(self) -> f64 {
        let Transform { x_axis, y_axis, .. } = self;
        let turning = Position::new(x_axis.x + y_axis.y, x_axis.y - y_axis.x);
        let mirroring = Position::new(x_axis.x - y_axis.y, x_axis.y + y_axis.x);
        (turning.length() + mirroring.length()) / 2.0
    }
}
