// chapter=1
const rate = () => 1;
function price() {
    const r = rate(); // check: use-before-declaration
    function rate() { return 2; }
    return r;
}
price();
