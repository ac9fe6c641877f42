//! The values that the modules make, as records on the heap.
//!
//! Each type here is the fields of one [kind of opaque value](crate::value::Opaque), with the way
//! to store them and to read them back. No other code knows which field is where.

mod playlist;
mod rune;
mod tape;

use media::{Colour, Pen, Plot, PlotStyle, PlottedPoint};

use crate::heap::Heap;
use crate::value::{Opaque, Value};
pub(crate) use playlist::{Playing, Playlist};
pub(crate) use rune::{Flattener, RuneNode};
pub(crate) use tape::Tape;

/// A function that prints as its label, such as `<CurveTransformer>`, and not as its text.
#[derive(Clone, Copy)]
pub(crate) struct Labelled {
    pub(crate) function: Value,
    pub(crate) label: Value,
    /// Whatever its module wants to know of it later.
    pub(crate) details: Value,
}

impl Labelled {
    pub(crate) fn store(self, heap: &mut Heap) -> Value {
        heap.opaque(Opaque::Labelled, &[self.function, self.label, self.details])
    }

    /// `None` for any other kind of value.
    pub(crate) fn read(heap: &Heap, value: Value) -> Option<Labelled> {
        if value.opaque_kind() != Some(Opaque::Labelled) {
            return None;
        }
        let [function, label, details] = [0, 1, 2].map(|index| heap.record_value(value, index));
        Some(Labelled { function, label, details })
    }
}

/// What a function returns that has drawn something. It has only a label, such as `<CurveDrawn>`.
pub(crate) struct DrawingResult;

impl DrawingResult {
    pub(crate) fn store(heap: &mut Heap, label: &str) -> Value {
        let label = heap.literals.intern_str(label);
        heap.opaque(Opaque::DrawingResult, &[label])
    }

    pub(crate) fn label(heap: &Heap, result: Value) -> String {
        heap.text(heap.record_value(result, 0))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Point {
    /// `x`, `y` and `z`.
    pub(crate) coordinates: [f64; 3],
    /// Red, green and blue, each from 0 to 255. They need not be integers.
    pub(crate) colour: [f64; 3],
}

impl Point {
    pub(crate) fn store(self, heap: &mut Heap) -> Value {
        let fields = [self.coordinates, self.colour].map(|three| three.map(Value::computed));
        heap.opaque(Opaque::Point, fields.as_flattened())
    }

    /// `None` for any other kind of value.
    pub(crate) fn read(heap: &Heap, value: Value) -> Option<Point> {
        if value.opaque_kind() != Some(Opaque::Point) {
            return None;
        }
        let field = |index: usize| heap.record_value(value, index).float();
        Some(Point { coordinates: [0, 1, 2].map(field), colour: [3, 4, 5].map(field) })
    }
}

/// A curve's points as they will be drawn. Only the module `curve` ever holds one. The record has
/// the style, and then three fields for each point.
pub(crate) struct StoredPlot;

impl StoredPlot {
    const IS_JOINED: usize = 0;
    const IS_IN_SPACE: usize = 1;
    const FIRST_POINT: usize = 2;

    pub(crate) fn words(points: usize) -> usize {
        StoredPlot::field(points, 0)
    }

    fn field(point: usize, axis: usize) -> usize {
        StoredPlot::FIRST_POINT + 3 * point + axis
    }

    pub(crate) fn points(heap: &Heap, stored: Value) -> usize {
        (heap.record_values(stored).len() - StoredPlot::FIRST_POINT) / 3
    }

    pub(crate) fn store(heap: &mut Heap, plot: &Plot) -> Value {
        let stored = heap.opaque_of_zeros(Opaque::Private, StoredPlot::words(plot.points.len()));
        let PlotStyle { pen, in_space } = plot.style;
        heap.set_record_value(stored, StoredPlot::IS_JOINED, Value::boolean(pen == Pen::Lines));
        heap.set_record_value(stored, StoredPlot::IS_IN_SPACE, Value::boolean(in_space));
        for (point, PlottedPoint { coordinates, colour }) in plot.points.iter().enumerate() {
            for axis in 0..3 {
                // Each field has 32 bits of a coordinate, and 8 of the colour above them.
                let bits = u64::from(colour[axis]) << 32 | u64::from(coordinates[axis].to_bits());
                heap.set_record_value(stored, StoredPlot::field(point, axis), Value::raw(bits));
            }
        }
        stored
    }

    pub(crate) fn read(heap: &Heap, stored: Value) -> Plot {
        let holds = |field: usize| heap.record_value(stored, field) == Value::TRUE;
        let pen = if holds(StoredPlot::IS_JOINED) { Pen::Lines } else { Pen::Dots };
        let style = PlotStyle { pen, in_space: holds(StoredPlot::IS_IN_SPACE) };
        let point = |point: usize| {
            let fields =
                [0, 1, 2].map(|axis| heap.record_value(stored, StoredPlot::field(point, axis)));
            PlottedPoint {
                coordinates: fields.map(|field| f32::from_bits(field.as_raw() as u32)),
                colour: fields.map(|field| (field.as_raw() >> 32) as u8),
            }
        };
        Plot { style, points: (0..StoredPlot::points(heap, stored)).map(point).collect() }
    }
}

/// The nearest colour to three numbers from 0 to 255.
pub(crate) fn nearest_colour(channels: [f64; 3]) -> Colour {
    channels.map(|channel| channel.round() as u8)
}
