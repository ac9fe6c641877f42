//! The things that a diagram can draw.

use evaluator::{Frame, Machine, Value};

const MOST_PIXELS_AS_ARRAYS: usize = 16;

/// What has an identity, and so a box of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Thing {
    Frame(Frame),
    /// Pairs included.
    Array(Value),
    Function(Value),
    Rune(Value),
    /// An array of rows of pixels, with too many to draw a box for each.
    Image(Value),
}

impl Thing {
    /// `None` for a value that is written in place, as the library's functions are.
    pub(super) fn of(machine: &Machine, value: Value) -> Option<Thing> {
        if let Some(closure) = machine.values().closure(value) {
            let is_global =
                closure.environment.is_none() && machine.bytecode().is_hidden(closure.unit);
            return if is_global { None } else { Some(Thing::Function(value)) };
        }
        if machine.values().rune_serial(value).is_some() {
            return Some(Thing::Rune(value));
        }
        if let Some([width, height]) = machine.values().image_size(value)
            && width * height > MOST_PIXELS_AS_ARRAYS
        {
            return Some(Thing::Image(value));
        }
        machine.values().array(value).map(|_| Thing::Array(value))
    }
}
