import { alpha_of, blue_of, compose_filter, copy_image, get_pixel, get_video_time, green_of, image_height,
         image_width, install_filter, pause_at, red_of, reset_filter, set_dimensions, set_fps, set_rgba,
         start, use_image_url } from "pix_n_flix";
set_dimensions(4, 3);

// ---
install_filter((src, dest) => error("never applied"));
"without start"; // value: "without start"

// ---
// The frames come after the program, and so do its dimensions and its rate.
start();
install_filter((src, dest) => display([get_video_time(), image_width(), image_height(), array_length(src[0])]));
set_fps(4);
pause_at(600);
display(image_width()); // expect: 400
// expect: [0, 4, 3, 4]
// expect: [250, 4, 3, 4]
// expect: [500, 4, 3, 4]
"the end"; // value: "the end"

// ---
// Each frame gets a fresh black dest.
pause_at(200);
install_filter((src, dest) => {
    display(dest[2][3]);
    display(dest[0][0] === dest[0][1]);
    set_rgba(dest[2][3], 1, 2, 3, 4);
});
start();
// expect: [0, 0, 0, 255]
// expect: false
// expect: [0, 0, 0, 255]
// expect: false

// ---
// A filter can choose the next one, but not another size.
install_filter((src, dest) => {
    set_dimensions(9, 9);
    install_filter((src, dest) => {
        display(image_width());
        reset_filter();
    });
});
start(); // expect: 4

// ---
use_image_url("https://example.org/cat.png");
const paint = (src, dest) => set_rgba(dest[1][2], 10, 20, 30, 40);
function look(src, dest) {
    const p = src[1][2];
    display([red_of(p), green_of(p), blue_of(p), alpha_of(p)]);
}
install_filter(compose_filter(compose_filter(paint, copy_image), look));
start(); // expect: [10, 20, 30, 40]

// ---
function wrong(src, dest) {
    return src[3][0]; // error: type-error
}
install_filter(wrong);
start();

// ---
function endless(src, dest) {
    return 1 + endless(src, dest); // error: limit
}
install_filter(endless);
start();

// ---
function flat(src, dest) {
    dest[1][2] = 128;
}
install_filter(flat);
start(); // error: type-error
// message: The filter `flat` has left 128 in `dest[1][2]`, where a pixel must be. An image has `image[y][x] = [r, g, b, a]`, with the row first.
"the end";

// ---
install_filter(compose_filter(copy_image, (src, dest) => { dest[2] = null; }));
start(); // error: type-error
// message: The filter has left `null` in `dest[2]`, where a row of pixels must be. An image has `image[y][x] = [r, g, b, a]`, with the row first.

// ---
set_rgba([0, 0, 0, 0], 1, 2.5, 3, 4); // error: type-error
// message: `set_rgba` expects an integer from 0 to 255 as its third argument, but got 2.5. `math_round` gives the nearest integer.

// ---
set_rgba([0, 0, 0, 0], 1, 2, 3, 256); // error: type-error
// message: `set_rgba` expects an integer from 0 to 255 as its fifth argument, but got 256. `math_max(0, math_min(x, 255))` keeps `x` in range.

// ---
red_of([1, 2, 3]); // error: type-error

// ---
set_dimensions(1025, 1); // error: type-error

// ---
set_fps(0); // error: type-error

// ---
install_filter(src => src); // error: type-error
// message: `install_filter` expects a filter, but got the function `src => ...`. That takes 1 argument, but it must take 2.

// ---
red_of(255); // check: certain-failure

// ---
install_filter((src, dest) => get_pixel(src, 0, 0)); // error: import
start();
