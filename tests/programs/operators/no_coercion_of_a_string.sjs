// No operator converts its operand.

// ---
function f(x) {
    return x + 1; // error: type-error
}
f("1");

// ---
function f(x) {
    return 1 + x; // error: type-error
}
f("1");

// ---
function f(x) {
    return x - 1; // error: type-error
}
f("1");

// ---
function f(x) {
    return x * 2; // error: type-error
}
f("1");

// ---
function f(x) {
    return x / 2; // error: type-error
}
f("1");

// ---
function f(x) {
    return x % 2; // error: type-error
}
f("1");

// ---
function f(x) {
    return - x; // error: type-error
}
f("1");

// ---
function f(x) {
    return ! x; // error: type-error
}
f("1");

// ---
function f(x) {
    return x < 1; // error: type-error
}
f("1");

// ---
function f(x) {
    return 1 >= x; // error: type-error
}
f("1");

// ---
function f(x) {
    return x && true; // error: type-error
}
f("1");

// ---
function f(x) {
    return x || true; // error: type-error
}
f("1");

// ---
function f(x) {
    return x ? 1 : 2; // error: type-error
}
f("1");

// ---
function f(x) {
    return x[0]; // error: type-error
}
f("1");

// ---
function f(x) {
    return [1][x]; // error: type-error
}
f("1");

// ---
function f(x) {
    return x(); // error: type-error
}
f("1");

// ---
function f(x) {
    return list(...x); // error: type-error
}
f("1");
