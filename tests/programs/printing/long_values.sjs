// chapter=3
display(enum_list(1, 30));
// expect: [ 1,
// expect: [ 2,
// expect: [ 3,
// expect: [ 4,
// expect: [ 5,
// expect: [ 6,
// expect: [ 7,
// expect: [ 8,
// expect: [ 9,
// expect: [ 10,
// expect: [ 11,
// expect: [ 12,
// expect: [ 13,
// expect: [ 14,
// expect: [ 15,
// expect: [ 16,
// expect: [ 17,
// expect: [18, [19, [20, [21, [22, [23, [24, [25, [26, [27, [28, [29, [30, null]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]
display_list(build_list(i => enum_list(0, i + 8), 5));
// expect: list(list(0, 1, 2, 3, 4, 5, 6, 7, 8),
// expect:      list(0, 1, 2, 3, 4, 5, 6, 7, 8, 9),
// expect:      list(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10),
// expect:      list(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11),
// expect:      list(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12))
const grid = [];
for (let i = 0; i < 4; i = i + 1) {
    grid[i] = [i * 1000001, i * 2000002, "column three", "column four"];
}
grid;
// value: [ [0, 0, "column three", "column four"],
// value:   [1000001, 2000002, "column three", "column four"],
// value:   [2000002, 4000004, "column three", "column four"],
// value:   [3000003, 6000006, "column three", "column four"]]
