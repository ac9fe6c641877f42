// chapter=2
const node = list(list("tip"), 3);
head(node) === "tip"; // error: type-error
