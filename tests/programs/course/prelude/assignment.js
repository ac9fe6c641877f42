// chapter=3
// Q1
const a = 1;
// Q2
const a = 2;
function lower() {
    limit = a;
}
lower();
clamp(9); // value: 2
