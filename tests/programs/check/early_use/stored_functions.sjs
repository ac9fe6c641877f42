// A function that is only stored or returned draws nothing.

// ---
const s = pair(1, () => late);
let late = 1;
// check: nothing

// ---
const f = () => () => late;
f();
let late = 1;
// check: nothing

// ---
const memo = g => () => g();
const m = memo(() => late);
let late = 1;
// check: nothing

// ---
const keep = (...all) => all;
keep(() => late);
let late = 1;
// check: nothing

// ---
const map = (f, xs) => pair(f, xs);
map(x => late, null);
let late = 1;
// check: nothing

// ---
let f = () => late;
f = () => 1;
f();
let late = 1;
// check: nothing

// ---
const even = n => n === 0 || odd(n - 1);
const odd = n => ! even(n);
even(2);
let late = 1;
// check: nothing
