// chapter=4
var a = 1; // check: not-in-source
let i = 0;
i++; // check: not-in-source
i += 2; // check: not-in-source
i == 1; // check: not-in-source
const o = { k: 1 }; // check: not-in-source
const g = function (x) { return x; }; // check: not-in-source
[1].length; // check: not-in-source
typeof i; // check: not-in-source
`n = ${i}`; // check: not-in-source
