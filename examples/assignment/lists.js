// The model answer.

function sum(xs) {
    function iter(rest, total) {
        return is_null(rest) ? total : iter(tail(rest), total + head(rest));
    }
    return iter(xs, 0);
}

function backwards(xs) {
    function iter(rest, done) {
        return is_null(rest) ? done : iter(tail(rest), pair(head(rest), done));
    }
    return iter(xs, null);
}
