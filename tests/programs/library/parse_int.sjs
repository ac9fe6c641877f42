// chapter=1
display(parse_int("42px", 10)); // expect: 42
display(parse_int("ff", 16)); // expect: 255
display(parse_int("  -7", 10)); // expect: -7
display(parse_int("zzzzzzzzzz", 36)); // expect: 3656158440062975
display(parse_int("0x1F", 16)); // expect: 31
display(parse_int("102", 2)); // expect: 2
display(parse_int("", 10)); // expect: NaN
parse_int("z", 10); // value: NaN
