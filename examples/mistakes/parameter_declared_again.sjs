// The body of a function may not declare one of its parameters again.

function with_tax(price) {
    const price = 100;
    return price * 1.2;
}

with_tax(50);
