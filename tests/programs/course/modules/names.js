// ---
const pair_up = r => beside(r, r);
show(pair_up(heart));
show(hart); // check: unbound-name

// ---
const stack = list(1, 2);
length(stack); // value: 2

// ---
// A module that cannot run here fails only when evaluation reaches it.
const never_called = () => get_matrix();
display("before"); // expect: "before"
get_matrix(); // error: import
