// chapter=1
const a = 1 // check: syntax
const b = a + 1;
const a = 3; // check: multiple-declarations
