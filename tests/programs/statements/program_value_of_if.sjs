// chapter=3
"dropped";
if (1 < 2) {
    const inner = 5;
} else {
    "no";
}
// value: undefined
