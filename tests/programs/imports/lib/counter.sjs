// used by: ../each_file_once.sjs
display("counter");
let count = 0;
const hidden = 1;
export function next() {
    count = count + hidden;
    return count;
}
