// chapter=1
// Pictures made of smaller pictures, as in section 2.2.4 of the book.
import {
    beside, flip_horiz, flip_vert, heart, indigo, pink, show, stack,
    quarter_turn_left, quarter_turn_right
} from "rune";

function right_split(rune, n) {
    if (n === 0) {
        return rune;
    } else {
        const smaller = right_split(rune, n - 1);
        return beside(rune, stack(smaller, smaller));
    }
}

function up_split(rune, n) {
    return quarter_turn_left(right_split(quarter_turn_right(rune), n));
}

function corner_split(rune, n) {
    if (n === 0) {
        return rune;
    } else {
        const up = up_split(rune, n - 1);
        const right = right_split(rune, n - 1);
        return stack(beside(beside(up, up), indigo(corner_split(rune, n - 1))),
                     beside(rune, stack(right, right)));
    }
}

const quarter = corner_split(pink(heart), 5);
const half = beside(flip_horiz(quarter), quarter);
show(stack(half, flip_vert(half)));
