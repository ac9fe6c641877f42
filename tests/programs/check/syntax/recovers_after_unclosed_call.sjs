// chapter=1
function f(x) {
    return math_abs(x; // check: syntax
}
const y = f(1);
const y = f(2); // check: multiple-declarations
