// Exercise 1.3
import { first as it } from "./shapes.js";
display(it); // expect: 1
// Exercise 1.4
import { second as it } from "./shapes.js";
it; // value: 2
