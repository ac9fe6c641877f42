// chapter=1
function drains(n) { return n === 0 || drains(n - 1); }
drains(20000000); // value: true
