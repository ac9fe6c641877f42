const sum_from = (total, xs) =>
                   is_null(xs) ? total : sum_from(total + head(xs), tail(xs));
const sum = xs => sum_from(0, xs);

const onto = (xs, ys) => is_null(xs) ? ys : onto(tail(xs), pair(head(xs), ys));
const backwards = xs => onto(xs, null);

sum(list(1, 2)); // returns 3
