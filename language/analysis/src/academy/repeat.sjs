// Applying a function several times over.

import { expect_count, expect_function } from "natives";

function repeated(who, f, times) {
    expect_function(who, "a function of one argument", f);
    const from = (x, left) => left === 0 ? x : from(f(x), left - 1);
    return x => from(x, times);
}

// Gives the function that applies `func` to its argument, then to the result,
// and so on, `n` times in all.
// @type (function, number) => function
export function repeat(func, n) {
    return repeated("repeat", func, expect_count("repeat", n));
}

// Gives the function `x => func(func(x))`.
// @type (function) => function
export function twice(func) {
    return repeated("twice", func, 2);
}

// Gives the function `x => func(func(func(x)))`.
// @type (function) => function
export function thrice(func) {
    return repeated("thrice", func, 3);
}
