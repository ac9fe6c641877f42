// Strings are made of UTF-16 units.

// ---
["B" < "a", "10" < "9", "" < "a", "😀" < "\uffff"]; // value: [true, true, true, true]

// ---
char_at("😀", 0) + char_at("😀", 1) === "😀"; // value: true

// ---
char_at("😀", 1); // value: "\ude00"

// ---
const s = "long enough to make a rope";
const t = s + "!" + s;
[t === s + ("!" + s), t < s + s, char_at(t, 26)]; // value: [true, true, "!"]
