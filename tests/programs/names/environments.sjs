// A function extends the environment that it was made in.

// ---
const x = 1;
const f = () => x;
(x => f())(2); // value: 1

// ---
const x = 1;
{
    const x = 2;
    {
        const x = 3;
    }
    display(x);
} // expect: 2
x; // value: 1

// ---
(a => b => c => d => a + b + c + d)(1)(20)(300)(4000); // value: 4321

// ---
function counter(n) { return pair(() => n = n + 1, () => n); }
const a = counter(0);
const b = counter(10);
head(a)();
head(a)();
head(b)();
[tail(a)(), tail(b)()]; // value: [2, 11]

// ---
function head(x) { return 0; }
[head(1), map(x => x, list(1))]; // value: [0, [1, null]]

// ---
(pair => pair(1, 2))(math_max); // value: 2

// ---
(math_sqrt => math_sqrt(4))(x => - x); // value: -4
