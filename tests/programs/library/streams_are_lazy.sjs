// A stream computes no more than it must and remembers nothing.
const s = build_stream(display, 3); // expect: 0

// ---
stream_map(math_abs, s);
stream_append(s, s);
eval_stream(s, 0); // value: null

// ---
eval_stream(s, 2); // expect: 1
// value: [0, [1, null]]

// ---
stream_ref(s, 1) + stream_ref(s, 1);
// expect: 1
// expect: 1
// value: 2

// ---
stream_length(s);
// expect: 1
// expect: 2
// value: 3

// ---
stream_for_each(x => display(- x - 1), s);
// expect: -1
// expect: 1
// expect: -2
// expect: 2
// expect: -3
// value: true
