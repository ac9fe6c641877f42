// chapter=1
const a = 1 + ; // check: syntax
display(a + c); // check: use-before-declaration
const c = 2;
