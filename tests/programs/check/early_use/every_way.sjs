// A use is sure when every way leads to one.

// ---
function f(c) { return late ? 1 : 2; }
f(true); // check: use-before-declaration
// underlined: f(true)
let late = true;

// ---
function f(c) { return c ? late : - late; }
f(true); // check: use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) { return late && c; }
f(true); // check: use-before-declaration
// underlined: f(true)
let late = true;

// ---
function f(c) {
    if (c) {
        return late;
    }
    return late;
}
f(true); // check: use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) {
    if (c) {
        display(1);
    }
    return late;
}
f(true); // check: use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) {
    while (c) {
        break;
    }
    return late;
}
f(true); // check: use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) { for (let i = late; c; i = i + 1) {} }
f(true); // check: use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) { f(late); } // check: endless-recursion
f(true); // check: use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) { return c ? late : 1; }
f(true); // check: possible-use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) { return c || late; }
f(true); // check: possible-use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) {
    if (c) {
        return 1;
    }
    return late;
}
f(true); // check: possible-use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) {
    while (c) {
        display(late);
    }
}
f(true); // check: possible-use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) {
    while (c) {
        return 1;
    }
    return late;
}
f(true); // check: possible-use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) {
    for (let i = 0; c; i = late) {
        continue;
    }
}
f(true); // check: possible-use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) { return c ? f(false) : late; }
f(true); // check: possible-use-before-declaration
// underlined: f(true)
let late = 1;

// ---
function f(c) {
    return 1;
    late;
}
f(true);
let late = 1;
// check: nothing

// ---
function f(c) {
    for (let i = 0; c; i = late) {
        break;
    }
}
f(true);
let late = 1;
// check: nothing
