// A rose of 100,000 points.
import { draw_connected_full_view, make_point } from "curve";

function rose(t) {
    const angle = 2 * math_PI * t;
    const radius = math_sin(12 * angle) + math_sin(301 * angle) / 10;
    return make_point(radius * math_cos(angle), radius * math_sin(angle));
}

draw_connected_full_view(100000)(rose);
