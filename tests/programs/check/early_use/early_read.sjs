// chapter=1
const b = a + 1; // check: use-before-declaration
const a = 1;
