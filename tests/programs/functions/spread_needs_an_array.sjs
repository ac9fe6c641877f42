// chapter=3
// Here js-slang's transpiler spreads the string.
const collect = (...items) => items;
collect(..."ab"); // error: type-error
