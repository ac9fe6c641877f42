// used by: program.js
function reset() {
    count = 100;
    return unit;
}
