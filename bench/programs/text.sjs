// Building text: padded rows of a table, each reversed, and all joined.
const size = 40000;
function pad(text, width) {
    return is_undefined(char_at(text, width - 1)) ? pad(" " + text, width) : text;
}
function reversed(text) {
    let result = "";
    for (let i = 0; char_at(text, i) !== undefined; i = i + 1) {
        result = char_at(text, i) + result;
    }
    return result;
}
let table = "";
for (let n = 1; n <= size; n = n + 1) {
    const row = pad(stringify(n), 8) + " | " + pad(stringify(n * n), 14) + " | " + stringify(n / 8);
    table = table + reversed(row) + "\n";
}
parse_int(char_at(table, 0) + char_at(table, 1), 10) + (table < table + "!" ? 1 : 0);
