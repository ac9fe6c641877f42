// Runs a benchmark program as JavaScript, and prints {value, seconds} for the evaluation alone.
// usage: node --jitless peer.js FILE
const { readFileSync } = require("node:fs");
const { runInThisContext } = require("node:vm");

// The library that the programs use, without Source's type checks and tail calls.
const LIBRARY = `
const pair = (a, b) => [a, b], head = p => p[0], tail = p => p[1], is_null = x => x === null;
const set_tail = (p, x) => { p[1] = x; }, is_undefined = x => x === undefined;
const list = (...xs) => { let all = null; for (let i = xs.length; i > 0; i--) all = [xs[i - 1], all]; return all; };
const map = (f, xs) => xs === null ? null : [f(xs[0]), map(f, xs[1])];
const filter = (f, xs) => xs === null ? null : f(xs[0]) ? [xs[0], filter(f, xs[1])] : filter(f, xs[1]);
const append = (xs, ys) => xs === null ? ys : [xs[0], append(xs[1], ys)];
const accumulate = (f, z, xs) => xs === null ? z : f(xs[0], accumulate(f, z, xs[1]));
const enum_list = (a, b) => a > b ? null : [a, enum_list(a + 1, b)];
const stream_tail = s => s[1](), integers_from = n => [n, () => integers_from(n + 1)];
const stream_ref = (s, n) => { for (; n > 0; n--) s = s[1](); return s[0]; };
const stream_filter = (f, s) => { while (!f(s[0])) s = s[1](); return [s[0], () => stream_filter(f, s[1]())]; };
const array_length = a => a.length;
const math_abs = Math.abs, math_floor = Math.floor, math_max = Math.max, math_sqrt = Math.sqrt;
const stringify = String, char_at = (s, i) => s[i], parse_int = parseInt;
`;

const source = readFileSync(process.argv[2], "utf8");
const began = performance.now();
const value = String(runInThisContext(`${LIBRARY}{${source}}`));
console.log(JSON.stringify({ value, seconds: (performance.now() - began) / 1000 }));
