// chapter=1
function area(w, h) {
    return // check: syntax
        w * h;
}
