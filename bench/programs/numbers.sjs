// Functions as arguments, inner declarations and the math library.
const size = 80000;
function solve(f, start) {
    function slope(x) {
        return (f(x + 0.00001) - f(x)) / 0.00001;
    }
    function improve(guess) {
        const next = guess - f(guess) / slope(guess);
        return math_abs(next - guess) < 0.000001 ? next : improve(next);
    }
    return improve(start);
}
let sum = 0;
for (let k = 1; k <= size; k = k + 1) {
    sum = sum + solve(x => x * x * x - k, math_max(1, k / 100));
}
math_floor(sum);
