// Curves, drawn with a grid and numbered axes.

import { expect_function, expect_steps, is_point, labelled, refuse_result,
         report_progress, show_graph, unavailable } from "natives";

function drawer(who, steps, joined, in_space) {
    expect_steps(who, steps);
    function draw(curve) {
        expect_function(who + "(...)", "a curve", curve);
        const points = [];
        for (let step = 0; step <= steps; step = step + 1) {
            const t = step === 0 ? 0 : step / steps;
            const point = curve(t);
            points[step] = is_point(point)
                           ? point
                           : refuse_result("A curve", "a point", curve, t, point);
            report_progress(step, steps + 1);
        }
        return show_graph(points, joined, in_space);
    }
    return labelled(draw, "<CurvePlotFunction>", null);
}

// Gives a function that draws a whole curve with axes, as lines between
// `numPoints` + 1 of its points.
// @type (number) => drawer
export function draw_connected_2d(numPoints) {
    return drawer("draw_connected_2d", numPoints, true, false);
}

// Like `draw_connected_2d`, for a curve in space.
// @type (number) => drawer
export function draw_connected_3d(numPoints) {
    return drawer("draw_connected_3d", numPoints, true, true);
}

// Gives a function that draws a whole curve with axes, as dots at `numPoints`
// + 1 of its points.
// @type (number) => drawer
export function draw_points_2d(numPoints) {
    return drawer("draw_points_2d", numPoints, false, false);
}

// Like `draw_points_2d`, for a curve in space.
// @type (number) => drawer
export function draw_points_3d(numPoints) {
    return drawer("draw_points_3d", numPoints, false, true);
}

// Draws a sound's wave against time. It needs Plotly in a browser, so it works
// only on Source Academy.
// @type (sound) => undefined
// @effect state
export function draw_sound_2d(sound) {
    return unavailable("draw_sound_2d", "Plotly in a browser");
}

// Draws the chart that a list of pairs describes, each with the name of one of
// Plotly's attributes and its value. It needs Plotly in a browser, so it works
// only on Source Academy.
// @type (list) => undefined
// @effect state
export function new_plot(data) {
    return unavailable("new_plot", "Plotly in a browser");
}

// Draws a chart from data in Plotly's own form. It needs Plotly in a browser,
// so it works only on Source Academy.
// @type (any) => undefined
// @effect state
export function new_plot_json(data) {
    return unavailable("new_plot_json", "Plotly in a browser");
}
