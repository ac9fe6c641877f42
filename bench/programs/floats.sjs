// Floating-point loops: the points of a grid that stay near the origin, and an integral.
const size = 260; // 822 is about ten times the work.
function rounds_to_escape(re, im) {
    let x = 0;
    let y = 0;
    let rounds = 0;
    while (rounds < 100 && x * x + y * y <= 4) {
        const next_x = x * x - y * y + re;
        y = 2 * x * y + im;
        x = next_x;
        rounds = rounds + 1;
    }
    return rounds;
}
let total = 0;
for (let row = 0; row < size; row = row + 1) {
    for (let column = 0; column < size; column = column + 1) {
        total = total + rounds_to_escape(3 * column / size - 2, 2 * row / size - 1);
    }
}
const steps = 20 * size * size;
let area = 0;
for (let i = 0; i < steps; i = i + 1) {
    const x = (i + 0.5) / steps;
    area = area + math_sqrt(1 - x * x) / steps;
}
total + math_floor(4000000 * area);
