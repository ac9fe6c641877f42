// chapter=1
function outer() {
    function step(n) { return n + 1; }
    function step(n) { return n + 2; } // check: multiple-declarations
    return step(0);
}
outer();
