// The part of the library that is not primitive.
//
// Here, unexpected(value, "a list") reports that a list was needed in place of
// value. The message names the pending call that the student asked for, so no
// function may leave by a tail call of another one that can fail.
//
// No function changes a pair, so a continuation can safely return into any of
// them more than once.

import { depth_watched, is_point, is_rune, lines_agree, runes_agree, steps_so_far,
         unexpected, watch_depth } from "natives";

// The elements of backwards, last first, followed by rest.
function unwind(backwards, rest) {
    while (is_pair(backwards)) {
        rest = pair(head(backwards), rest);
        backwards = tail(backwards);
    }
    return rest;
}

function equal(x, y) {
    while (is_pair(x) && is_pair(y)) {
        if (!equal(head(x), head(y))) {
            return false;
        }
        x = tail(x);
        y = tail(y);
    }
    return x === y && !is_array(x);
}

function length(xs) {
    let count = 0;
    let rest = xs;
    while (is_pair(rest)) {
        count = count + 1;
        rest = tail(rest);
    }
    return is_null(rest) ? count : unexpected(xs, "a list");
}

function list_ref(xs, index) {
    let rest = xs;
    let left = is_number(index) ? index : unexpected(index, "a number as its index");
    while (is_pair(rest)) {
        if (left === 0) {
            return head(rest);
        }
        left = left - 1;
        rest = tail(rest);
    }
    return unexpected(xs, "a list with an element at index " + stringify(whole_index(index)));
}

// No list or stream is long enough for any other index, so then the index is to blame.
function whole_index(index) {
    return index >= 0 && index % 1 === 0
           ? index
           : unexpected(index, "an integer of at least 0 as its index");
}

function list_to_string(xs) {
    let opening = "";
    let closing = "";
    while (is_pair(xs)) {
        opening = opening + "[" + list_to_string(head(xs)) + ",";
        closing = closing + "]";
        xs = tail(xs);
    }
    return opening + stringify(xs) + closing;
}

function reverse(xs) {
    let reversed = null;
    let rest = xs;
    while (is_pair(rest)) {
        reversed = pair(head(rest), reversed);
        rest = tail(rest);
    }
    return is_null(rest) ? reversed : unexpected(xs, "a list");
}

function append(xs, ys) {
    return unwind(reverse(xs), ys);
}

function map(f, xs) {
    let results = null;
    let rest = xs;
    while (is_pair(rest)) {
        const element = head(rest);
        rest = tail(rest);
        results = pair(f(element), results);
    }
    return is_null(rest) ? unwind(results, null) : unexpected(xs, "a list");
}

function filter(keep, xs) {
    let kept = null;
    let rest = xs;
    while (is_pair(rest)) {
        if (keep(head(rest))) {
            kept = pair(head(rest), kept);
        }
        rest = tail(rest);
    }
    return is_null(rest) ? unwind(kept, null) : unexpected(xs, "a list");
}

function accumulate(f, initial, xs) {
    let result = initial;
    let rest = reverse(xs);
    while (is_pair(rest)) {
        result = f(head(rest), result);
        rest = tail(rest);
    }
    return result;
}

function for_each(f, xs) {
    let rest = xs;
    while (is_pair(rest)) {
        f(head(rest));
        rest = tail(rest);
    }
    return is_null(rest) ? true : unexpected(xs, "a list");
}

function build_list(f, count) {
    let built = null;
    let index = is_number(count) ? count - 1 : unexpected(count, "a number");
    while (!(index < 0)) {
        built = pair(f(index), built);
        index = index - 1;
    }
    return built;
}

function enum_list(start, end) {
    let numbers = null;
    while (!(start > end)) {
        numbers = pair(start, numbers);
        start = start + 1;
    }
    return unwind(numbers, null);
}

function member(value, xs) {
    let rest = xs;
    while (is_pair(rest)) {
        if (head(rest) === value) {
            return rest;
        }
        rest = tail(rest);
    }
    return is_null(rest) ? null : unexpected(xs, "a list");
}

function remove(value, xs) {
    let passed = null;
    let rest = xs;
    while (is_pair(rest)) {
        if (head(rest) === value) {
            return unwind(passed, tail(rest));
        }
        passed = pair(head(rest), passed);
        rest = tail(rest);
    }
    return is_null(rest) ? unwind(passed, null) : unexpected(xs, "a list");
}

function remove_all(value, xs) {
    const others = filter(element => element !== value, xs);
    return others;
}

// Whether the stream s has a first element.
function goes_on(s) {
    return is_pair(s) || !is_null(s) && unexpected(s, "a stream");
}

function stream(...values) {
    return list_to_stream(list(...values));
}

function is_stream(value) {
    while (is_pair(value) && is_function(tail(value)) &&
           arity(tail(value)) === 0) {
        value = stream_tail(value);
    }
    return is_null(value);
}

function list_to_stream(xs) {
    return is_pair(xs)
           ? pair(head(xs), () => list_to_stream(tail(xs)))
           : is_null(xs)
           ? null
           : unexpected(xs, "a list");
}

function stream_to_list(s) {
    let elements = null;
    while (goes_on(s)) {
        elements = pair(head(s), elements);
        s = stream_tail(s);
    }
    return unwind(elements, null);
}

function stream_length(s) {
    let count = 0;
    while (goes_on(s)) {
        count = count + 1;
        s = stream_tail(s);
    }
    return count;
}

function stream_ref(s, index) {
    let left = is_number(index) ? index : unexpected(index, "a number as its index");
    while (goes_on(s)) {
        if (left === 0) {
            return head(s);
        }
        left = left - 1;
        s = stream_tail(s);
    }
    return unexpected(index, "an index below the stream's length of " +
                             stringify(whole_index(index) - left));
}

function eval_stream(s, count) {
    let elements = null;
    let left = is_number(count) ? count : unexpected(count, "a number");
    while (left !== 0) {
        if (!goes_on(s)) {
            unexpected(count, "a count that the stream reaches");
        }
        elements = pair(head(s), elements);
        left = left - 1;
        s = left === 0 ? s : stream_tail(s);
    }
    return unwind(elements, null);
}

function stream_map(f, s) {
    return goes_on(s)
           ? pair(f(head(s)), () => stream_map(f, stream_tail(s)))
           : null;
}

function stream_filter(keep, s) {
    while (is_pair(s)) {
        if (keep(head(s))) {
            return pair(head(s), () => stream_filter(keep, stream_tail(s)));
        }
        s = stream_tail(s);
    }
    return is_null(s) ? null : unexpected(s, "a stream");
}

function stream_for_each(f, s) {
    while (goes_on(s)) {
        f(head(s));
        s = stream_tail(s);
    }
    return true;
}

function build_stream(f, count) {
    const from = i => i >= count ? null : pair(f(i), () => from(i + 1));
    return from(0);
}

function enum_stream(start, end) {
    return start > end ? null : pair(start, () => enum_stream(start + 1, end));
}

function integers_from(start) {
    return pair(start, () => integers_from(start + 1));
}

function stream_append(s, rest) {
    return goes_on(s)
           ? pair(head(s), () => stream_append(stream_tail(s), rest))
           : rest;
}

function stream_reverse(s) {
    let reversed = null;
    while (goes_on(s)) {
        const later = reversed;
        reversed = pair(head(s), () => later);
        s = stream_tail(s);
    }
    return reversed;
}

function stream_member(value, s) {
    while (goes_on(s) && head(s) !== value) {
        s = stream_tail(s);
    }
    return s;
}

function stream_remove(value, s) {
    if (!goes_on(s)) {
        return null;
    }
    return head(s) === value
           ? stream_tail(s)
           : pair(head(s), () => stream_remove(value, stream_tail(s)));
}

function stream_remove_all(value, s) {
    while (goes_on(s) && head(s) === value) {
        s = stream_tail(s);
    }
    return is_null(s)
           ? null
           : pair(head(s), () => stream_remove_all(value, stream_tail(s)));
}

// Only a file of tests can name the functions from here on.

function steps_of(f) {
    const before = is_function(f) ? steps_so_far() : unexpected(f, "a function");
    f();
    // Reading the count is itself a step.
    return steps_so_far() - before - 1;
}

function pending_of(f) {
    const outer = is_function(f) ? watch_depth() : unexpected(f, "a function");
    f();
    return depth_watched(outer);
}

function draws_same(one, other) {
    function points_of(curve) {
        const points = [];
        for (let step = 0; step <= 2000; step = step + 1) {
            const point = is_function(curve)
                          ? curve(step / 2000)
                          : unexpected(curve, "two runes or two curves");
            points[step] = is_point(point)
                           ? point
                           : unexpected(point, "curves that give points");
        }
        return points;
    }
    return is_rune(one)
           ? runes_agree(one, is_rune(other) ? other : unexpected(other, "two runes"))
           : lines_agree(points_of(one), points_of(other));
}

function plays_same(one, other) {
    // A sound has one wave for both ears, or a pair of them.
    const ear = (sound, side) => is_pair(head(sound)) ? side(head(sound)) : head(sound);
    const duration_of = sound =>
        is_pair(sound) && is_number(tail(sound)) &&
        is_function(ear(sound, head)) && is_function(ear(sound, tail))
        ? tail(sound)
        : unexpected(sound, "two sounds");
    const heard = level => is_number(level)
                           ? math_max(-1, math_min(1, level))
                           : unexpected(level, "waves that give numbers");
    const agree = (side, t) =>
        math_abs(heard(ear(one, side)(t)) - heard(ear(other, side)(t))) <= 0.001;
    const duration = duration_of(one);
    let is_same = math_abs(duration - duration_of(other)) <= 1 / 44100;
    const is_stereo = is_pair(head(one)) || is_pair(head(other));
    const count = math_min(math_floor(duration * 44100), 20000);
    for (let index = 0; is_same && index < count; index = index + 1) {
        // Even steps could meet a wave at the same phase each time, or just at a jump.
        const t = (index + (index + 1) * 0.6180339887 % 1) * duration / count;
        is_same = agree(head, t) && (!is_stereo || agree(tail, t));
    }
    return is_same;
}
