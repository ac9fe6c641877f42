const total = () => price; // error: use-before-declaration
total();
const price = 1;
// underlined: price
// message: `price` is used before its declaration. Until its declaration has been evaluated, the name is `*unassigned*`.
// trace: in total(), at use_before_declaration.sjs:1:21
// trace: in Program, at use_before_declaration.sjs:2:1
