// The course gives these to every answer in this folder.

// The sum of term(n) for each integer n from a to b.
function sum(term, a, b) {
    return a > b ? 0 : term(a) + sum(term, a + 1, b);
}

// Displays whether an answer is the expected one.
function check(label, actual, expected) {
    display(equal(actual, expected) ? "right" : "wrong", label + ":");
}
