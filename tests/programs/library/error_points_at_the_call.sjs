// chapter=2
// Here js-slang names a line of its library.
const broken = pair(10, 20);
const double = n => 2 * n;
map(double, broken); // error: type-error
