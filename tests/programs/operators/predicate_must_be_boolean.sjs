// chapter=1
const n = 0;
n ? 1 : 2; // error: type-error
