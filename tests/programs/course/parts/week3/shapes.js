// used by: imports.js
// Q1
const size = 1;
export const first = size;
// Q2
const size = 2;
export const second = size;
