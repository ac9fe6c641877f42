//! Runes, and how they are drawn.
//!
//! A rune fills the square from -1 to 1, with `y` upwards, though it may reach beyond. It also has
//! depth, from 0 at the front to 1 at the back, and what lies deeper looks paler.
//!
//! Most runes are drawn shape by shape. One with too many shapes for that is drawn by `tiling`.

mod eye;
mod parts;
mod placement;
mod shapes;
mod tile;
mod tiling;
mod walk;

use std::sync::Arc;

use eye::Eye;
pub use parts::{Part, PartId, Parts};
pub use shapes::Shape;
use walk::{Meter, Piece, Walk};

use crate::canvas::{Easel, Scanner};
use crate::image::Image;
use crate::progress::{Cancelled, Progress};

/// The frames of an animation share their `parts`.
#[derive(Clone, Debug, PartialEq)]
pub struct Rune {
    pub parts: Arc<Parts>,
    pub whole: PartId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    Straight,
    /// For glasses with a red left eye and a cyan right one.
    Anaglyph,
    /// From so far to the right of the middle.
    From {
        eye: f64,
    },
}

/// With more parts than this, counting each use of a shared one, most are smaller than a pixel.
const MOST_USES: f64 = 3e6;
const HALF_EYE_DISTANCE: f64 = 0.03;

impl Rune {
    pub(crate) fn draw(
        &self,
        view: View,
        easel: &mut Easel,
        effort: f64,
        progress: Progress<'_>,
    ) -> Result<Image, Cancelled> {
        match view {
            View::Straight => self.draw_from(0.0, easel, effort, progress),
            View::From { eye } => self.draw_from(eye, easel, effort, progress),
            View::Anaglyph => {
                let red =
                    self.draw_from(-HALF_EYE_DISTANCE, easel, effort, progress.stretch(0, 2))?;
                let mut image =
                    self.draw_from(HALF_EYE_DISTANCE, easel, effort, progress.stretch(1, 2))?;
                for (pixel, red) in image.pixels.iter_mut().zip(red.pixels) {
                    pixel[0] = red[0];
                }
                Ok(image)
            }
        }
    }

    /// As it is seen from `offset` to the right of the middle.
    fn draw_from(
        &self,
        offset: f64,
        easel: &mut Easel,
        effort: f64,
        progress: Progress<'_>,
    ) -> Result<Image, Cancelled> {
        let eye = Eye::new(offset, easel.side());
        let walk = || Walk::through_shapes(&self.parts, self.whole, eye);
        let mut estimate = Meter::estimating(progress);
        if self.parts.uses(self.whole) > MOST_USES || !estimate.fits(walk(), effort)? {
            // The tiles may take all the memory that there is for drawing.
            easel.discard_canvas();
            return Ok(
                tiling::draw(&self.parts, self.whole, eye.side, effort, progress)?.image(eye)
            );
        }

        let mut meter = Meter::expecting(estimate.work, progress);
        let canvas = easel.blank_canvas();
        let mut scanner = Scanner::new(canvas.size);
        for step in walk() {
            meter.add(step.work)?;
            if let Piece::Shape(shape) = step.piece {
                shape.draw(step.placement, &mut scanner, canvas);
            }
        }
        let pixels = canvas.pixels(|spot, column| eye.fade(spot, column));
        Ok(Image { side: eye.side, pixels })
    }
}
