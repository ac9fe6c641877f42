// chapter=2
import { cube as third_power } from "./powers.js";
const cube = "free to reuse";
third_power(3); // value: 27
