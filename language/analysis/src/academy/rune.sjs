// Pictures that are made by combining smaller ones, as in section 2.2.4 of
// the book. A rune's frame runs from -1 to 1, across and upwards.

import { both, colour_of_hue, expect_amount, expect_count, expect_function,
         expect_integer, expect_number, expect_numeric, expect_rune,
         frame_count, is_rune, layered, painted, refuse, refuse_result,
         report_progress, shape, show_hollusion, show_rune, show_rune_frames,
         stretched, turned, unavailable } from "natives";

// The rune that shows nothing.
// @type rune
export const blank = shape("blank");

// A black square that fills its frame.
// @type rune
export const square = shape("square");

// A black disc that touches the sides of its frame.
// @type rune
export const circle = shape("circle");

// A right-angled triangle in the right half of its frame.
// @type rune
export const triangle = shape("triangle");

// A tall, narrow triangle that stands just right of the middle.
// @type rune
export const sail = shape("sail");

// A small triangle in the top right corner.
// @type rune
export const corner = shape("corner");

// Two thin triangles that meet like the tip of an arrow.
// @type rune
export const nova = shape("nova");

// A rim along the top and right sides, round a half-filled square.
// `make_cross` makes a cross of it.
// @type rune
export const rcross = shape("rcross");

// A star with five points.
// @type rune
export const pentagram = shape("pentagram");

// A heart that fills its frame.
// @type rune
export const heart = shape("heart");

// A spiral, as if written with a broad pen.
// @type rune
export const ribbon = shape("ribbon");

// A rune that shows the image at an address on the web. It needs a network, so
// it works only on Source Academy.
// @type (string) => rune
// @effect state
export function from_url(imageUrl) {
    return unavailable("from_url", "a network");
}

function expect_share(who, share) {
    return is_number(share) && share >= 0 && share <= 1
           ? share
           : refuse(who, "a number from 0 to 1", share);
}

// The rune made `ratio` times as large, about its middle.
// @type (number, rune) => rune
export function scale(ratio, rune) {
    expect_rune("scale", rune);
    return stretched(expect_number("scale", ratio), ratio, 0, 0, rune);
}

// The rune made `ratio_x` times as wide and `ratio_y` times as tall.
// @type (number, number, rune) => rune
export function scale_independent(ratio_x, ratio_y, rune) {
    const who = "scale_independent";
    expect_rune(who, rune);
    expect_number(who, ratio_x);
    return stretched(ratio_x, expect_number(who, ratio_y), 0, 0, rune);
}

// The rune moved `x` to the right and `y` down. A frame is 2 wide and 2 tall.
// @type (number, number, rune) => rune
export function translate(x, y, rune) {
    expect_rune("translate", rune);
    expect_numeric("translate", x);
    return stretched(1, 1, x, -expect_numeric("translate", y), rune);
}

// The rune turned anticlockwise about its middle, by `rad` radians.
// @type (number, rune) => rune
export function rotate(rad, rune) {
    expect_rune("rotate", rune);
    return turned(expect_numeric("rotate", rad), rune);
}

// The rune turned a quarter of the way round, clockwise.
// @type (rune) => rune
export function quarter_turn_right(rune) {
    return turned(-math_PI / 2, expect_rune("quarter_turn_right", rune));
}

// The rune turned a quarter of the way round, anticlockwise.
// @type (rune) => rune
export function quarter_turn_left(rune) {
    return turned(math_PI / 2, expect_rune("quarter_turn_left", rune));
}

// The rune turned half of the way round.
// @type (rune) => rune
export function turn_upside_down(rune) {
    return turned(math_PI, expect_rune("turn_upside_down", rune));
}

// The rune's mirror image, with top and bottom swapped.
// @type (rune) => rune
export function flip_vert(rune) {
    return stretched(1, -1, 0, 0, expect_rune("flip_vert", rune));
}

// The rune's mirror image, with left and right swapped.
// @type (rune) => rune
export function flip_horiz(rune) {
    return stretched(-1, 1, 0, 0, expect_rune("flip_horiz", rune));
}

function stacked(who, share, top, bottom) {
    return both(stretched(1, share, 0, 1 - share, expect_rune(who, top)),
                stretched(1, 1 - share, 0, -share, expect_rune(who, bottom)));
}

// `rune1` in the top half of a frame, and `rune2` in the bottom half.
// @type (rune, rune) => rune
export function stack(rune1, rune2) {
    return stacked("stack", 0.5, rune1, rune2);
}

// `rune1` above `rune2`. The first takes the share `frac` of the height, which
// is a number from 0 to 1.
// @type (number, rune, rune) => rune
export function stack_frac(frac, rune1, rune2) {
    const who = "stack_frac";
    return stacked(who, expect_share(who, frac), rune1, rune2);
}

// `n` copies of the rune, one above another and all equally tall.
// @type (number, rune) => rune
export function stackn(n, rune) {
    expect_rune("stackn", rune);
    if (expect_integer("stackn", n) <= 1) {
        return rune;
    } else if (n % 2 === 1) {
        return stacked("stackn", 1 / n, rune, stackn(n - 1, rune));
    } else {
        const half = stackn(n / 2, rune);
        return stacked("stackn", 0.5, half, half);
    }
}

function side_by_side(who, share, left, right) {
    return both(stretched(share, 1, share - 1, 0, expect_rune(who, left)),
                stretched(1 - share, 1, share, 0, expect_rune(who, right)));
}

// `rune1` in the left half of a frame, and `rune2` in the right half.
// @type (rune, rune) => rune
export function beside(rune1, rune2) {
    return side_by_side("beside", 0.5, rune1, rune2);
}

// `rune1` to the left of `rune2`. The first takes the share `frac` of the
// width, which is a number from 0 to 1.
// @type (number, rune, rune) => rune
export function beside_frac(frac, rune1, rune2) {
    const who = "beside_frac";
    return side_by_side(who, expect_share(who, frac), rune1, rune2);
}

// Four copies of the rune, each turned so that its top right corner is in the
// middle.
// @type (rune) => rune
export function make_cross(rune) {
    expect_rune("make_cross", rune);
    return stack(beside(quarter_turn_right(rune), turn_upside_down(rune)),
                 beside(rune, quarter_turn_left(rune)));
}

// The result of applying the function `pattern` to the rune `initial`, then to
// what it gives, and so on, `n` times in all.
// @type (number, function, rune) => any
// @effect of callees
export function repeat_pattern(n, pattern, initial) {
    const who = "repeat_pattern";
    let left = expect_count(who, n);
    expect_function(who, "a function of one rune", pattern);
    let rune = expect_rune(who, initial);
    while (left > 0) {
        rune = pattern(rune);
        left = left - 1;
    }
    return rune;
}

// `rune1` in front of `rune2`, each with half of the depth. What lies deeper
// looks paler.
// @type (rune, rune) => rune
export function overlay(rune1, rune2) {
    const who = "overlay";
    return layered(0.5, expect_rune(who, rune1), expect_rune(who, rune2));
}

// `rune1` in front of `rune2`. The first takes the share `frac` of the depth,
// which is a number from 0 to 1.
// @type (number, rune, rune) => rune
export function overlay_frac(frac, rune1, rune2) {
    const who = "overlay_frac";
    expect_share(who, frac);
    return layered(frac, expect_rune(who, rune1), expect_rune(who, rune2));
}

// The whole rune in one colour, mixed from red, green and blue. Each is a
// number from 0 to 1.
// @type (rune, number, number, number) => rune
export function color(rune, r, g, b) {
    return painted(expect_rune("color", rune),
                   255 * expect_share("color", r),
                   255 * expect_share("color", g),
                   255 * expect_share("color", b));
}

// The whole rune in a colour of the rainbow. A `hue` of 0 is red, 1 / 3 is
// green, 2 / 3 is blue, and 1 is red again.
// @type (rune, number) => rune
export function colour_with_hue(rune, hue) {
    expect_rune("colour_with_hue", rune);
    const colour = colour_of_hue(expect_amount("colour_with_hue", hue));
    return painted(rune, colour[0], colour[1], colour[2]);
}

// The whole rune in black.
// @type (rune) => rune
export function black(rune) {
    return painted(expect_rune("black", rune), 0, 0, 0);
}

// The whole rune in white.
// @type (rune) => rune
export function white(rune) {
    return painted(expect_rune("white", rune), 255, 255, 255);
}

// The whole rune in red.
// @type (rune) => rune
export function red(rune) {
    return painted(expect_rune("red", rune), 244, 67, 54);
}

// The whole rune in pink.
// @type (rune) => rune
export function pink(rune) {
    return painted(expect_rune("pink", rune), 233, 30, 99);
}

// The whole rune in purple.
// @type (rune) => rune
export function purple(rune) {
    return painted(expect_rune("purple", rune), 170, 0, 255);
}

// The whole rune in indigo.
// @type (rune) => rune
export function indigo(rune) {
    return painted(expect_rune("indigo", rune), 63, 81, 181);
}

// The whole rune in blue.
// @type (rune) => rune
export function blue(rune) {
    return painted(expect_rune("blue", rune), 33, 150, 243);
}

// The whole rune in green.
// @type (rune) => rune
export function green(rune) {
    return painted(expect_rune("green", rune), 76, 175, 80);
}

// The whole rune in yellow.
// @type (rune) => rune
export function yellow(rune) {
    return painted(expect_rune("yellow", rune), 255, 235, 59);
}

// The whole rune in orange.
// @type (rune) => rune
export function orange(rune) {
    return painted(expect_rune("orange", rune), 255, 152, 0);
}

// The whole rune in brown.
// @type (rune) => rune
export function brown(rune) {
    return painted(expect_rune("brown", rune), 121, 85, 72);
}

// The whole rune in one of the nine named colours other than black and white,
// chosen by chance.
// @type (rune) => rune
// @effect state
export function random_color(rune) {
    const paints = [red, pink, purple, indigo, blue, green, yellow, orange,
                    brown];
    const paint = paints[math_floor(math_random() * array_length(paints))];
    return paint(expect_rune("random_color", rune));
}

// Draws the rune, and returns it.
// @type (rune) => rune
// @effect output
export function show(rune) {
    return show_rune(expect_rune("show", rune), false);
}

// Draws the rune for glasses with a red and a cyan lens, through which its
// overlays stand out. Returns the rune.
// @type (rune) => rune
// @effect output
export function anaglyph(rune) {
    return show_rune(expect_rune("anaglyph", rune), true);
}

// Draws the rune swaying from side to side, so that its overlays stand out
// without glasses. Returns the rune.
// @type (rune) => rune
// @effect output
export function hollusion(rune) {
    return show_hollusion(expect_rune("hollusion", rune), 0.1);
}

// Like `hollusion`, but it sways as far as `magnitude` says. `hollusion` uses
// 0.1.
// @type (rune, number) => rune
// @effect output
export function hollusion_magnitude(rune, magnitude) {
    const who = "hollusion_magnitude";
    expect_rune(who, rune);
    return show_hollusion(rune, expect_number(who, magnitude));
}

function animate(who, duration, fps, rune_at, as_anaglyph) {
    const count = frame_count(who, duration, fps);
    expect_function(who, "a function from a time to a rune", rune_at);
    const frames = [];
    for (let index = 0; index < count; index = index + 1) {
        const t = index / fps;
        const rune = rune_at(t);
        frames[index] = is_rune(rune)
                        ? rune
                        : refuse_result("An animation", "a rune",
                                        rune_at, t, rune);
        report_progress(index + 1, count);
    }
    return show_rune_frames(frames, fps, as_anaglyph);
}

// Draws a film of `duration` seconds with `fps` frames a second. `func` takes
// the time in seconds, and gives the rune to show then.
// @type (number, number, function) => drawing
// @effect of callees
export function animate_rune(duration, fps, func) {
    return animate("animate_rune", duration, fps, func, false);
}

// Like `animate_rune`, but each frame is drawn as by `anaglyph`.
// @type (number, number, function) => drawing
// @effect of callees
export function animate_anaglyph(duration, fps, func) {
    return animate("animate_anaglyph", duration, fps, func, true);
}
