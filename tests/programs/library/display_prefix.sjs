// chapter=1
display(1, "n ="); // expect: n = 1
display("s", "text:"); // expect: text: "s"
display(display(true));
// expect: true
// expect: true
// value: true
