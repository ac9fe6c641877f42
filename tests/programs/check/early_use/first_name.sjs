// The name reported is the one that evaluation meets first.
const f = () => a + g() + c;
const g = () => b;
const a = 1;
f(); // check: use-before-declaration
// message: This call of `f` uses `b` before its declaration. `b` has no value yet when the call runs: declare it before the call.
const b = 1;
const c = 1;
