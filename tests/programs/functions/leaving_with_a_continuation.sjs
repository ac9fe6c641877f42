// chapter=4 variant=explicit-control
let again = null;
let rounds = 0;
const got = display(1 + call_cc(k => {
                                    again = k;
                                    return 1;
                                })); // expect: 2
call_cc(leave => for_each(x => x < 0 ? leave(x) : x, list(1, -2, 3))); // value: -2
