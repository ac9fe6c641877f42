// chapter=1
const f = (x, y, x) => x + y; // check: multiple-declarations
f(1, 2, 3);
