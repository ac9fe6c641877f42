// ---
import { rotate_around_origin } from "curve";
rotate_around_origin(0, 0, 1); // error: argument-count
// message: `rotate_around_origin` expects 1 argument, but got 3. It used to take three angles, but now takes one. For three, use `rotate_around_origin_3D`.

// ---
// A student's own function of that name has no such history.
const rotate_around_origin = a => a;
rotate_around_origin(0, 0, 1); // error: argument-count
// message: `rotate_around_origin` expects 1 argument, but got 3.
