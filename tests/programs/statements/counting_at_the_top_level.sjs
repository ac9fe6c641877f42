let i = 0;

// ---
while (i <= 2) {
    i = i + 1;
} // value: 3

// ---
while (i < 3) { // error: type-error
    i = i === 1 ? null : i + 1;
}

// ---
while (i < 3) {
    i = i === 1 ? "one" : i;
    i = i + 1; // error: type-error
}

// ---
while (i < 3) {
    i = i === 1 ? NaN : i;
    i = i + 1;
}
i; // value: NaN

// ---
while (i > -3) {
    if (i === -1) {
        i = -2;
        continue;
    }
    display(i);
    i = i - 1;
}
// expect: 0
// expect: -2
