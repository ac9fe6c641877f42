map(x => x + "!", list(1)); // error: type-error
// underlined: x + "!"
// message: `+` expects two numbers or two strings, but got the number 1 and the string "!". To make a string of a value, use `stringify`.
// trace: in (x => ...)(1), at inside_a_callback.sjs:1:10
// trace: in Program, at inside_a_callback.sjs:1:1
