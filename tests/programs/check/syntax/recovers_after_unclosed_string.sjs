// chapter=1
const s = "open;
// check: syntax
display(s);
missing; // check: unbound-name
