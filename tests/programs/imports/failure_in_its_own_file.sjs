import { first } from "./first";
first(1);
// error: type-error at first.sjs:3
// underlined: head(xs)
// message: `head` expects a pair, but got the number 1.
// trace: in first(1), at first.sjs:3:12
// trace: in Program, at failure_in_its_own_file.sjs:2:1
