// chapter=1
// A fractal in the plane, a knot in space, and a wave that moves.
import {
    animate_curve, connect_ends, draw_3D_connected_full_view,
    draw_connected, draw_connected_full_view_proportional, invert,
    make_3D_point, make_point, rainbow, rotate_around_origin,
    unit_line
} from "curve";
import { repeat } from "repeat";

function fold(curve) {
    return connect_ends(curve,
                        invert(rotate_around_origin(math_PI / 2)(curve)));
}

const dragon = repeat(fold, 11)(unit_line);
draw_connected_full_view_proportional(2048)(rainbow(1, 0)(dragon));

function knot(t) {
    const angle = 2 * math_PI * t;
    const radius = 2 + math_cos(7 * angle);
    return make_3D_point(radius * math_cos(3 * angle),
                         math_sin(7 * angle),
                         radius * math_sin(3 * angle));
}

draw_3D_connected_full_view(1000)(rainbow(2, 0)(knot));

function ripple(time) {
    return t => make_point(t, 0.5 + math_sin(20 * t - math_PI * time) * t / 3);
}

animate_curve(2, 20, draw_connected(200), ripple);
