// chapter=3
const a = [0, 0];
(display("f") === "f" ? (x, y) => x : null)(display(1), display(2));
// expect: "f"
// expect: 1
// expect: 2
a[display(1)] = display(9);
// expect: 1
// expect: 9
a; // value: [0, 9]
