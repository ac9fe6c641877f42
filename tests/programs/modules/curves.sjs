import { animate_curve, b_of, connect_ends, draw_3D_points, draw_connected, invert, make_color_point, make_point, put_in_standard_position, scale, unit_circle, unit_line, x_of, y_of } from "curve";

// ---
display(make_point(1, 2)); // expect: (1, 2, 0, Color: 0,0,0,1)
display(make_color_point(1, 2, 300, 51, -4)); // expect: (1, 2, 0, Color: 1,0.2,0,1)
display(draw_connected(5)); // expect: <RenderFunction(5)>
display(draw_3D_points(5)); // expect: <3DRenderFunction(5)>
display(invert); // expect: <CurveTransformer>
display(is_function(invert) && arity(invert) === 1); // expect: true
display(animate_curve(1, 2, draw_connected(3), t => unit_line)); // expect: <AnimatedCurve>
draw_connected(5)(unit_circle); // value: <CurveDrawn>

// ---
const twice_as_long = connect_ends(unit_line, unit_line);
display(x_of(twice_as_long(1))); // expect: 2
display(x_of(invert(twice_as_long)(0.25))); // expect: 1.5
display(y_of(put_in_standard_position(scale(3, 3, 3)(unit_line))(1))); // expect: 0
b_of(scale(2, 2, 2)(t => make_color_point(0, 0, 1, 2, 3))(0)); // value: 3

// ---
function half(t) {
    if (t < 0.5) {
        return make_point(t, t);
    }
}
draw_connected(4)(half); // error: type-error
// message: A curve must give a point, but `half` gave `undefined` at t = 0.5.

// ---
draw_connected(4)(make_point(0, 0)); // error: type-error
// message: `draw_connected(...)` expects a curve, but got a point.

// ---
draw_connected(2.5); // error: type-error
// message: `draw_connected` expects an integer of at least 0, but got 2.5.

// ---
x_of(unit_line); // error: type-error
// message: `x_of` expects a point, but got the function `unit_line`.

// ---
// The student's own function fails in its own place.
const broken = t => head(t); // error: type-error
draw_connected(4)(broken);
