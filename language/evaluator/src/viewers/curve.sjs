import { value } from "debugger";
import { is_point } from "natives";
import { draw_3D_connected_full_view_proportional,
         draw_connected_full_view_proportional, z_of } from "curve";

const steps = 2000;

// What is no point is left for the drawer to refuse.
function depth_at(step) {
    const point = value(step / steps);
    return is_point(point) ? z_of(point) : 0;
}

const first_depth = depth_at(0);
let is_flat = true;
for (let step = 1; is_flat && step <= steps; step = step + 1) {
    is_flat = depth_at(step) === first_depth;
}
const drawer = is_flat
               ? draw_connected_full_view_proportional
               : draw_3D_connected_full_view_proportional;
drawer(steps)(value);
