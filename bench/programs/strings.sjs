// Strings: building one, reading it by character, and comparing words.
const size = 300000;
let text = "";
for (let i = 0; i < size; i = i + 1) {
    text = text + stringify(i * i % 97) + " ";
}
let word = "";
let count = 0;
for (let i = 0; !is_undefined(char_at(text, i)); i = i + 1) {
    const c = char_at(text, i);
    if (c === " ") {
        count = word === "22" || word < "12" ? count + 1 : count;
        word = "";
    } else {
        word = word + c;
    }
}
count;
