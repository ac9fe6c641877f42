// chapter=2
// Before §3, `===` takes two numbers or two strings.

// ---
"a" + "b" === "ab"; // value: true

// ---
1 === "1"; // error: type-error

// ---
true === true; // error: type-error

// ---
null !== null; // error: type-error
