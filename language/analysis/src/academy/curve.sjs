// Curves. A curve is a function that takes a number t from 0 to 1, and gives a
// point. A transformer is a function from a curve to a curve.

import { colour_of_hue, details_of, expect_amount, expect_function,
         expect_number, expect_numeric, expect_room_for_points, expect_steps,
         frame_count, is_point, labelled, moved, plotted, point, point_field,
         refuse, refuse_result, report_progress, show_plot, show_plot_frames }
         from "natives";

// The black point at `x` and `y`.
// @type (number, number) => point
export function make_point(x, y) {
    return point(expect_number("make_point", x), expect_number("make_point", y),
                 0, 0, 0, 0);
}

// The black point at `x`, `y` and `z`.
// @type (number, number, number) => point
export function make_3D_point(x, y, z) {
    const who = "make_3D_point";
    return point(expect_number(who, x), expect_number(who, y),
                 expect_number(who, z), 0, 0, 0);
}

function coloured_point(who, x, y, z, r, g, b) {
    return point(expect_numeric(who, x), expect_numeric(who, y),
                 expect_numeric(who, z), expect_numeric(who, r),
                 expect_numeric(who, g), expect_numeric(who, b));
}

// The point at `x` and `y`, in a colour mixed from red, green and blue. Each
// is a number from 0 to 255.
// @type (number, number, number, number, number) => point
export function make_color_point(x, y, r, g, b) {
    return coloured_point("make_color_point", x, y, 0, r, g, b);
}

// The point at `x`, `y` and `z`, in a colour mixed from red, green and blue.
// Each is a number from 0 to 255.
// @type (number, number, number, number, number, number) => point
export function make_3D_color_point(x, y, z, r, g, b) {
    return coloured_point("make_3D_color_point", x, y, z, r, g, b);
}

// The point's x coordinate.
// @type (point) => number
export function x_of(pt) {
    return point_field("x_of", pt, 0);
}

// The point's y coordinate.
// @type (point) => number
export function y_of(pt) {
    return point_field("y_of", pt, 1);
}

// The point's z coordinate, which is 0 for a point in the plane.
// @type (point) => number
export function z_of(pt) {
    return point_field("z_of", pt, 2);
}

// How much red the point has, as an integer from 0 to 255.
// @type (point) => number
export function r_of(pt) {
    return math_floor(point_field("r_of", pt, 3));
}

// How much green the point has, as an integer from 0 to 255.
// @type (point) => number
export function g_of(pt) {
    return math_floor(point_field("g_of", pt, 4));
}

// How much blue the point has, as an integer from 0 to 255.
// @type (point) => number
export function b_of(pt) {
    return math_floor(point_field("b_of", pt, 5));
}

// The curve that goes once round the origin at a distance of 1, anticlockwise
// from (1, 0).
// @type (number) => point
export function unit_circle(t) {
    const angle = 2 * math_PI * expect_number("unit_circle", t);
    return point(math_cos(angle), math_sin(angle), 0, 0, 0, 0);
}

// The straight curve from (0, 0) to (1, 0).
// @type (number) => point
export function unit_line(t) {
    return point(expect_number("unit_line", t), 0, 0, 0, 0, 0);
}

// Gives the straight curve from (0, `t`) to (1, `t`).
// @type (number) => curve
export function unit_line_at(t) {
    expect_number("unit_line_at", t);
    return x => point(expect_number("unit_line_at", x), t, 0, 0, 0, 0);
}

// The right half of the unit circle, from (0, 1) down to (0, -1).
// @type (number) => point
export function arc(t) {
    const angle = math_PI * expect_number("arc", t);
    return point(math_sin(angle), math_cos(angle), 0, 0, 0, 0);
}

function expect_curve(who, curve) {
    return expect_function(who, "a curve", curve);
}

function point_at(curve, t) {
    const result = curve(t);
    return is_point(result)
           ? result
           : refuse_result("A curve", "a point", curve, t, result);
}

function transformer(who, transform) {
    return labelled(curve => transform(expect_curve(who, curve)),
                    "<CurveTransformer>", null);
}

// The transformer that puts each point where move says.
function pointwise(who, move) {
    return transformer(who, curve => t => move(point_at(curve, t)));
}

// The same curve, gone through from its end to its start.
// @type (curve) => curve
export const invert = transformer("invert", curve => t => curve(1 - t));

// Gives a transformer that moves a curve by `x0`, `y0` and `z0`.
// @type (number, number, number) => curve transformer
export function translate(x0, y0, z0) {
    const who = "translate";
    expect_number(who, x0);
    expect_number(who, y0);
    expect_number(who, z0);
    return pointwise("translate(...)",
                     p => moved(p, x0 + x_of(p), y0 + y_of(p), z0 + z_of(p)));
}

// Gives a transformer that multiplies a curve's x, y and z coordinates by `a`,
// `b` and `c`.
// @type (number, number, number) => curve transformer
export function scale(a, b, c) {
    expect_number("scale", a);
    expect_number("scale", b);
    expect_number("scale", c);
    return pointwise("scale(...)",
                     p => moved(p, a * x_of(p), b * y_of(p), c * z_of(p)));
}

// Gives a transformer that makes a curve `s` times as large, about the origin.
// @type (number) => curve transformer
export function scale_proportional(s) {
    expect_number("scale_proportional", s);
    return pointwise("scale_proportional(...)",
                     p => moved(p, s * x_of(p), s * y_of(p), s * z_of(p)));
}

// Gives a transformer that turns a curve anticlockwise about the origin, by
// `a` radians. For three angles, use `rotate_around_origin_3D`.
// @type (number) => curve transformer
export function rotate_around_origin(a) {
    const cos = math_cos(expect_number("rotate_around_origin", a));
    const sin = math_sin(a);
    function turn(p) {
        const x = x_of(p);
        const y = y_of(p);
        return moved(p, cos * x - sin * y, sin * x + cos * y, z_of(p));
    }
    return pointwise("rotate_around_origin(...)", turn);
}

// Gives a transformer that turns a curve by `a` radians about the x axis, then
// by `b` about the y axis, and then by `c` about the z axis.
// @type (number, number, number) => curve transformer
export function rotate_around_origin_3D(a, b, c) {
    const who = "rotate_around_origin_3D";
    const cos_a = math_cos(expect_number(who, a));
    const cos_b = math_cos(expect_number(who, b));
    const cos_c = math_cos(expect_number(who, c));
    const sin_a = math_sin(a);
    const sin_b = math_sin(b);
    const sin_c = math_sin(c);
    function turn(p) {
        const y = cos_a * y_of(p) - sin_a * z_of(p);
        const z = sin_a * y_of(p) + cos_a * z_of(p);
        const x = cos_b * x_of(p) + sin_b * z;
        return moved(p, cos_c * x - sin_c * y, sin_c * x + cos_c * y,
                     cos_b * z - sin_b * x_of(p));
    }
    return pointwise("rotate_around_origin_3D(...)", turn);
}

// Gives a transformer that colours a curve like a rainbow, `repeats` times
// over. It starts at the hue `phase`, where 0 is red and 1 is red again.
// @type (number, number) => curve transformer
export function rainbow(repeats, phase) {
    expect_amount("rainbow", repeats);
    expect_number("rainbow", phase);
    return transformer("rainbow(...)", curve => t => {
        const p = point_at(curve, t);
        const rgb = colour_of_hue(t * repeats + phase);
        return point(x_of(p), y_of(p), z_of(p), rgb[0], rgb[1], rgb[2]);
    });
}

// Gives a transformer that applies all of the transformers, the first one
// first.
// @type (curve transformer) => function
export function compose(...transformers) {
    const count = array_length(transformers);
    for (let index = 0; index < count; index = index + 1) {
        expect_function("compose", "curve transformers", transformers[index]);
    }
    const from = (index, curve) =>
        index === count ? curve : from(index + 1, transformers[index](curve));
    return transformer("compose(...)", curve => from(0, curve));
}

function standardise(curve) {
    const start = point_at(curve, 0);
    const anchored = translate(-x_of(start), -y_of(start), 0)(curve);
    const end = anchored(1);
    const angle = math_atan2(y_of(end), x_of(end));
    const level = rotate_around_origin(-angle)(anchored);
    return scale_proportional(1 / x_of(level(1)))(level);
}

// The curve moved, turned and scaled so that it starts at (0, 0) and ends at
// (1, 0).
// @type (curve) => curve
// @effect of callees
export const put_in_standard_position =
    transformer("put_in_standard_position", standardise);

// The curve that goes through `curve1` while t is below 0.5, and then through
// `curve2`. Neither is moved.
// @type (curve, curve) => curve
export function connect_rigidly(curve1, curve2) {
    expect_curve("connect_rigidly", curve1);
    expect_curve("connect_rigidly", curve2);
    return t => t < 0.5 ? point_at(curve1, 2 * t) : point_at(curve2, 2 * t - 1);
}

// Like `connect_rigidly`, but `curve2` is moved to start where `curve1` ends.
// @type (curve, curve) => curve
// @effect of callees
export function connect_ends(curve1, curve2) {
    expect_curve("connect_ends", curve1);
    const start = point_at(expect_curve("connect_ends", curve2), 0);
    const end = point_at(curve1, 1);
    const join = translate(x_of(end) - x_of(start), y_of(end) - y_of(start),
                           z_of(end) - z_of(start));
    return connect_rigidly(curve1, join(curve2));
}

// The points of a curve at the ends of so many equal steps of t.
function sample(curve, steps, shows_progress) {
    const points = [point_at(curve, 0)];
    let step = 1;
    while (step <= steps) {
        points[step] = point_at(curve, step / steps);
        if (shows_progress) {
            report_progress(step, steps);
        }
        step = step + 1;
    }
    return points;
}

// A drawer carries what an animation needs: steps, in_space, and the function
// that plots a frame without showing it.
function drawer(who, steps, window, joined, in_space) {
    expect_steps(who, steps);
    const plot = points => plotted(points, window, joined, in_space);
    const draw = curve =>
        show_plot(plot(sample(expect_curve(who + "(...)", curve), steps, true)));
    const label = (in_space ? "<3D" : "<") + "RenderFunction("
                  + stringify(steps) + ")>";
    return labelled(draw, label, [steps, in_space, plot]);
}

// Gives a function that draws a curve, as lines between `numPoints` + 1 of its
// points. The picture shows the square from (0, 0) to (1, 1).
// @type (number) => drawer
export function draw_connected(numPoints) {
    return drawer("draw_connected", numPoints, "unit", true, false);
}

// Like `draw_connected`, but the curve is stretched along each axis to fill
// the picture.
// @type (number) => drawer
export function draw_connected_full_view(numPoints) {
    return drawer("draw_connected_full_view",
                  numPoints, "stretched", true, false);
}

// Like `draw_connected`, but the whole curve is shown as large as it fits,
// with its shape kept.
// @type (number) => drawer
export function draw_connected_full_view_proportional(numPoints) {
    return drawer("draw_connected_full_view_proportional",
                  numPoints, "proportional", true, false);
}

// Gives a function that draws a curve, as dots at `numPoints` + 1 of its
// points. The picture shows the square from (0, 0) to (1, 1).
// @type (number) => drawer
export function draw_points(numPoints) {
    return drawer("draw_points", numPoints, "unit", false, false);
}

// Like `draw_points`, but the curve is stretched along each axis to fill the
// picture.
// @type (number) => drawer
export function draw_points_full_view(numPoints) {
    return drawer("draw_points_full_view",
                  numPoints, "stretched", false, false);
}

// Like `draw_points`, but the whole curve is shown as large as it fits, with
// its shape kept.
// @type (number) => drawer
export function draw_points_full_view_proportional(numPoints) {
    return drawer("draw_points_full_view_proportional",
                  numPoints, "proportional", false, false);
}

// Gives a function that draws a curve in space, as lines between `numPoints` +
// 1 of its points. The picture shows the cube from (0, 0, 0) to (1, 1, 1).
// @type (number) => drawer
export function draw_3D_connected(numPoints) {
    return drawer("draw_3D_connected", numPoints, "unit", true, true);
}

// Like `draw_3D_connected`, but the curve is stretched along each axis to fill
// the cube.
// @type (number) => drawer
export function draw_3D_connected_full_view(numPoints) {
    return drawer("draw_3D_connected_full_view",
                  numPoints, "stretched", true, true);
}

// Like `draw_3D_connected`, but the whole curve is shown as large as it fits,
// with its shape kept.
// @type (number) => drawer
export function draw_3D_connected_full_view_proportional(numPoints) {
    return drawer("draw_3D_connected_full_view_proportional",
                  numPoints, "proportional", true, true);
}

// Gives a function that draws a curve in space, as dots at `numPoints` + 1 of
// its points. The picture shows the cube from (0, 0, 0) to (1, 1, 1).
// @type (number) => drawer
export function draw_3D_points(numPoints) {
    return drawer("draw_3D_points", numPoints, "unit", false, true);
}

// Like `draw_3D_points`, but the curve is stretched along each axis to fill
// the cube.
// @type (number) => drawer
export function draw_3D_points_full_view(numPoints) {
    return drawer("draw_3D_points_full_view",
                  numPoints, "stretched", false, true);
}

// Like `draw_3D_points`, but the whole curve is shown as large as it fits,
// with its shape kept.
// @type (number) => drawer
export function draw_3D_points_full_view_proportional(numPoints) {
    return drawer("draw_3D_points_full_view_proportional",
                  numPoints, "proportional", false, true);
}

function animate(who, duration, fps, draw, curve_at, in_space) {
    const count = frame_count(who, duration, fps);
    const details = details_of(draw);
    if (is_null(details) || details[1] !== in_space) {
        const example = in_space ? "draw_3D_connected" : "draw_connected";
        refuse(who, "a drawer such as `" + example + "(200)`", draw);
    }
    const steps = details[0];
    const plot = details[2];
    expect_function(who, "a function from a time to a curve", curve_at);
    expect_room_for_points(who, count * (steps + 1));
    const frames = [];
    for (let index = 0; index < count; index = index + 1) {
        const t = index / fps;
        const curve = curve_at(t);
        if (!is_function(curve) || arity(curve) !== 1) {
            refuse_result("An animation", "a curve", curve_at, t, curve);
        }
        frames[index] = plot(sample(curve, steps, false));
        report_progress(index + 1, count);
    }
    return show_plot_frames(frames, fps);
}

// Draws a film of `duration` seconds with `fps` frames a second. `func` takes
// the time in seconds and gives a curve, which is drawn as by `drawer`, such
// as `draw_connected(200)`.
// @type (number, number, drawer, function) => drawing
// @effect of callees
export function animate_curve(duration, fps, drawer, func) {
    return animate("animate_curve", duration, fps, drawer, func, false);
}

// Like `animate_curve`, for a drawer such as `draw_3D_connected(200)`.
// @type (number, number, drawer, function) => drawing
// @effect of callees
export function animate_3D_curve(duration, fps, drawer, func) {
    return animate("animate_3D_curve", duration, fps, drawer, func, true);
}
