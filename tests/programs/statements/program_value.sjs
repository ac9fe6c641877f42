// The value of a program is JavaScript's completion value.

// ---
// value: undefined

// ---
1;
const x = 2;
function f() {}
{}
// value: 1

// ---
1;
{
    2;
    {
        const x = 3;
    }
}
// value: 2

// ---
1;
if (true) {} else {
    2;
}
// value: undefined

// ---
1;
if (false) {
    2;
}
// value: undefined

// ---
1;
while (false) {}
// value: undefined

// ---
for (let i = 0; i < 3; i = i + 1) {
    i * 10;
}
// value: 20

// ---
while (true) {
    1;
    break;
}
// value: 1

// ---
while (true) {
    1;
    if (true) {
        break;
    }
}
// value: undefined

// ---
1;
const x = (() => { 2; })();
// value: 1

// ---
1;
debugger;
// value: 1
