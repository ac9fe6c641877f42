// A floating-point loop over variables of the top level.
const size = 5000000;
let sum = 0;
let sign = 1;
let i = 0;
while (i < size) {
    sum = sum + sign / (2 * i + 1);
    sign = -sign;
    i = i + 1;
}
math_floor(4000000 * sum);
