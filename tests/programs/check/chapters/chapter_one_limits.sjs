// chapter=1
let a = 1; // check: needs-later-chapter
const b = null; // check: needs-later-chapter
const c = [1, 2]; // check: needs-later-chapter
if (true) { 1; } // check: needs-later-chapter
