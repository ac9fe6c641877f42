// ---
parse("1 +"); // error: syntax

// ---
parse("const x = 1; const x = 2;"); // error: multiple-declarations
