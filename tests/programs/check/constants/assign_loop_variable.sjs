// chapter=3
for (let row = 0; row < 6; row = row + 1) {
    row = 5; // check: assignment-to-constant
}
