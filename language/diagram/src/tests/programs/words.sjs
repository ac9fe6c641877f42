const 挨拶 = "こんにちは、世界";
const markup = "</text><script>alert(1)</script> & more";
const escape = "\u001b[2J\u009b\u202e";
const mixed = ["日本語", "é", [], null, math_sin, map, undefined];
const grid = [[1, 2, 3], [4, 5, 6], [7, 8, 9]];
const tree = list(4, list(2, list(1, null, null), null), list(6, null, null));
