// What is fine draws nothing.
// check: with hints

// ---
function f(unused) {}
const g = () => 1;
const _spare = 1;

// ---
export { b };
export const a = 1;
const b = 2;

// ---
const f = (a, b) => a;
f(...[1, 2]);
list();
display(1, "a");

// ---
let f = () => 1;
f = a => a;
f(1);

// ---
const pair = a => a;
pair(1);
g => g(1, 2);

// ---
const pick = c => {
    if (c) {
        return a => a;
    }
    return () => 1;
};
pick(true)(1);

// ---
c => {
    if (c) {
        return 1;
    }
    while (c) {
        return 2;
    }
    return 3;
};

// ---
error => {
    error(1);
    return 2;
};
