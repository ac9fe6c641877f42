// Evaluation goes from left to right.

// ---
display(1) + display(2) * display(3);
// expect: 1
// expect: 2
// expect: 3
// value: 7

// ---
(display(0) === 0 ? list : pair)(display(1), display(2));
// expect: 0
// expect: 1
// expect: 2
// value: [1, [2, null]]

// ---
display([])[display(0)] = display(1);
// expect: []
// expect: 0
// expect: 1
// value: 1

// ---
function f(x) { return x + (x = 10) + x; }
f(1); // value: 21

// ---
const g = 1;
g(display(2)); // expect: 2
// error: type-error
