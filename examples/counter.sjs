// chapter=3
// A function remembers the frame that it was made in. Both counters run the
// same code, but each finds its own `count`.

function counter_by(step) {
    let count = 0;
    function advance() {
        count = count + step;
        return count;
    }
    return advance;
}

const ones = counter_by(1);
const tens = counter_by(10);
ones();
tens();
list(ones(), tens());
