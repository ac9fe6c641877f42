import { pong } from "./pong.js";
export function ping(n) { return pong(n); }
// used by: cycle.sjs
