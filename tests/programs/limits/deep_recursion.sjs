// chapter=1
// Here js-slang's transpiler overflows near depth 5,000.
function depth(n) { return n === 0 ? 0 : 1 + depth(n - 1); }
depth(1000000); // value: 1000000
