// Arrays spread into calls: of fixed and of rest parameters, and of the library.
const size = 1000000;
const weigh = (a, b, c) => a + 2 * b + 3 * c;
const count = (...values) => array_length(values);
const forward = (f, values) => f(...values);
const three = [1, 2, 3];
let sum = 0;
for (let i = 0; i < size; i = i + 1) {
    three[0] = i % 7;
    sum = sum + weigh(...three) + forward(weigh, three)
          + count(i, ...three, ...three) + math_max(...three);
}
sum;
