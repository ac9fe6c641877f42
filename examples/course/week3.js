// PREPEND
let calls = 0;
function counted(f) {
    return x => {
        calls = calls + 1;
        return f(x);
    };
}
// END PREPEND -- DO NOT EDIT PREPEND

// Source Academy's extension saves an assignment like this, below the course's own lines.
const doubles = map(counted(x => 2 * x), list(1, 2, 3));
check("doubles", doubles, list(2, 4, 6));
calls;
