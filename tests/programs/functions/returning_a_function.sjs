// chapter=1
function make_honorific(is_prefix, honorific) {
    return name => is_prefix ? honorific + " " + name : name + " " + honorific;
}
make_honorific(false, "san")("Aki") + ", " + make_honorific(true, "Mx")("Bo");
// value: "Aki san, Mx Bo"
