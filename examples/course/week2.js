// Week 2: higher-order functions

// Question 1
function term(n) {
    return n * n;
}
const total = sum(term, 1, 3);
check("squares", total, 14);

// Question 2
function term(n) {
    const cube = n * n * n;
    return cube;
}
const total = sum(term, 1, 3);
check("cubes", total, 36);
total;
