// chapter=2
function append(a, b) { return "mine"; }
function head(p) { return "also mine"; }
display(append(1, 2)); // expect: "mine"
map(n => n + 1, list(1, 2)); // value: [2, [3, null]]
