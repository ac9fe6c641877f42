// ---
import { display, head, list as make, map, math_PI } from "sicp";
display(head(map(x => x + 1, make(7, 8)))); // expect: 8
math_PI > 3; // value: true
// check: nothing

// ---
import { haed } from "sicp"; // check: import

// ---
import { head } from "sicp";
head(1, 2); // check: argument-count
