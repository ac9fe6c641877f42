// A callback may be called.

// ---
map(x => late, null); // check: possible-use-before-declaration
// underlined: map(x => late, null)
let late = 1;

// ---
const f = (x, y) => late;
accumulate(f, 0, null); // check: possible-use-before-declaration
// underlined: accumulate(f, 0, null)
let late = 1;

// ---
const f = xs => filter(x => late, xs);
f(null); // check: possible-use-before-declaration
// underlined: f(null)
let late = 1;

// ---
const run = (n, g) => g();
run(1, () => late); // check: possible-use-before-declaration
// underlined: run(1, () => late)
let late = 1;

// ---
const a = g => map(g, null);
const b = g => a(g);
b(x => late); // check: possible-use-before-declaration
// underlined: b(x => late)
let late = 1;

// ---
function a(g) {
    const go = () => g();
    return go();
}
a(() => late); // check: possible-use-before-declaration
// underlined: a(() => late)
let late = 1;

// ---
const a = g => g();
const b = g => a(() => g());
b(() => late); // check: possible-use-before-declaration
// underlined: b(() => late)
let late = 1;
