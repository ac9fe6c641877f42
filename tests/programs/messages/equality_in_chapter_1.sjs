// chapter=1
true === false; // error: type-error
// underlined: true === false
// message: `===` expects two numbers or two strings, but got the boolean `true` and the boolean `false`.
