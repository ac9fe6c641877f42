// chapter=2
list(1) === null; // error: type-error
// underlined: list(1) === null
// message: `===` expects two numbers or two strings, but got the list `list(1)` and `null`. Before Source §3, compare other values with `equal` or `is_null`.
