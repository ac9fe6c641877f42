// used by: answers.js
let limit = 5;
const clamp = n => math_min(n, limit);
const same = (a, b) => a === b;
const broken = () => head([null][0]);
"The prelude's value is not the program's.";
