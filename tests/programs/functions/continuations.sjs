// chapter=4 variant=explicit-control

// ---
1 + call_cc(k => 2); // value: 3

// ---
1 + call_cc(k => 10 * k(2)); // value: 3

// ---
call_cc(k => for_each(x => x > 1 ? k(x) : display(x), list(1, 2, 3))); // expect: 1
// value: 2

// ---
// Going back to a continuation undoes no assignment.
function f() {
    let count = 0;
    let again = null;
    display(call_cc(k => {
                        again = k;
                        return 0;
                    }));
    count = count + 1;
    return count < 3 ? again(count * 10) : count;
}
f();
// expect: 0
// expect: 10
// expect: 20
// value: 3

// ---
let again = null;
let first = null;
const xs = map(x => x === 2
                    ? call_cc(k => {
                                  again = k;
                                  return x;
                              })
                    : x,
               list(1, 2, 3));
if (is_null(first)) {
    first = xs;
    again(9);
}
display_list(list(first, xs)); // expect: list(list(1, 2, 3), list(1, 9, 3))
is_function(again); // value: true
