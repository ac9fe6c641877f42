// One mistake draws one error.

// ---
f(); // check: use-before-declaration
// underlined: f
function f() { return late; }
let late = 1;

// ---
const f = x => late;
f(f(1)); // check: use-before-declaration
// underlined: f(1)
let late = 1;
