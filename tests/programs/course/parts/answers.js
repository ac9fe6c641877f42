// A later answer may declare a name again.
// ---
// Question 1
const area = s => s * s;
display(area(3)); // expect: 9

// Question 2
const area = (w, h) => w * h;
area(2, 5); // value: 10
// check: nothing

// ---
/* TASK 1 */
const step = 1;
const up = n => n + step;
// *** Task 2a ***
const step = 10;
up(step); // value: 11

// ---
// Q1
let count = 1;
const a = 1;
// Q2
const a = 2;
count = count + a;
// Q3
const a = 3;
count; // value: 3

// ---
// The value is that of the last statement that has one, in whichever part.
// Q1
const a = 1;
a; // value: 1
// Q2
const a = 2;

// ---
// Without a repeated name, a function may use one that is declared under a later heading.
// Q1
const twice = n => add(n, n);
// Q2
const add = (a, b) => a + b;
twice(4); // value: 8
