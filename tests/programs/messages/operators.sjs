// ---
"n = " + 1; // error: type-error
// underlined: "n = " + 1
// message: `+` expects two numbers or two strings, but got the string "n = " and the number 1. To make a string of a value, use `stringify`.

// ---
function square(x) { x * x; }
square(2) + 1; // error: type-error
// underlined: square(2) + 1
// message: `+` expects two numbers or two strings, but got `undefined` and the number 1.

// ---
function square(x) { return x * x; }
square * 2; // error: type-error
// underlined: square * 2
// message: `*` expects two numbers, but got the function `square` and the number 2.

// ---
list(1, 2) < [1, 2, 3]; // error: type-error
// underlined: list(1, 2) < [1, 2, 3]
// message: `<` expects two numbers or two strings, but got the list `list(1, 2)` and the array `[1, 2, 3]`.

// ---
-"1"; // error: type-error
// underlined: -"1"
// message: `-` expects a number, but got the string "1".

// ---
!0; // error: type-error
// underlined: !0
// message: `!` expects a boolean, but got the number 0.

// ---
null || true; // error: type-error
// underlined: null || true
// message: `||` expects a boolean on its left, but got `null`.

// ---
if (length(null)) { 1; } // error: type-error
// underlined: length(null)
// message: A condition must be a boolean, but this one is the number 0.

// ---
list(...1); // error: type-error
// underlined: ...1
// message: `...` expects an array, but got the number 1.
