function new_counter(count) {
    function advance(step) {
        count = count + step;
        $0return count;
    }
    const choose = m => m === "advance" ? advance : count;
    return choose;
}
const visits = new_counter(0);
const errors = new_counter(10);
const alias = visits;
alias("advance")(5);
