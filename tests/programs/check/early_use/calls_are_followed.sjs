// Calls are followed wherever the text tells the function.

// ---
function f() { return late; }
f(); // check: use-before-declaration
// underlined: f()
let late = 1;

// ---
const f = () => late;
const g = (f);
g(); // check: use-before-declaration
// underlined: g()
let late = 1;

// ---
let f = () => { late = 2; };
f(); // check: use-before-declaration
// underlined: f()
let late = 1;

// ---
(() => late)(); // check: use-before-declaration
// underlined: (() => late)()
let late = 1;

// ---
function f() {
    function g() { return late; }
    return g();
}
f(); // check: use-before-declaration
// underlined: f()
let late = 1;

// ---
const add = x => y => x + y + late;
add(1)(2); // check: use-before-declaration
// underlined: add(1)(2)
let late = 1;

// ---
function make() {
    const g = () => late;
    return g;
}
const w = make();
w(); // check: use-before-declaration
// underlined: w()
let late = 1;

// ---
function f() { return g(); }
f(); // check: use-before-declaration
// underlined: f()
function g() { return 1; }
let late = 1;

// ---
const f = () => x;
const x = f(); // check: use-before-declaration
// underlined: f()
let late = 1;

// ---
for (let i = (() => i)(); i < 1; i = i + 1) {} // check: use-before-declaration
// underlined: (() => i)()
let late = 1;
