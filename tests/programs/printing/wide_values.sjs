// What is wider than 80 columns is split.

// ---
["xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx", 1];
// value: ["xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx", 1]

// ---
["xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx", 1];
// value: [ "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
// value: 1]

// ---
raw_display(stringify([1, [2, 3, 4], list(5, 6)], 4, 8)); 0;
// expect: [   1,
// expect:     [2, 3, 4],
// expect:     [   5,
// expect:     [6, null]]]
// value: 0

// ---
list(() => { return 1; }, 2);
// value: [ () => {
// value:     return 1;
// value:   },
// value: [2, null]]
