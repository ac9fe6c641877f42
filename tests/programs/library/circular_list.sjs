// js-slang never answers.
const p = list(1, 2);
set_tail(tail(p), p);
is_list(p); // value: false
