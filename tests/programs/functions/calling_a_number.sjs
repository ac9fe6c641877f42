// chapter=1
const f = 3;
f(1); // error: type-error
