//! Looking at a rune from one side, which moves its deeper layers across the nearer ones.

use crate::canvas::Spot;
use crate::geometry::{Position, Transform};
use crate::image::{Colour, WHITE, mix};

/// The eye looks at the point this deep behind the rune's middle, so that layer stands still.
const FOCUS: f64 = 0.4;

#[derive(Clone, Copy)]
pub(super) struct Eye {
    /// Of its picture, in pixels.
    pub(super) side: usize,
    /// How far to the right of the middle it is.
    offset: f64,
    /// Of the angle by which it is turned.
    sine: f64,
    cosine: f64,
}

impl Eye {
    pub(super) fn new(offset: f64, side: usize) -> Eye {
        let distance = Position::new(offset, FOCUS).length();
        Eye { side, offset, sine: offset / distance, cosine: FOCUS / distance }
    }

    fn half(self) -> f64 {
        self.side as f64 / 2.0
    }

    /// From the front of the rune to the picture's pixels.
    pub(super) fn transform(self) -> Transform {
        let half = self.half();
        Transform::scaling(half * self.cosine, -half)
            .moved(half * (1.0 - self.cosine * self.offset), half)
    }

    /// By how many pixels the back of the rune is seen to the right of its front.
    pub(super) fn parallax(self) -> f64 {
        self.half() * self.sine
    }

    /// The colour of a spot, made paler by its distance from the eye.
    pub(super) fn fade(self, spot: Spot, column: usize) -> Colour {
        if spot.colour == WHITE || spot.depth == 0.0 && self.offset == 0.0 {
            return spot.colour;
        }
        let across = (column as f64 + 0.5) / self.half() - 1.0;
        let distance = (f64::from(spot.depth) - self.sine * across) / self.cosine;
        mix(spot.colour, WHITE, distance as f32)
    }
}
