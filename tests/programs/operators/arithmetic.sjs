// Arithmetic is JavaScript's.

// ---
1 + 2 * 3 - 4 / 8; // value: 6.5

// ---
[5 % 3, -5 % 3, 5 % -3, 5.5 % 2, 1 % 0, 2 % Infinity]; // value: [2, -2, 2, 1.5, NaN, 2]

// ---
const by_powers_of_two = x => [x % 8, x % 1, x / 8, x / 1];
[by_powers_of_two(8589934597), by_powers_of_two(-13.5)];
// value: [[5, 0, 1073741824.625, 8589934597], [-5.5, -0.5, -1.6875, -13.5]]

// ---
[1 / (-6 % 3), 1 / (0 * -1), 1 / -0, 1 / (0 - 0)];
// value: [-Infinity, -Infinity, -Infinity, Infinity]

// ---
[1e300 % 7, 9223372036854775808 % 10, 9007199254740992 + 1]; // value: [1, 8, 9007199254740992]

// ---
[Infinity - Infinity, - NaN, NaN + 1, 0 * Infinity, is_number(- (0 / 0))];
// value: [NaN, NaN, NaN, NaN, true]

// ---
(x => [x === x, x !== x, x < 1, x >= 1, 0 === -0])(NaN);
// value: [false, true, false, false, true]

// ---
(x => x >= 1
      ? 1
      : x < 1
      ? 2
      : 3)(NaN); // value: 3

// ---
2147483647 + 1; // value: 2147483648
