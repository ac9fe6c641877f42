function sum(xs) {
    function iter(rest, total) {
        return is_null(rest) ? total : iter(tail(rest), total + head(rest));
    }
    return iter(xs, 0);
}

function backwards(xs) {
    return is_null(xs) ? null : pair(backwards(tail(xs)), head(xs));
}
