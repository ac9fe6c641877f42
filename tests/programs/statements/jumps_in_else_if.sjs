// chapter=3
let sum = 0;
for (let k = 0; k < 20; k = k + 1) {
    if (k === 0) {
        sum = sum + 100;
    } else if (k % 2 === 1) {
        continue;
    } else if (k > 5) {
        break;
    } else {
        sum = sum + k;
    }
}
sum; // value: 106
