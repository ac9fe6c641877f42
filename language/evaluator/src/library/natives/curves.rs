//! The natives of the modules `curve` and `plotly`.

use media::{
    Animation, BYTES_FOR_DRAWING, Graph, Media, Pen, Picture, Plot, PlotStyle, PlottedPoint, Window,
};

use super::checks::{expect_count, refusal};
use crate::allowance;
use crate::fault::Fault;
use crate::library::primitive::Implementation::{self, Inward, Outward};
use crate::library::primitive::{Invocation, Outcome};
use crate::opaque::{DrawingResult, Point, StoredPlot, nearest_colour};
use crate::value::{Opaque, Value};

pub(super) const NATIVES: &[(&str, Implementation)] = &[
    ("is_point", Inward(is_point)),
    ("point", Inward(point)),
    ("point_field", Inward(point_field)),
    ("moved", Inward(moved)),
    ("expect_steps", Inward(expect_steps)),
    ("expect_room_for_points", Inward(expect_room_for_points)),
    ("plotted", Inward(plotted)),
    ("show_plot", Outward(show_plot)),
    ("show_plot_frames", Outward(show_plot_frames)),
    ("show_graph", Outward(show_graph)),
];

/// `is_point(value)`
fn is_point(_: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    Ok(Value::boolean(arguments[0].opaque_kind() == Some(Opaque::Point)))
}

/// `point(x, y, z, red, green, blue)`
fn point(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let coordinates = [0, 1, 2].map(|index| arguments[index].float());
    let colour = [3, 4, 5].map(|index| arguments[index].float().clamp(0.0, 255.0));
    Ok(Point { coordinates, colour }.store(call.heap))
}

/// `point_field(who, value, index)` counts the fields as `point` takes them.
fn point_field(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let Some(Point { coordinates, colour }) = Point::read(call.heap, arguments[1]) else {
        return Err(refusal(call, arguments[0], "a point", arguments[1]));
    };
    Ok(Value::computed([coordinates, colour].as_flattened()[arguments[2].float() as usize]))
}

/// `moved(point, x, y, z)` is a point of the same colour.
fn moved(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let point = Point::read(call.heap, arguments[0]).expect("the module has checked the point");
    let coordinates = [1, 2, 3].map(|index| arguments[index].float());
    Ok(Point { coordinates, ..point }.store(call.heap))
}

/// `expect_steps(who, steps)`
fn expect_steps(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let steps = expect_count(call, arguments)?;
    allowance::check_steps(&call.heap.text(arguments[0]), steps.float())?;
    Ok(steps)
}

/// `expect_room_for_points(who, points_in_all_frames)`
fn expect_room_for_points(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    allowance::check_points_of_animation(&call.heap.text(arguments[0]), arguments[1].float())?;
    Ok(arguments[1])
}

/// `plotted(array_of_points, window, is_joined, in_space)` is what the next two take.
fn plotted(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let window = match call.heap.text(arguments[1]).as_str() {
        "unit" => Window::Unit,
        "stretched" => Window::Stretched,
        "proportional" => Window::Proportional,
        other => unreachable!("there is no window {other}"),
    };
    let count = call.heap.array_length(arguments[0]) as usize;
    call.heap.reserve(StoredPlot::words(count))?;
    call.heap.afford(count * (size_of::<media::Point>() + size_of::<PlottedPoint>()) / 8)?;
    let plot = Plot::new(&points(call, arguments[0]), window, style(arguments[2], arguments[3]));
    Ok(StoredPlot::store(call.heap, &plot))
}

/// `show_graph(array_of_points, is_joined, in_space)`
fn show_graph(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let count = call.heap.array_length(arguments[0]) as usize;
    call.heap.leave_room_for_owner(BYTES_FOR_DRAWING + count * size_of::<media::Point>())?;
    let points = points(call, arguments[0]);
    let graph = Graph { style: style(arguments[1], arguments[2]), points };
    call.give_out(Media::Picture(Picture::Graph(graph)))?;
    Ok(DrawingResult::store(call.heap, "<CurvePlot>"))
}

fn style(is_joined: Value, in_space: Value) -> PlotStyle {
    let pen = if is_joined == Value::TRUE { Pen::Lines } else { Pen::Dots };
    PlotStyle { pen, in_space: in_space == Value::TRUE }
}

fn points(call: &Invocation<'_>, array: Value) -> Vec<media::Point> {
    let read = |value| {
        let point = Point::read(call.heap, value).expect("the module has checked each point");
        media::Point { coordinates: point.coordinates, colour: nearest_colour(point.colour) }
    };
    call.heap.elements(array).map(read).collect()
}

/// `show_plot(plot)`
fn show_plot(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let picture = copy(call, &arguments[..1])?.remove(0);
    call.give_out(Media::Picture(picture))?;
    Ok(DrawingResult::store(call.heap, "<CurveDrawn>"))
}

/// `show_plot_frames(array_of_plots, frames_per_second)`
fn show_plot_frames(call: &mut Invocation<'_>, arguments: &[Value]) -> Outcome {
    let plots: Vec<Value> = call.heap.elements(arguments[0]).collect();
    let animation = Animation::new(copy(call, &plots)?, arguments[1].float());
    call.give_out(Media::Animation(animation))?;
    Ok(DrawingResult::store(call.heap, "<AnimatedCurve>"))
}

fn copy(call: &Invocation<'_>, plots: &[Value]) -> Result<Vec<Picture>, Fault> {
    let points: usize = plots.iter().map(|&plot| StoredPlot::points(call.heap, plot)).sum();
    call.heap.leave_room_for_owner(BYTES_FOR_DRAWING + points * size_of::<PlottedPoint>())?;
    Ok(plots.iter().map(|&plot| Picture::Curve(StoredPlot::read(call.heap, plot))).collect())
}
