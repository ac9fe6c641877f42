// PREPEND
const side = 3;
// END PREPEND -- DO NOT EDIT PREPEND
// chapter=1
// used by: program.js
const unit = "m";
const area = () => side * side + next();
