// chapter=2
// Here js-slang shows an internal assertion.
import { ping } from "./ping.js";
ping(1); // error: import at ping.js:1
