display_list([parse_int(" -0x1fz", 16),
              parse_int("12", 2),
              parse_int("", 10),
              parse_int("z", 36)]); // expect: [-31, 1, NaN, 35]
display_list([char_at("ab", 1), char_at("ab", 2)]); // expect: ["b", undefined]
display_list([arity((x, y) => x),
              arity((x, ...y) => x),
              arity(map),
              arity(display),
              arity(list)]); // expect: [2, 1, 2, 1, 0]
display_list([is_function(head),
              is_function(map),
              is_undefined(null),
              is_boolean(0),
              is_string(1)]); // expect: [true, true, false, false, false]
