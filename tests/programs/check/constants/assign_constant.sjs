// chapter=3
const a = 1;
function f() { return 0; }
a = 2; // check: assignment-to-constant
f = () => 1; // check: assignment-to-constant
