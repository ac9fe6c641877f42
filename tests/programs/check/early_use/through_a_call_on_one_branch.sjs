// chapter=1
function pick(flag) { return flag ? fallback : 0; }
pick(math_random() > 2); // check: possible-use-before-declaration
const fallback = 1;
