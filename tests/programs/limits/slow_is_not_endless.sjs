// chapter=3
// Here js-slang stops it after a second.
let acc = 0;
for (let k = 0; k < 50000000; k = k + 1) {
    acc = (acc + k) % 7;
}
acc; // value: 0
