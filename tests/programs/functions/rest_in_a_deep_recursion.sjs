// chapter=3
// Some of these calls come just as the stack has to grow, or the heap has to be collected.
// A conditional ends a stretch, so the arguments before it are not computed again then.
function sum(n, ...parts) {
    return n === 0 ? 0 : sum(n - 1, n, n > 1 ? 1 : 2) + parts[0];
}
function count(n, ...previous) {
    return n === 0 ? previous : count(n - 1, n, previous[0]);
}
display(sum(100000, 0)); // expect: 5000049999
count(100000); // value: [1, 2]
