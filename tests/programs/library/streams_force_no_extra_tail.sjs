// chapter=3
let forced = 0;
function from(n) {
    return pair(n,
                () => {
                    forced = forced + 1;
                    return from(n + 1);
                });
}
display(eval_stream(from(10), 4)); // expect: [10, [11, [12, [13, null]]]]
forced; // value: 3
