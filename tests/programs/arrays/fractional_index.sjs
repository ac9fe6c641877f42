// chapter=3
// Here js-slang's CSE machine gives undefined.
const cells = [4, 5, 6];
const middle = array_length(cells) / 2;
cells[middle]; // error: type-error
