const x = list("a", "b");
const shared = pair(x, x);
const cycle = list(1, 2, 3);
set_tail(tail(tail(cycle)), cycle);
