function sum(xs) {
    return is_null(xs) ? 0 : head(xs) + sum(tail(xs));
}

sum(5);

function backwards(xs) {
    return is_null(xs) ? null : append(backwards(tail(xs)), list(head(xs)));
}
