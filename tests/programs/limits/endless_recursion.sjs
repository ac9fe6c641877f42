// chapter=1
function climb(n) { return 1 + climb(n + 1); } // error: limit
climb(0);
