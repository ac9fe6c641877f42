// A spiral in the plane and a helix in space, each with its axes.
import { make_3D_color_point, make_color_point } from "curve";
import { draw_connected_2d, draw_points_3d } from "plotly";

function spiral(t) {
    const angle = 6 * math_PI * t;
    return make_color_point(t * math_cos(angle),
                            t * math_sin(angle),
                            0,
                            90,
                            200);
}

function helix(t) {
    const angle = 6 * math_PI * t;
    return make_3D_color_point(math_cos(angle), math_sin(angle), 10 * t,
                               255 * t, 0, 255 * (1 - t));
}

draw_connected_2d(300)(spiral);
draw_points_3d(200)(helix);
