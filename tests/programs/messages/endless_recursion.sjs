function factorial(n) {
    return n * factorial(n - 1); // error: limit
}
factorial(5);
// underlined: factorial(n - 1)
// message: More calls are pending than the limit of 5,000,000. Does the recursion have a base case, and does every call get closer to it?
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: ... 4999990 more calls ...
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in factorial, at endless_recursion.sjs:2:16
// trace: in Program, at endless_recursion.sjs:4:1
