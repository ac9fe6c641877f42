// Studio 4

// Source §3
let n = 0;
n = 4; // value: 4
