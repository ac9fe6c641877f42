// chapter=3
const x = 1;
function f(x) {
    if (x > 0) {
        const x = 5;
        return x;
    } else {
        const x = 6;
        return x;
    }
}
for (let x = 0; x < 2; x = x + 1) { const y = x; }
function head(p) { return p; }
f(head(x));
// check: nothing
