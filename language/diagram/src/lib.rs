//! Environment diagrams, as section 3.2 of the book draws them.
//!
//! `capture` reads a paused machine into a [`Diagram`] of bounded size, which says what there is.
//! `layout` says where it goes, on a grid of character cells, and `route` finds the arrows a way.
//! `svg` and `text` paint that one `picture`, and `draw` takes these steps in turn. A
//! `selection` leaves things out, and a `series` has the pictures of a whole run.
//!
//! The tree of a run's calls is drawn here too, with the same labels and colours: see `calls`.

mod calls;
mod capture;
mod changes;
mod data;
mod draw;
mod folds;
mod geometry;
mod label;
mod layout;
mod model;
mod picture;
mod route;
mod selection;
mod series;
mod shapes;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use capture::{KEPT_FRAMES, Viewpoint};
pub use changes::Before;
pub use data::{Drawing, MOST_SAVED_DRAWINGS};
pub use draw::Format;
pub use folds::Folds;
pub use layout::Positions;
pub use model::{Column, Diagram};
pub use selection::{HiddenFunctions, Selection};
pub use series::Series;

/// The tree of a run's calls, with their counts.
pub fn draw_calls(trace: &trace::Trace, format: Format) -> String {
    match format {
        Format::Svg => svg::calls::render(trace),
        Format::Text => calls::text(trace),
    }
}
