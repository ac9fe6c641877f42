// used by: program.js
let count = 0;
const unit = "cm";
function next() {
    count = count + 1;
    return count;
}
