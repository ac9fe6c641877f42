// Arguments are counted, gathered and spread.
const f = (x, ...more) => more;
const a = [1, 2];

// ---
[f(1), f(1, 2), f(0, ...a, ...a)]; // value: [[], [2], [1, 2, 1, 2]]

// ---
f(0, ...a) === a; // value: false

// ---
f(...a, a[1] = 9); // value: [2, 9]

// ---
pair(...a); // value: [1, 2]

// ---
f(); // error: argument-count

// ---
(x => x)(...a); // error: argument-count

// ---
((x, y) => x)(1); // error: argument-count

// ---
head(a, a); // error: argument-count
