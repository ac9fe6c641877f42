// chapter=1
function tax(x) { return x * rate; }
const due = tax(100); // check: use-before-declaration
const rate = 0.2;
