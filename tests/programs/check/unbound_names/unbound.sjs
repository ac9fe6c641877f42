// chapter=1
function circle(radius) {
    return math_PI * raduis * radius; // check: unbound-name
}
