// ---
const fs = [];
for (let i = 0; i < 3; i = i + 1) {
    fs[i] = () => i;
}
[fs[0](), fs[1](), fs[2]()]; // value: [0, 1, 2]

// ---
let i = 0;
for (i = 5; i < 8; i = i + 1) {}
i; // value: 8

// ---
function f() {
    let sum = 0;
    for (let i = 0; i < 9; i = i + 1) {
        const a = i;
        if (a === 1) {
            const b = () => a;
            continue;
        }
        while (true) {
            const c = a;
            sum = sum + c;
            break;
        }
        if (a === 4) {
            const d = 0;
            break;
        }
    }
    return sum;
}
f(); // value: 9

// ---
(() => {
     while (true) {
         const x = 1;
         {
             const y = 2;
             return x + y;
         }
     }
 })(); // value: 3
