// chapter=4
list(apply_in_underlying_javascript((a, b) => a - b, list(5, 3)),
     apply_in_underlying_javascript(math_max, list(1, 9, 4))); // value: [2, [9, null]]
