import { animate_rune, heart, show } from "rune";
import { animate_curve, draw_connected, unit_line } from "curve";
import { play, sine_sound } from "sound";

// ---
play(sine_sound(440, 601)); // error: limit

// ---
play(sine_sound(440, Infinity)); // error: limit

// ---
animate_rune(121, 30, t => heart); // error: limit

// ---
draw_connected(1000001); // error: limit

// ---
animate_curve(10, 30, draw_connected(20000), t => unit_line); // error: limit

// ---
for_each(n => show(heart), enum_list(1, 500));
show(heart); // error: limit

// ---
for_each(n => animate_rune(100, 30, t => heart), list(1, 2, 3));
animate_rune(100, 30, t => heart); // error: limit
