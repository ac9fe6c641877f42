import { ping } from "./ping.js";
export function pong(n) { return n; }
// used by: cycle.sjs
