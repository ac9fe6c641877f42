// Each prelude's frame extends the one before, and the program's extends the last.

// ---
display(area()); // expect: 10
display(list(count, side, unit)); // expect: [1, [3, ["m", null]]]
display(reset()); // expect: "m"
(() => next())(); // value: 101

// ---
const next = () => 0;
area() + next(); // value: 10

// ---
area(1); // check: argument-count
