export function cube(n) { return n * n * n; }
// used by: alias.sjs
