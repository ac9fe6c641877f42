// chapter=1
const a = 1;
const a = 2; // check: multiple-declarations
