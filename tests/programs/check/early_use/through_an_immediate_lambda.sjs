// chapter=1
const early = (() => late)(); // check: use-before-declaration
const late = 1;
