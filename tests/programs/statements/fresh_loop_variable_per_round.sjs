// chapter=3
const thunks = [];
for (let k = 0; k < 3; k = k + 1) {
    thunks[k] = () => k * 10;
}
list(thunks[0](), thunks[1](), thunks[2]()); // value: [0, [10, [20, null]]]
