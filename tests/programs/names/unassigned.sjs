// A name is unassigned until its declaration is evaluated.

// ---
display(1); // expect: 1
f(); // error: use-before-declaration
function f() {}

// ---
const x = 1;
{
    const x = x + 1; // error: use-before-declaration
}

// ---
function f() {
    x = 1; // error: use-before-declaration
    let x = 2;
}
f();

// ---
const f = () =>
            later; // error: use-before-declaration
f();
const later = 1;

// ---
const f = () =>
            g(1); // error: use-before-declaration
f();
function g(x) {}

// ---
const f = () => later;
const later = 1;
f(); // value: 1

// ---
false && early;
const early = 1;
// value: false

// ---
for (let i = 0; i < 2; i = i + 1) {
    if (i === 1) {
        x; // error: use-before-declaration
    }
    const x = i;
}
