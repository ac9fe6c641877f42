// A cycle is marked and what is only shared is repeated.

// ---
const p = list(1, 2);
set_tail(tail(p), p);
display_list(p); // expect: [1, [2, ...<circular>]]
// value: [1, [2, ...<circular>]]

// ---
const p = list(1, 2);
set_head(p, p);
display_list(p); // expect: list(...<circular>, 2)
0; // value: 0

// ---
const p = list(1);
[p, p, p]; // value: [[1, null], [1, null], [1, null]]

// ---
// js-slang prints a shared tail in box notation here.
const t = list(2);
display_list(list(t, pair(1, t), pair(0, pair(1, t))));
// expect: list(list(2), list(1, 2), list(0, 1, 2))
0; // value: 0

// ---
display_list(pair(list(1), [list(2)])); // expect: [list(1), [[2, null]]]
0; // value: 0
