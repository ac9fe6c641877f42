// Nothing is evaluated after a call of error.

// ---
function f() {
    error('x');
    return late;
}
f();
let late = 1;
// check: nothing

// ---
const f = () => error('x') + late;
f();
let late = 1;
// check: nothing

// ---
function f(c) {
    if (c) {
        error('x');
    }
    return late;
}
f(true); // check: possible-use-before-declaration
// underlined: f(true)
let late = 1;

// ---
const f = () => error(late);
f(); // check: use-before-declaration
// underlined: f()
let late = 1;

// ---
function f(error) {
    error('x');
    return late;
}
f(display); // check: use-before-declaration
// underlined: f(display)
let late = 1;
