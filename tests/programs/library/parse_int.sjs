// chapter=1
display(parse_int("42px", 10)); // expect: 42
display(parse_int("ff", 16)); // expect: 255
display(parse_int("  -7", 10)); // expect: -7
parse_int("z", 10); // value: NaN
