// Each file is evaluated once, before those that import it.
import { twice } from "./lib/twice.sjs";
import { next as step } from "./lib/../lib/counter.sjs";
// expect: "counter"
// expect: "twice"
const hidden = 100;
display("main"); // expect: "main"
[step(), twice(), step()]; // value: [1, 3, 4]
