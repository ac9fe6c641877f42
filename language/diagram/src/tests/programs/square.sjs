const x = 5;
function square(x) {
    $0return x * x;
}
square(x + 1);
