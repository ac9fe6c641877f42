// An array grows, and is a pair while its length is two.

// ---
const a = [];
a[2] = 1;
display(a[9]); // expect: undefined
a; // value: [undefined, undefined, 1]

// ---
const a = [1];
display(is_pair(a)); // expect: false
a[1] = 2;
display(tail(a)); // expect: 2
a[2] = 3;
is_pair(a); // value: false

// ---
const p = pair(1, 2);
p[0] = 3;
set_tail(p, 4);
[head(p), p[1], p[2]]; // value: [3, 4, undefined]

// ---
const a = [7];
a[-0]; // value: 7
