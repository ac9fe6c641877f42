// chapter=1
function f() { 42; }
f(); // value: undefined
