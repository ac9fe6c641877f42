// chapter=3
let a = 1;
function a() { return 0; } // check: multiple-declarations
const a = 3; // check: multiple-declarations
