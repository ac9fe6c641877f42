// chapter=1
display("before"); // expect: "before"
"n = " + 1; // error: type-error
