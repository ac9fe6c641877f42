// Video filters. An image is an array of rows, a row is an array of pixels,
// and a pixel is `[red, green, blue, alpha]`. A filter takes two images: it
// reads the first, and fills the second.
//
// A program only says what it wants. If it has called `start`, the machine
// calls `play_video` after its last statement.

import { begin_video, black_image, camera_image, expect_between,
         expect_channels, expect_count, expect_filter, expect_integer,
         expect_pixel, is_camera_still, keep_frame, refuse, refuse_left_over,
         refuse_newer, report_progress, show_still, show_video, start_video,
         video_length } from "natives";

let width = 400;
let height = 300;
let wanted_width = width;
let wanted_height = height;
let wanted_rate = 10;
let keeps_aspect_ratio = true;
// It is "camera", "video" or "image". The same file stands for all three.
let input = "camera";
let loop_count = Infinity;
let earliest_pause = Infinity;
let video_time = 0;

// How much red the pixel has, from 0 to 255.
// @type (pixel) => number
export function red_of(pixel) {
    return expect_pixel("red_of", pixel)[0];
}

// How much green the pixel has, from 0 to 255.
// @type (pixel) => number
export function green_of(pixel) {
    return expect_pixel("green_of", pixel)[1];
}

// How much blue the pixel has, from 0 to 255.
// @type (pixel) => number
export function blue_of(pixel) {
    return expect_pixel("blue_of", pixel)[2];
}

// How solid the pixel is, from 0 for transparent to 255.
// @type (pixel) => number
export function alpha_of(pixel) {
    return expect_pixel("alpha_of", pixel)[3];
}

// Gives the pixel its red, green, blue and alpha. Each is an integer from 0 to
// 255.
// @type (pixel, number, number, number, number) => undefined
// @effect state
export function set_rgba(pixel, r, g, b, a) {
    expect_pixel("set_rgba", pixel);
    expect_channels(r, g);
    expect_channels(b, a);
    pixel[0] = r;
    pixel[1] = g;
    pixel[2] = b;
    pixel[3] = a;
}

// How many pixels each row of the video has. It is 400 until the program has
// ended, since `set_dimensions` takes effect only then.
// @type () => number
export function image_width() {
    return width;
}

// How many rows the video has. It is 300 until the program has ended, since
// `set_dimensions` takes effect only then.
// @type () => number
export function image_height() {
    return height;
}

function row_to_copy(image, y) {
    return is_array(image) && is_array(image[y])
           ? image[y]
           : refuse("copy_image", "an image of " + stringify(height) + " rows",
                    image);
}

// The filter that changes nothing. Afterwards, the two images share their
// pixels.
// @type (image, image) => undefined
// @effect state
export function copy_image(src, dest) {
    const columns = width;
    for (let y = 0; y < height; y = y + 1) {
        const from = row_to_copy(src, y);
        const to = row_to_copy(dest, y);
        for (let x = 0; x < columns; x = x + 1) {
            to[x] = from[x];
        }
    }
}

let installed = copy_image;

// Chooses the filter for the video. For each frame it gets the camera's image
// `src`, and a black image `dest` to fill. A pixel is `src[y][x]`.
// @type (filter) => undefined
// @effect state
export function install_filter(filter) {
    installed = expect_filter("install_filter", filter);
}

// Goes back to the filter that changes nothing.
// @type () => undefined
// @effect state
export function reset_filter() {
    installed = copy_image;
}

// Gives the filter that applies `filter1`, and then `filter2` to the result.
// @type (filter, filter) => filter
export function compose_filter(filter1, filter2) {
    expect_filter("compose_filter", filter1);
    expect_filter("compose_filter", filter2);
    return (src, dest) => {
        const between = black_image(width, height);
        filter1(src, between);
        filter2(between, dest);
    };
}

// Chooses the video's width and height, each from 1 to 1024. They take effect
// when the program has ended.
// @type (number, number) => undefined
// @effect state
export function set_dimensions(new_width, new_height) {
    expect_between("set_dimensions", new_width, 1, 1024);
    expect_between("set_dimensions", new_height, 1, 1024);
    wanted_width = new_width;
    wanted_height = new_height;
}

// Chooses how many frames the video has each second, from 1 to 60. Otherwise
// it has 10.
// @type (number) => undefined
// @effect state
export function set_fps(fps) {
    wanted_rate = expect_between("set_fps", fps, 1, 60);
}

// Chooses how loud the video is, from 0 to 100. It has sound only on Source
// Academy.
// @type (number) => undefined
// @effect state
export function set_volume(volume) {
    expect_integer("set_volume", volume);
}

// Chooses how many times a video from a file or an address is played.
// @type (number) => undefined
// @effect state
export function set_loop_count(n) {
    loop_count = math_max(1, expect_integer("set_loop_count", n));
}

// Makes the video end after `pause_time` milliseconds.
// @type (number) => undefined
// @effect state
export function pause_at(pause_time) {
    expect_count("pause_at", pause_time);
    earliest_pause = math_min(earliest_pause, pause_time);
}

// With `true`, an input of another shape than the video gets black bars, as it
// does at first. With `false`, it is stretched.
// @type (boolean) => undefined
// @effect state
export function keep_aspect_ratio(keeps) {
    keeps_aspect_ratio = is_boolean(keeps)
                         ? keeps
                         : refuse("keep_aspect_ratio", "a boolean", keeps);
}

// Takes the video from a file that the user picks. In sourcescope, that is the
// camera's file.
// @type () => undefined
// @effect state
export function use_local_file() {
    input = "video";
}

function use_address(who, address, kind) {
    input = is_string(address) ? kind : refuse(who, "a string", address);
}

// Filters the still picture at an address. In sourcescope, the first frame of
// the camera stands for it.
// @type (string) => undefined
// @effect state
export function use_image_url(URL) {
    use_address("use_image_url", URL, "image");
}

// Filters the video at an address. In sourcescope, the camera stands for it.
// @type (string) => undefined
// @effect state
export function use_video_url(URL) {
    use_address("use_video_url", URL, "video");
}

// The time of the frame that is being filtered, in milliseconds from the first.
// @type () => number
// @effect state
export function get_video_time() {
    return video_time;
}

// Makes the video play once the program has ended. Without this call, the
// filter is never applied.
// @type () => undefined
// @effect state
export function start() {
    start_video();
}

function filter_frame(time) {
    video_time = time;
    const filter = installed;
    const dest = black_image(width, height);
    filter(camera_image(width, height, time, keeps_aspect_ratio), dest);
    const flaw = keep_frame(dest, width, height, filter);
    // What is wrong is read here, so that its origin can be followed.
    if (!is_null(flaw)) {
        const row = dest[flaw[0]];
        refuse_left_over(is_array(row) ? row[flaw[1]] : row, flaw, filter);
    }
}

// A student cannot import this.
export function play_video() {
    begin_video();
    width = wanted_width;
    height = wanted_height;
    if (input === "image" || is_camera_still()) {
        filter_frame(0);
        show_still();
    } else {
        const rate = wanted_rate;
        const loops = input === "video" ? loop_count : Infinity;
        const milliseconds = math_min(video_length(loops), earliest_pause);
        const count = math_max(1, math_ceil(milliseconds * rate / 1000));
        for (let index = 0; index < count; index = index + 1) {
            report_progress(index, count);
            filter_frame(1000 * index / rate);
        }
        show_video(rate);
    }
}

// It belongs to the newer `pix_n_flix`, whose images are no arrays, and does
// not run in sourcescope. Here, a pixel is `image[y][x]`.
// @type (any, number, number) => any
// @effect state
export function get_pixel(image, x, y) {
    return refuse_newer("get_pixel", "Read a pixel with `image[y][x]`.");
}

// It belongs to the newer `pix_n_flix`, whose images are no arrays, and does
// not run in sourcescope. Here, a channel is `source[y][x][p]`.
// @type (any, number, number, number) => number
// @effect state
export function get_pixel_value(source, x, y, p) {
    return refuse_newer("get_pixel_value",
                        "Read a channel with `source[y][x][p]`.");
}

// It belongs to the newer `pix_n_flix`, whose images are no arrays, and does
// not run in sourcescope. Here, write `dest[y][x][p] = v`.
// @type (any, number, number, number, number) => undefined
// @effect state
export function set_pixel_value(dest, x, y, p, v) {
    return refuse_newer("set_pixel_value",
                        "Set a channel with `dest[y][x][p] = v`.");
}

// It belongs to the newer `pix_n_flix`, whose images are no arrays, and does
// not run in sourcescope. Here, `pause_at` ends a video.
// @type () => undefined
// @effect state
export function stop() {
    return refuse_newer("stop", "End the video with `pause_at`.");
}
