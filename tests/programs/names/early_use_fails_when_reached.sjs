// chapter=1
display("runs"); // expect: "runs"
const b = a + 1; // error: use-before-declaration
const a = 1;
