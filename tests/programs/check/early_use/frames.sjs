// Every frame has its own time.

// ---
function f() {
    const g = () => x;
    display(g()); // check: use-before-declaration
    // underlined: g()
    const x = 1;
    return g();
}
let late = 1;

// ---
const f = () => late;
{
    if (true) {
        while (true) {
            display(f()); // check: use-before-declaration
            // underlined: f()
        }
    }
}
let late = 1;

// ---
function f() {
    const g = () => x;
    const x = 1;
    return g();
}
f();
let late = 1;
// check: nothing

// ---
function f(n) {
    const g = () => n > 0 ? f(n - 1) : 0;
    g();
    const x = 1;
    return () => x;
}
let late = 1;
// check: nothing

// ---
// The function that `f(0)` returns sees the frame of that call, where `x` has its value.
function f(n) {
    if (n > 0) {
        f(0)();
    }
    const x = 1;
    return () => x;
}
f(1);
let late = 1;
// check: nothing
