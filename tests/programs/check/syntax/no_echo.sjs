// A syntax error has no echo.
// check: with hints

// ---
function f(a b) { return a + b; } // check: syntax
f(1, 2);

// ---
function f(a, b) {}
f(1
  : 2); // check: syntax

// ---
cosnt a = 1; // check: syntax
a;

// ---
a const = 1; // check: syntax
a;

// ---
let a = 1, b = 2; // check: not-in-source
b;

// ---
const a = 1;
const b = { c: a }; // check: not-in-source

// ---
function f() {
    return 1; // check: syntax

f();

// ---
function g(u) // check: syntax
const y = 2;
y;

// ---
function f(x) {
const y = x;
return y; // check: syntax

// ---
function g() {
    return 1;
}
function f(x) { // check: syntax
display(x);

// ---
function f(x); // check: syntax
{
    return x;
}

// ---
const f = (x) { return x; }; // check: syntax
f(1);

// ---
const f(x) = x + 1; // check: syntax
f(1);
