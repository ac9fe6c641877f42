// ---
function f(x) {
    x = x + 1; // error: type-error
}
f(true);

// ---
while (1) {} // error: type-error

// ---
[true && 1, false || null, false && head(1), true || head(1)]; // value: [1, null, false, true]
