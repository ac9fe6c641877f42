function memoize(f) {
    const table = [];
    return n => {
        if (table[n] === undefined) {
            table[n] = f(n);
        }
        return table[n];
    };
}
const fib = memoize(n => n < 2 ? n : fib(n - 1) + fib(n - 2));
fib(7);
