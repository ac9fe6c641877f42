// chapter=1
function is_even(n) { return n === 0 || is_odd(n - 1); }
function is_odd(n) { return n !== 0 && is_even(n - 1); }
const describe = () => label;
const label = "parity";
is_even(4) ? describe() : "";
// check: nothing
