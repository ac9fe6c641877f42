// chapter=3
function count(first, ...others) { return first + array_length(others); }
const mid = [7, 8];
count(100, ...mid, ...[], math_max(...mid)); // value: 103
