function spread(f, ...rest) {
    return 1 + head(f); // error: type-error
}
function many(a, b, c, d, e, f, g) {
    const kept = () => a;
    return 1 + spread(many, "text", 2);
}
many("a long text, of which the end is left out", 2, 3, 4, 5, 6, 7);
// message: `head` expects a pair, but got the function `many`.
// trace: in spread(many, ...["text", 2]), at arguments_in_the_trace.sjs:2:16
// trace: in many("a long text, of which the end i..., 2, 3, 4, 5, 6, ...), at arguments_in_the_trace.sjs:6:16
// trace: in Program, at arguments_in_the_trace.sjs:8:1
