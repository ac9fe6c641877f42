// ---
"abc"[0]; // error: type-error
// underlined: "abc"[0]
// message: `[ ]` expects an array, but got the string "abc". For a string, use `char_at`.

// ---
[1, 2, 3][3 / 2]; // error: type-error
// underlined: [1, 2, 3][3 / 2]
// message: An array index must be an integer from 0 to 4294967294, but got the number 1.5. Round it with `math_floor`.

// ---
[1, 2, 3][-1] = 0; // error: type-error
// underlined: [1, 2, 3][-1] = 0
// message: An array index must be an integer from 0 to 4294967294, but got the number -1.

// ---
const size = 3;
size(2); // error: type-error
// underlined: size(2)
// message: Only a function can be called, but `size` is the number 3.

// ---
math_abs(2)(3); // error: type-error
// underlined: math_abs(2)(3)
// message: Only a function can be called, but `math_abs(2)` is the number 2.

// ---
function add(x, y) { return x + y; }
add(1); // error: argument-count
// underlined: add(1)
// message: `add` expects 2 arguments, but got 1.

// ---
display(1, "a", 2); // error: argument-count
// underlined: display(1, "a", 2)
// message: `display` expects 1 or 2 arguments, but got 3.

// ---
error(list(1), "not a tree:"); // error: user-error
// underlined: error(list(1), "not a tree:")
// message: Error: not a tree: [1, null]
