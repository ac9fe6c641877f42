function factorial(n) {
    return n * factorial(n - 1); // error: limit
}
factorial(5);
// underlined: factorial(n - 1)
// message: `factorial` keeps calling itself, so more calls are pending than the limit of 5,000,000. Does the recursion have a base case, and does every call get closer to it?
// trace: in factorial(-4999994), at endless_recursion.sjs:2:16
// trace: in factorial(-4999993), at endless_recursion.sjs:2:16
// trace: in factorial(-4999992), at endless_recursion.sjs:2:16
// trace: in factorial(-4999991), at endless_recursion.sjs:2:16
// trace: in factorial(-4999990), at endless_recursion.sjs:2:16
// trace: in factorial(-4999989), at endless_recursion.sjs:2:16
// trace: ... 4999989 more calls ...
// trace: in factorial(1), at endless_recursion.sjs:2:16
// trace: in factorial(2), at endless_recursion.sjs:2:16
// trace: in factorial(3), at endless_recursion.sjs:2:16
// trace: in factorial(4), at endless_recursion.sjs:2:16
// trace: in factorial(5), at endless_recursion.sjs:2:16
// trace: in Program, at endless_recursion.sjs:4:1
