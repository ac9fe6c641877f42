//! The built-in clip: a red ball bounces past a house, under a drifting cloud.
//!
//! It has what the exercises need. No two of its sides are alike, so a flip shows. It has every hue
//! and a row of greys. The ball is its only bright red, for a filter that follows what is red.

use std::f64::consts::{PI, TAU};

use crate::bitmap::{Bitmap, OPAQUE_BLACK};
use crate::image::{Colour, mix};

/// The units in which the scene is described, from its top left corner.
pub(super) const SIZE: [usize; 2] = [400, 300];
const WIDTH: f64 = SIZE[0] as f64;
const HEIGHT: f64 = SIZE[1] as f64;
const HORIZON: f64 = 200.0;
const TOP_OF_SWATCHES: f64 = 276.0;

const SWATCHES: [Colour; 10] = [
    [190, 110, 30],
    [190, 190, 0],
    [0, 200, 0],
    [0, 200, 200],
    [0, 0, 220],
    [150, 0, 200],
    [0, 0, 0],
    [64, 64, 64],
    [128, 128, 128],
    [192, 192, 192],
];

/// `phase` goes from 0 to 1, where all is again as it was at 0.
pub(super) fn draw(phase: f64, width: usize, height: usize) -> Bitmap {
    let mut painter = Painter { bitmap: Bitmap::filled(width, height, OPAQUE_BLACK) };
    painter.gradient(0.0, HORIZON, [40, 110, 215], [185, 225, 250]);
    painter.ellipse([62.0, 52.0], [28.0, 28.0], [240, 220, 70]);
    let drift = 235.0 + 45.0 * libm::sin(TAU * phase);
    for (offset, y, radius) in [(-26.0, 54.0, 15.0), (0.0, 46.0, 22.0), (28.0, 55.0, 14.0)] {
        painter.ellipse([drift + offset, y], [1.4 * radius, radius], [235, 240, 248]);
    }
    painter.ellipse([90.0, HORIZON + 10.0], [170.0, 62.0], [70, 140, 110]);
    painter.gradient(HORIZON, TOP_OF_SWATCHES, [110, 190, 80], [40, 125, 50]);

    painter.rectangle([50.0, 160.0], [62.0, 218.0], [100, 65, 35]);
    painter.ellipse([56.0, 142.0], [30.0, 36.0], [20, 100, 45]);
    painter.rectangle([272.0, 146.0], [364.0, 216.0], [225, 205, 165]);
    painter
        .shape(102.0, 146.0, [95, 55, 130], |share| [318.0 - 58.0 * share, 318.0 + 58.0 * share]);
    painter.rectangle([284.0, 170.0], [308.0, 216.0], [30, 70, 160]);
    painter.rectangle([324.0, 164.0], [352.0, 190.0], [90, 200, 220]);

    let across = 200.0 - 150.0 * libm::cos(TAU * phase);
    let up = 120.0 * libm::cos(4.0 * PI * phase).abs();
    painter.ellipse([across, 256.0], [24.0 - up / 12.0, 5.0], [30, 95, 40]);
    painter.ellipse([across, 234.0 - up], [22.0, 22.0], [255, 20, 20]);

    let side = WIDTH / SWATCHES.len() as f64;
    for (index, colour) in SWATCHES.into_iter().enumerate() {
        let left = index as f64 * side;
        painter.rectangle([left, TOP_OF_SWATCHES], [left + side, HEIGHT], colour);
    }
    painter.bitmap
}

/// It paints row by row, with no smoothing, which takes far less time than any filter does.
struct Painter {
    bitmap: Bitmap,
}

impl Painter {
    fn gradient(&mut self, top: f64, bottom: f64, upper: Colour, lower: Colour) {
        self.rows(top, bottom, |share| mix(upper, lower, share as f32), |_| [0.0, WIDTH]);
    }

    fn rectangle(&mut self, [left, top]: [f64; 2], [right, bottom]: [f64; 2], colour: Colour) {
        self.shape(top, bottom, colour, |_| [left, right]);
    }

    fn ellipse(&mut self, [x, y]: [f64; 2], [half_width, half_height]: [f64; 2], colour: Colour) {
        self.shape(y - half_height, y + half_height, colour, |share| {
            let reach = half_width * 2.0 * (share * (1.0 - share)).max(0.0).sqrt();
            [x - reach, x + reach]
        });
    }

    fn shape(&mut self, top: f64, bottom: f64, colour: Colour, edges: impl Fn(f64) -> [f64; 2]) {
        self.rows(top, bottom, |_| colour, edges);
    }

    /// The colour, and the left and right edges, depend on the share of the way from top to bottom.
    fn rows(
        &mut self,
        top: f64,
        bottom: f64,
        colour: impl Fn(f64) -> Colour,
        edges: impl Fn(f64) -> [f64; 2],
    ) {
        let Bitmap { width, height, ref mut pixels } = self.bitmap;
        let nearest =
            |share: f64, count: usize| ((share * count as f64).round() as usize).min(count);
        for row in nearest(top / HEIGHT, height)..nearest(bottom / HEIGHT, height) {
            let y = (row as f64 + 0.5) * HEIGHT / height as f64;
            let share = ((y - top) / (bottom - top)).clamp(0.0, 1.0);
            let [left, right] = edges(share).map(|x| nearest(x / WIDTH, width));
            let [red, green, blue] = colour(share);
            pixels[row * width..][left..right].fill([red, green, blue, 255]);
        }
    }
}
