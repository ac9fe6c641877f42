// ---
// Part 1
const a = 1;
// Part 2
const a = 2;
const a = 3; // check: multiple-declarations

// ---
function f() {
    const a = 1;
    // Question 2
    const a = 2; // check: multiple-declarations
    return a;
}

// ---
// Q1
const a = 1;
// Q2
const a = a + 1; // error: use-before-declaration
