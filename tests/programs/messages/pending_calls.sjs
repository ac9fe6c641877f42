function first(xs) {
    return list_ref(xs, 0); // error: type-error
}
const twice = xs => 2 * first(xs);
twice(null);
// underlined: list_ref(xs, 0)
// message: `list_ref` expects a list with an element at index 0 as its first argument, but got `null`. The list is empty.
// trace: in first(null), at pending_calls.sjs:2:12
// trace: in twice(null), at pending_calls.sjs:4:25
// trace: in Program, at pending_calls.sjs:5:1
