//! The natives of the module `curve`.

use media::{
    Animation, BYTES_FOR_DRAWING, Media, Pen, Picture, Plot, PlotStyle, PlottedPoint, Window,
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
    let pen = if arguments[2] == Value::TRUE { Pen::Lines } else { Pen::Dots };
    let style = PlotStyle { pen, in_space: arguments[3] == Value::TRUE };
    let count = call.heap.array_length(arguments[0]) as usize;
    call.heap.reserve(StoredPlot::words(count))?;
    call.heap.afford(count * (size_of::<media::Point>() + size_of::<PlottedPoint>()) / 8)?;
    let mut points = Vec::with_capacity(count);
    for value in call.heap.elements(arguments[0]) {
        let point = Point::read(call.heap, value).expect("the module has checked each point");
        let colour = nearest_colour(point.colour);
        points.push(media::Point { coordinates: point.coordinates, colour });
    }
    Ok(StoredPlot::store(call.heap, &Plot::new(&points, window, style)))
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
