// A function may mention a name that is declared further down, but must not
// be called until that declaration has been evaluated.

function greet(name) {
    return greeting + name;
}

display(greet("Ada"));
const greeting = "Hello, ";
