// chapter=1
function f(x) {
    const x = 2; // check: multiple-declarations
    return x;
}
f(1);
