// chapter=1
display(square(3)); // check: use-before-declaration
function square(x) { return x * x; }
