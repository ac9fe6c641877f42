//! Lines, dots and text on a canvas of any size. What is drawn later covers what was drawn before.

use super::lettering;
use crate::canvas::{Canvas, Easel, Scanner, Size, Spot};
use crate::geometry::Position;
use crate::image::{Colour, Image};

/// Positions and widths are in units of which the sheet has this many each way.
const UNITS: f64 = 512.0;
const TEXT_COLOUR: Colour = [50, 56, 66];

/// Which part of a text stands at its position.
#[derive(Clone, Copy)]
pub(super) enum Alignment {
    Left,
    Middle,
    Right,
}

pub(super) struct Sheet<'a> {
    canvas: &'a mut Canvas,
    scanner: Scanner,
    pixels_in_unit: f64,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(easel: &'a mut Easel) -> Sheet<'a> {
        let side = easel.side();
        let scanner = Scanner::new(Size::square(side));
        Sheet { canvas: easel.blank_canvas(), scanner, pixels_in_unit: side as f64 / UNITS }
    }

    pub(super) fn image(self) -> Image {
        Image { side: self.canvas.size.width, pixels: self.canvas.pixels(|spot, _| spot.colour) }
    }

    /// On a small sheet it stays a pixel wide, so as not to fade away.
    pub(super) fn line(&mut self, from: Position, to: Position, width: f64, colour: Colour) {
        self.stroke(from, to, width.max(1.0 / self.pixels_in_unit), colour);
    }

    pub(super) fn dot(&mut self, at: Position, width: f64, colour: Colour) {
        self.line(at, at, width, colour);
    }

    /// `at` is halfway up the text. A text that would leave the sheet is moved onto it.
    pub(super) fn text(&mut self, text: &str, at: Position, alignment: Alignment) {
        let width: f64 = text.chars().map(lettering::advance).sum();
        let left = match alignment {
            Alignment::Left => at.x,
            Alignment::Middle => at.x - width / 2.0 + 1.0,
            Alignment::Right => at.x - width,
        };
        let mut left = left.clamp(1.0, UNITS - width).round();
        let top = (at.y - lettering::HEIGHT / 2.0).floor() + 0.5;
        for character in text.chars() {
            let position = |[x, y]: [u8; 2]| Position::new(left + f64::from(x), top + f64::from(y));
            for ends in lettering::strokes(character).iter().flat_map(|stroke| stroke.windows(2)) {
                self.stroke(position(ends[0]), position(ends[1]), 1.2, TEXT_COLOUR);
            }
            left += lettering::advance(character);
        }
    }

    /// A rectangle that goes half its width beyond each end, so that corners have no gaps.
    fn stroke(&mut self, from: Position, to: Position, width: f64, colour: Colour) {
        let way = Position::new(to.x - from.x, to.y - from.y);
        let length = way.length();
        let (x, y) = if length > 0.0 { (way.x / length, way.y / length) } else { (1.0, 0.0) };
        let corner = |end: Position, onwards: f64, aside: f64| {
            Position::new(
                self.pixels_in_unit * (end.x + width * (onwards * x - aside * y)),
                self.pixels_in_unit * (end.y + width * (onwards * y + aside * x)),
            )
        };
        let outline = [
            corner(from, -0.5, 0.5),
            corner(to, 0.5, 0.5),
            corner(to, 0.5, -0.5),
            corner(from, -0.5, -0.5),
        ];
        for run in self.scanner.runs(&outline) {
            self.canvas.fill(run.spots, Spot { colour, depth: 0.0 });
        }
    }
}
