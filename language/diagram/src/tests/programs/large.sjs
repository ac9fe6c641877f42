const long = enum_list(1, 1000);
const row = [];
for (let i = 0; i < 500; i = i + 1) {
    row[i] = i * i;
}
function depth(n) {
    return n === 0
           ? $00
           : 1 + depth(n - 1);
}
depth(10000);
