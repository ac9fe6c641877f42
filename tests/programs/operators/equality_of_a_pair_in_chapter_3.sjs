// chapter=3
const node = list(list("tip"), 3);
list(head(node) === "tip",
     null === null,
     pair(1, 2) === pair(1, 2),
     display === display); // value: [false, [true, [false, [true, null]]]]
