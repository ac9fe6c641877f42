// PREPEND
let rate = 2;
const cost = n => [n * rate][0];
const same = (a, b) => a === b;
"The prepend's value is not the program's.";
// END PREPEND -- DO NOT EDIT PREPEND

// chapter=1
// ---
const rate = 100;
cost(3) + rate; // value: 106
// check: nothing

// ---
const unused = 1; // value: undefined

// ---
same(true, true); // value: true

// ---
let mine = 1; // check: needs-later-chapter
