// chapter=2
const scaled = map(x => x * factor, list(1, 2)); // check: possible-use-before-declaration
const factor = 2;
