// ---
const limit = 3;
clamp(9) + limit; // value: 8
// check: nothing

// ---
const unused = 1; // value: undefined

// ---
// The prelude compares as Source §4 does, and the student as §1.
display(same(true, true)); // expect: true
true === true; // error: type-error

// ---
import { clamped } from "./helper.js";
clamped; // value: 5

// ---
broken(); // error: type-error at given.js:5
