// chapter=2
// Here js-slang prints the second element half in pair notation.
const suffix = list("y", "z");
display_list(list(suffix, pair("x", suffix))); // expect: list(list("y", "z"), list("x", "y", "z"))
0; // value: 0
