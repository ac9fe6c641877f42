// A video filter that keeps only what is bright red, and turns the rest grey.
import {
    blue_of, green_of, image_height, image_width, install_filter, red_of,
    set_rgba, start
} from "pix_n_flix";

function only_red(src, dest) {
    for (let y = 0; y < image_height(); y = y + 1) {
        for (let x = 0; x < image_width(); x = x + 1) {
            const r = red_of(src[y][x]);
            const g = green_of(src[y][x]);
            const b = blue_of(src[y][x]);
            if (r > 2 * (g + b)) {
                set_rgba(dest[y][x], r, g, b, 255);
            } else {
                const grey = math_round((r + g + b) / 3);
                set_rgba(dest[y][x], grey, grey, grey, 255);
            }
        }
    }
}

install_filter(only_red);
start();
