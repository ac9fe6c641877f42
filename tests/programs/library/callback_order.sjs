// chapter=2
map(display, list(1, 2));
// expect: 1
// expect: 2
build_list(display, 2);
// expect: 1
// expect: 0
accumulate((x, y) => display(x), 0, list(3, 4));
// expect: 4
// expect: 3
for_each(display, list(5)); // expect: 5
// value: true
