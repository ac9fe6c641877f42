// chapter=1
const add = (a, b) => a + b;
add(1); // error: argument-count
