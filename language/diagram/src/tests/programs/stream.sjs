function from(n) {
    return pair(n, () => from(n + 1));
}
const ones = pair(1, () => ones);
const naturals = from(0);
const squares = stream_map(x => x * x, naturals);
const third = stream_tail(stream_tail(naturals));
