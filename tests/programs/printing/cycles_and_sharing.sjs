// chapter=3
const ring = list("a", "b");
set_tail(tail(ring), ring);
display(ring); // expect: ["a", ["b", ...<circular>]]
const leaf = pair(7, 8);
pair(leaf, leaf); // value: [[7, 8], [7, 8]]
