function factorial(n) {
    return n === 1
           ? $01
           : n * factorial(n - 1);
}
factorial(5);
