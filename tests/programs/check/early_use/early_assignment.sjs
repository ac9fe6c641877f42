// chapter=3
total = 1; // check: use-before-declaration
let total = 0;
