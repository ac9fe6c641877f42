import { adsr, consecutively, get_duration, get_wave, init_record, is_sound, make_sound, piano, play, sawtooth_sound, simultaneously, sine_sound, square_sound, triangle_sound } from "sound";
const level = (sound, t) => math_round(1e6 * get_wave(sound)(t)) / 1e6;

// ---
const two = consecutively(list(make_sound(t => t, 1), make_sound(t => -t, 2)));
display(get_duration(two)); // expect: 3
display(level(two, 0.5)); // expect: 0.5
display(level(two, 1.25)); // expect: -0.25
display(level(two, 3)); // expect: 0
display(level(simultaneously(list(two, make_sound(t => 1, 1))), 0.5)); // expect: 0.75
display(level(adsr(0.5, 0, 1, 0)(make_sound(t => 1, 1)), 0.25)); // expect: 0.5
is_sound(two) && !is_sound(pair(1, 2)); // value: true

// ---
// Each tone is the first five terms of its Fourier series.
const sum = term => accumulate((k, rest) => term(k) + rest, 0, enum_list(1, 5));
const overtone = n => math_sin(2 * math_PI * n * 3 * 0.01);
const is_near = (sound, wanted) => math_abs(get_wave(sound)(0.01) - wanted) < 1e-12;
display(is_near(sine_sound(3, 1), overtone(1))); // expect: true
display(is_near(square_sound(3, 1), 4 / math_PI * sum(k => overtone(2 * k - 1) / (2 * k - 1)))); // expect: true
display(is_near(sawtooth_sound(3, 1), 0.5 - sum(k => overtone(k) / k) / math_PI)); // expect: true
const term = k => (k % 2 === 1 ? 1 : -1) * overtone(2 * k - 1) / math_pow(2 * k - 1, 2);
is_near(triangle_sound(3, 1), 8 / math_pow(math_PI, 2) * sum(term)); // value: true

// ---
const note = piano(60, 0.01);
play(note) === note; // value: true

// ---
play(make_sound(t => t < 0.5 ? 0 : "loud", 1)); // error: type-error
// message: A wave must give a number, but `t => ...` gave "loud" at t = 0.5.

// ---
consecutively(list(piano(60, 1), 60)); // error: type-error
// message: `consecutively` expects only sounds in its list, but got 60.

// ---
init_record(); // error: import
// message: `init_record` needs a microphone, so it works only on Source Academy.

// ---
get_wave(make_sound(t => 0, 1))("soon"); // error: type-error
// message: This call needs a number, but got the string "soon".
