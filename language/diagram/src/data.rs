//! Values by themselves, as boxes and pointers without frames. This is what `draw_data` shows.

use evaluator::{Machine, Value};

use crate::draw::Format;
use crate::layout::Positions;
use crate::model::Diagram;
use crate::svg::TITLE_OF_DATA;

/// Of one run, so many drawings become files. A loop can call `draw_data` for ever, so the later
/// ones are only text.
pub const MOST_SAVED_DRAWINGS: usize = 200;

/// It has the values as they were when it was made, and is laid out only when it is asked for.
#[derive(Clone, Debug)]
pub struct Drawing(Diagram);

impl Drawing {
    /// A caption for a student.
    pub const TITLE: &str = TITLE_OF_DATA;

    pub fn of(machine: &Machine, values: &[Value]) -> Drawing {
        Drawing(Diagram::of_data(machine, values))
    }

    /// Whole lines.
    pub fn text(&self) -> String {
        self.0.clone().draw(Format::Text, &mut Positions::default())
    }

    pub fn svg(&self) -> String {
        self.0.clone().draw(Format::Svg, &mut Positions::default())
    }

    /// The line to show once a run has made more than [`MOST_SAVED_DRAWINGS`].
    pub fn note_on_limit() -> String {
        format!(
            "After the first {MOST_SAVED_DRAWINGS}, the drawings of `draw_data` are only text.\n"
        )
    }
}
