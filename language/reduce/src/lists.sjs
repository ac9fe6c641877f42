// The library's list functions without loops or assignment, for when their
// steps are asked for. Each gives the same result as the library's own, and
// applies a function that it is given to the same elements in the same order.

function equal(x, y) {
    return is_pair(x) && is_pair(y)
           ? equal(head(x), head(y)) && equal(tail(x), tail(y))
           : x === y;
}

function length(xs) {
    return is_null(xs) ? 0 : 1 + length(tail(xs));
}

function list_ref(xs, index) {
    return index === 0 ? head(xs) : list_ref(tail(xs), index - 1);
}

function reverse_onto(xs, reversed) {
    return is_null(xs)
           ? reversed
           : reverse_onto(tail(xs), pair(head(xs), reversed));
}

function reverse(xs) {
    return reverse_onto(xs, null);
}

function append(xs, ys) {
    return is_null(xs) ? ys : pair(head(xs), append(tail(xs), ys));
}

function map(f, xs) {
    return is_null(xs) ? null : pair(f(head(xs)), map(f, tail(xs)));
}

function filter(keep, xs) {
    return is_null(xs)
           ? null
           : keep(head(xs))
           ? pair(head(xs), filter(keep, tail(xs)))
           : filter(keep, tail(xs));
}

function accumulate(f, initial, xs) {
    return is_null(xs) ? initial : f(head(xs), accumulate(f, initial, tail(xs)));
}

function for_each(f, xs) {
    if (is_null(xs)) {
        return true;
    } else {
        f(head(xs));
        return for_each(f, tail(xs));
    }
}

function build_onto(f, index, built) {
    return index < 0 ? built : build_onto(f, index - 1, pair(f(index), built));
}

function build_list(f, count) {
    return build_onto(f, count - 1, null);
}

function enum_list(start, end) {
    return start > end ? null : pair(start, enum_list(start + 1, end));
}

function member(value, xs) {
    return is_null(xs) ? null : head(xs) === value ? xs : member(value, tail(xs));
}

function remove(value, xs) {
    return is_null(xs)
           ? null
           : head(xs) === value
           ? tail(xs)
           : pair(head(xs), remove(value, tail(xs)));
}

function remove_all(value, xs) {
    return is_null(xs)
           ? null
           : head(xs) === value
           ? remove_all(value, tail(xs))
           : pair(head(xs), remove_all(value, tail(xs)));
}
