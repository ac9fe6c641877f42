display_list([length(null), length(list(1, 2)), list_ref(pair(1, 2), 0)]); // expect: [0, 2, 1]
display_list(list(is_list(null), is_list(pair(1, 2)), is_list([1, null])));
// expect: list(true, false, true)
display_list(list(equal(list(1, list("a")), list(1, list("a"))),
                  equal(1, "1"))); // expect: list(true, false)
display_list(list(equal(NaN, NaN), equal([1], [1]), equal(head, head)));
// expect: list(false, false, true)
display_list(append(reverse(list(1, 2)), 3)); // expect: [2, [1, 3]]
display_list(filter(x => x % 2 === 0, enum_list(0, 4.5))); // expect: list(0, 2, 4)
display_list(accumulate(list, 0, list(1, 2))); // expect: list(1, list(2, 0))
display_list(list(member(2, list(1, 2, 3)), member(9, list(1)))); // expect: list(list(2, 3), null)
display_list(list(remove(1, list(2, 1, 1)), remove_all(1, list(1, 2, 1))));
// expect: list(list(2, 1), list(2))
display_list(list_to_string(list(1, pair("a", 2)))); // expect: "[1,[[\"a\",2],null]]"
display_list(map(display, list(1, 2)));
// expect: 1
// expect: 2
// expect: list(1, 2)
display_list(for_each(display, list(1, 2)));
// expect: 1
// expect: 2
// expect: true
display_list(build_list(display, 2));
// expect: 1
// expect: 0
// expect: list(0, 1)
display_list(accumulate((x, y) => display(x), 0, list(1, 2)));
// expect: 2
// expect: 1
// expect: 1
display_list(apply_in_underlying_javascript(map, list(math_abs, list(-1)))); // expect: list(1)
