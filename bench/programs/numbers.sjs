// Functions as arguments, inner declarations and the math library.
const size = 30000;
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
function total(term, k, sum) {
    return k === 0 ? sum : total(term, k - 1, sum + term(k));
}
math_floor(total(k => solve(x => x * x * x - k, math_max(1, k / 100)), size, 0));
