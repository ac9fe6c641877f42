//! Environment diagrams, as section 3.2 of the book draws them.
//!
//! `capture` reads a paused machine into a [`Diagram`] of bounded size, which says what there is.
//! `layout` says where it goes, on a grid of character cells, and `route` finds the arrows a way.
//! `svg` and `text` paint that one `Picture`.

mod capture;
mod changes;
mod geometry;
mod label;
mod layout;
mod model;
mod route;
mod shapes;
mod svg;
#[cfg(test)]
mod tests;
mod text;

use std::str::FromStr;

pub use capture::{KEPT_FRAMES, Viewpoint};
pub use changes::Before;
use layout::Picture;
pub use layout::Positions;
pub use model::{Column, Diagram};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Text,
}

impl FromStr for Format {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Format, Self::Err> {
        match name {
            "svg" => Ok(Format::Svg),
            "text" => Ok(Format::Text),
            _ => Err("a diagram's format is `svg` or `text`"),
        }
    }
}

impl Picture {
    fn render(&self, format: Format) -> String {
        match format {
            Format::Svg => svg::render(self),
            Format::Text => text::render(self),
        }
    }
}

/// What `draw_data` shows of its arguments, as text.
pub fn draw_data(machine: &evaluator::Machine, values: &[evaluator::Value]) -> String {
    Diagram::of_data(machine, values).draw(Format::Text, &mut Positions::default())
}
