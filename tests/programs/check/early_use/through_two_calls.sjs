// chapter=1
const inner = () => limit;
function outer() { return inner() + 1; }
outer(); // check: use-before-declaration
const limit = 5;
