import { draw_connected_2d, draw_connected_3d, draw_points_2d, draw_points_3d, new_plot } from "plotly";
import { make_3D_point, make_point, unit_circle } from "curve";

// ---
display(draw_connected_2d(2)(t => make_point(display(t), 0)));
// expect: 0
// expect: 0.5
// expect: 1
// expect: <CurvePlot>
draw_points_2d(0)(unit_circle);
draw_connected_3d(9)(t => make_3D_point(t, 1 / 0, t));
draw_points_3d(9)(unit_circle); // value: <CurvePlot>

// ---
draw_connected_2d(10)(t => t); // error: type-error
// message: A curve must give a point, but `t => ...` gave 0 at t = 0.

// ---
draw_points_2d(1e9); // error: limit

// ---
new_plot(list(pair("type", "bar"))); // error: import
// message: `new_plot` needs Plotly in a browser, so it works only on Source Academy.
