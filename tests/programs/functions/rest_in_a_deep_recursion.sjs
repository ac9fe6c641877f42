// chapter=3
// Some of these calls come just as the stack has to grow, or the heap has to be collected.
function sum(n, ...parts) {
    return n === 0 ? 0 : sum(n - 1, n, 1, 2) + array_length(parts);
}
function count(n, ...previous) {
    return n === 0 ? previous : count(n - 1, n, previous[0]);
}
display(sum(100000)); // expect: 299997
count(100000); // value: [1, 2]
